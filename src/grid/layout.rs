//! How the wave's cells relate to the map that the user sees.

use super::{Grid, Point, Region, Size};

/// Ties each *site* of the map (a pixel, character or tile) to one *cell* of the wave.
///
/// A cell holds a whole pattern, and a *slot* is a position within that pattern. A site reads the middle slot of
/// its cell. Along an open edge there are fewer cells than sites, so the outermost cells supply the rest.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub sites: Grid,
    pub cells: Grid,
    pub pattern: Size,
    /// The slot that a site away from the edges reads.
    anchor: Point,
}

impl Layout {
    pub fn new(sites: Grid, pattern: Size) -> Self {
        let windows = sites.windows(pattern);
        // A map smaller than a pattern is a corner of one pattern.
        let cells = Grid {
            size: Size::from_fn(|axis| windows.size.axes()[axis].max(1)),
            ..windows
        };
        Self {
            sites,
            cells,
            pattern,
            anchor: pattern.axes().map(|side| (side - 1) / 2),
        }
    }

    /// The cell and slot that decide `site`.
    #[inline]
    pub fn locate(&self, site: Point) -> (usize, usize) {
        let (mut cell, mut slot) = (site, self.anchor);
        for axis in (0..3).filter(|&axis| !self.sites.wrap[axis]) {
            cell[axis] = site[axis]
                .saturating_sub(self.anchor[axis])
                .min(self.cells.size.axes()[axis] - 1);
            slot[axis] = site[axis] - cell[axis];
        }
        (self.cells.size.index(cell), self.pattern.index(slot))
    }

    /// The sites that `cell` decides.
    #[inline]
    pub fn sites_of(&self, cell: usize) -> Region {
        let point = self.cells.size.point(cell);
        let mut region = Region::block(point, Size::ONE);
        for axis in (0..3).filter(|&axis| !self.sites.wrap[axis]) {
            let last = point[axis] + 1 == self.cells.size.axes()[axis];
            region.start[axis] = if point[axis] == 0 {
                0
            } else {
                point[axis] + self.anchor[axis]
            };
            region.end[axis] = if last {
                self.sites.size.axes()[axis]
            } else {
                point[axis] + self.anchor[axis] + 1
            };
        }
        region
    }

    /// The site in the middle of `cell`'s pattern.
    pub fn middle(&self, cell: usize) -> Point {
        let Region { start, end } = self.sites_of(cell);
        let point = self.cells.size.point(cell);
        std::array::from_fn(|axis| {
            (point[axis] + self.anchor[axis]).clamp(start[axis], end[axis] - 1)
        })
    }

    /// The index of the site under each slot of `cell`'s pattern, where the map has one.
    pub fn window(&self, cell: usize) -> impl Iterator<Item = Option<usize>> {
        let corner = self.cells.size.point(cell);
        self.pattern.points().map(move |slot| {
            let back = |axis: usize| {
                if self.sites.wrap[axis] {
                    self.anchor[axis] as i32
                } else {
                    0
                }
            };
            let site = self.sites.shift(
                corner,
                std::array::from_fn(|axis| slot[axis] as i32 - back(axis)),
            )?;
            Some(self.sites.size.index(site))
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
                for cell in 0..layout.cells.size.count() {
                    for site in layout.sites_of(cell).points() {
                        let (owner, slot) = layout.locate(site);
                        assert_eq!(owner, cell);
                        assert_eq!(layout.window(cell).nth(slot), Some(Some(size.index(site))));
                        seen += 1;
                    }
                }
                assert_eq!(seen, size.count());
            }
        }
    }
}
