//! The measures of staggered cells in a picture, rounded as Tiled rounds them.

use crate::grid::{Point, Size, Stagger};

#[derive(Clone, Copy, Debug)]
pub struct Staggering {
    pub stagger: Stagger,
    /// The box of a cell, whose sides are even.
    cell: Size,
    side_length: usize,
    /// From one cell to the next along x and y.
    pub steps: [usize; 2],
    /// How far a shifted cell is shifted along x and y.
    pub shift: [usize; 2],
}

impl Staggering {
    pub fn new(stagger: Stagger, side_length: usize, cell: Size) -> Self {
        let cell = Size::from_fn(|axis| (cell.axes()[axis] & !1).max(1));
        let along = stagger.axis;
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
        // Tiled would crop a lone row that is shifted.
        if map.axes()[along] > 1 || !self.stagger.shifts_odd {
            lengths[1 - along] = lengths[1 - along].saturating_add(self.shift[1 - along]);
        }
        Size::from_fn(|axis| lengths[axis])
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
