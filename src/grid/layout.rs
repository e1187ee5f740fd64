//! How the wave's nodes relate to the map that the user sees.

use super::{Grid, Point, Region, Size};

/// Ties each *cell* of the map (a pixel, character or tile) to one *node* of the wave.
///
/// A node holds a whole pattern, and a *slot* is a position within that pattern. A cell reads the middle slot of
/// its node. Along an open edge there are fewer nodes than cells, so the outermost nodes supply the rest.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub cells: Grid,
    pub nodes: Grid,
    pub pattern: Size,
    /// The slot that a cell away from the edges reads.
    anchor: Point,
}

impl Layout {
    pub fn new(cells: Grid, pattern: Size) -> Self {
        let windows = cells.windows(pattern);
        // A map smaller than a pattern is a corner of one pattern.
        let nodes = Grid {
            size: Size::from_fn(|axis| windows.size.axes()[axis].max(1)),
            ..windows
        };
        Self {
            cells,
            nodes,
            pattern,
            anchor: pattern.axes().map(|side| (side - 1) / 2),
        }
    }

    /// The node and slot that decide `cell`.
    #[inline]
    pub fn locate(&self, cell: Point) -> (usize, usize) {
        let (mut node, mut slot) = (cell, self.anchor);
        for axis in (0..3).filter(|&axis| !self.cells.wrap[axis]) {
            node[axis] = cell[axis]
                .saturating_sub(self.anchor[axis])
                .min(self.nodes.size.axes()[axis] - 1);
            slot[axis] = cell[axis] - node[axis];
        }
        (self.nodes.size.index(node), self.pattern.index(slot))
    }

    /// The cells that `node` decides.
    #[inline]
    pub fn cells_of(&self, node: usize) -> Region {
        let point = self.nodes.size.point(node);
        let mut region = Region::block(point, Size::ONE);
        for axis in (0..3).filter(|&axis| !self.cells.wrap[axis]) {
            let last = point[axis] + 1 == self.nodes.size.axes()[axis];
            region.start[axis] = if point[axis] == 0 {
                0
            } else {
                point[axis] + self.anchor[axis]
            };
            region.end[axis] = if last {
                self.cells.size.axes()[axis]
            } else {
                point[axis] + self.anchor[axis] + 1
            };
        }
        region
    }

    /// The cell in the middle of `node`'s pattern.
    pub fn middle(&self, node: usize) -> Point {
        let Region { start, end } = self.cells_of(node);
        let point = self.nodes.size.point(node);
        std::array::from_fn(|axis| {
            (point[axis] + self.anchor[axis]).clamp(start[axis], end[axis] - 1)
        })
    }

    /// The index of the cell under each slot of `node`'s pattern, where the map has one.
    pub fn window(&self, node: usize) -> impl Iterator<Item = Option<usize>> {
        let corner = self.nodes.size.point(node);
        self.pattern.points().map(move |slot| {
            let back = |axis: usize| {
                if self.cells.wrap[axis] {
                    self.anchor[axis] as i32
                } else {
                    0
                }
            };
            let cell = self.cells.shift(
                corner,
                std::array::from_fn(|axis| slot[axis] as i32 - back(axis)),
            )?;
            Some(self.cells.size.index(cell))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_site_belongs_to_one_cell_and_lies_in_its_window() {
        for [width, height, n] in (Size {
            width: 6,
            height: 6,
            depth: 5,
        })
        .points()
        .map(|p| p.map(|v| v + 1))
        {
            for wrap in [[false; 3], [true, false, false], [true, true, false]] {
                let size = Size::flat(width, height);
                let layout = Layout::new(Grid { size, wrap }, Size::flat(n, n));
                let mut seen = 0;
                for node in 0..layout.nodes.size.count() {
                    for cell in layout.cells_of(node).points() {
                        let (owner, slot) = layout.locate(cell);
                        assert_eq!(owner, node);
                        assert_eq!(layout.window(node).nth(slot), Some(Some(size.index(cell))));
                        seen += 1;
                    }
                }
                assert_eq!(seen, size.count());
            }
        }
    }
}
