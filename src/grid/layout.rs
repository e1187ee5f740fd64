//! How the wave's nodes relate to the cells of the map that the user sees.

use std::array;

use super::{Grid, Point, Region, Size};

/// Ties each *cell* of the map (a pixel, character or tile) to one *node* of the wave.
///
/// A node holds a whole pattern, and a *slot* is a position within that pattern. A cell reads the
/// middle slot of its node. Along an open edge there are fewer nodes than cells, so the outermost
/// nodes supply the rest. A tileset's patterns have one slot, so its nodes and cells are the same.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub cells: Grid,
    pub nodes: Grid,
    pub pattern: Size,
    /// The slot that a cell away from the edges reads.
    anchor: Point,
}

/// Where in the wave a cell's symbol is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub node: usize,
    pub slot: usize,
}

impl Layout {
    pub fn new(cells: Grid, pattern: Size) -> Self {
        let mut nodes = cells.windows(pattern);
        // A map that is shorter than a window still has one, as `windows.rs` says.
        nodes.size = Size::from_fn(|axis| nodes.size.axes()[axis].max(1));
        Self {
            cells,
            nodes,
            pattern,
            anchor: pattern.axes().map(|length| (length - 1) / 2),
        }
    }

    /// The node and slot that decide `cell`.
    #[inline]
    pub fn locate(&self, cell: Point) -> Location {
        let mut node = cell;
        let mut slot = self.anchor;
        for axis in self.open_axes() {
            let last_node = self.nodes.size.axes()[axis] - 1;
            node[axis] = cell[axis].saturating_sub(self.anchor[axis]).min(last_node);
            slot[axis] = cell[axis] - node[axis];
        }
        Location {
            node: self.nodes.size.index(node),
            slot: self.pattern.index(slot),
        }
    }

    /// The cells that `node` decides.
    #[inline]
    pub fn cells_of(&self, node: usize) -> Region {
        let point = self.nodes.size.point(node);
        let mut cells = Region::block(point, Size::ONE);
        for axis in self.open_axes() {
            let middle = point[axis] + self.anchor[axis];
            let is_first = point[axis] == 0;
            let is_last = point[axis] + 1 == self.nodes.size.axes()[axis];
            cells.start[axis] = if is_first { 0 } else { middle };
            cells.end[axis] = if is_last {
                self.cells.size.axes()[axis]
            } else {
                middle + 1
            };
        }
        cells
    }

    /// The cell in the middle of `node`'s pattern.
    pub fn middle(&self, node: usize) -> Point {
        let Region { start, end } = self.cells_of(node);
        let point = self.nodes.size.point(node);
        array::from_fn(|axis| (point[axis] + self.anchor[axis]).clamp(start[axis], end[axis] - 1))
    }

    /// The index of the cell under each slot of `node`'s pattern, where the map has one.
    pub fn window(&self, node: usize) -> impl Iterator<Item = Option<usize>> {
        let point = self.nodes.size.point(node);
        // A node has the coordinates of its first slot's cell, or its anchor's where the map wraps.
        let mut own_slot = self.anchor;
        for axis in self.open_axes() {
            own_slot[axis] = 0;
        }
        self.pattern.points().map(move |slot| {
            let offset = array::from_fn(|axis| slot[axis] as i32 - own_slot[axis] as i32);
            let cell = self.cells.shift(point, offset)?;
            Some(self.cells.size.index(cell))
        })
    }

    /// The positions along `axis` of the cells under a window whose node lies at `position`.
    pub fn positions_under(&self, position: usize, axis: usize) -> impl Iterator<Item = usize> {
        let length = self.cells.size.axes()[axis];
        let side = self.pattern.axes()[axis];
        let positions = if self.cells.wrap[axis] {
            // Whole lengths further on, so that the start is not negative.
            let start = position + side * length - self.anchor[axis];
            start..start + side
        } else {
            position..length.min(position + side)
        };
        positions.map(move |position| position % length)
    }

    #[inline]
    fn open_axes(&self) -> impl Iterator<Item = usize> {
        (0..3).filter(|&axis| !self.cells.wrap[axis])
    }
}
