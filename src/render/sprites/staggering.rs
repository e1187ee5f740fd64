//! Computes the pixel sizes and positions of cells in staggered and hexagonal maps, with the same
//! rounding as Tiled.

use crate::grid::{Point, Size, Stagger};

#[derive(Clone, Copy, Debug)]
pub struct Staggering {
    pub stagger: Stagger,
    /// The size in pixels of a cell's bounding box, rounded down so that the cell is symmetric.
    cell: Size,
    side_length: usize,
    /// The distance in pixels from one cell to the next, along x and along y.
    pub steps: [usize; 2],
    /// The x and y offset, in pixels, of a cell in a shifted row or column. Every second row or
    /// column of a staggered map is shifted.
    pub shift: [usize; 2],
}

impl Staggering {
    pub fn new(stagger: Stagger, side_length: usize, cell: Size) -> Self {
        let along = stagger.axis;
        let cell = Size::from_fn(|axis| {
            let length = cell.axes()[axis];
            let straight = if axis == along {
                side_length.min(length)
            } else {
                0
            };
            (straight + ((length - straight) & !1)).max(1)
        });
        let across = 1 - along;
        let mut steps = [cell.width, cell.height];
        steps[along] = (steps[along].saturating_sub(side_length) / 2 + side_length).max(1);
        let mut shift = [0; 2];
        shift[across] = steps[across] / 2;
        Self {
            stagger,
            cell,
            side_length,
            steps,
            shift,
        }
    }

    pub fn picture_size(&self, map: Size) -> Size {
        let along = self.stagger.axis;
        let mut lengths = map.times(Size::flat(self.steps[0], self.steps[1])).axes();
        lengths[along] = lengths[along]
            .saturating_add(self.cell.axes()[along].saturating_sub(self.side_length) / 2);
        // Leave room for the shifted rows. Do so even if the map's only row is a shifted one, which
        // Tiled would crop.
        if map.axes()[along] > 1 || !self.stagger.shifts_odd {
            lengths[1 - along] = lengths[1 - along].saturating_add(self.shift[1 - along]);
        }
        Size::from_fn(|axis| lengths[axis])
    }

    pub fn cell_height(&self) -> usize {
        self.cell.height
    }

    pub fn corner(&self, cell: Point) -> [usize; 2] {
        let shift = if self.stagger.is_shifted(cell) {
            self.shift
        } else {
            [0; 2]
        };
        [0, 1].map(|axis| cell[axis] * self.steps[axis] + shift[axis])
    }

    pub fn covers(&self, pixel: Point) -> bool {
        self.cell.contains(pixel) && self.stagger.covers(self.cell, self.side_length, pixel)
    }
}
