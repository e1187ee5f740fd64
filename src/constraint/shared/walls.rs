//! The grid lines of a flat map of squares. A *wall* is the line between two cells, and it joins two
//! *corners*.

use crate::grid::{Side, Size};

/// The index of a wall, which is the grid line between two neighbouring corners. It is twice the
/// index of the corner at the wall's top or left end, plus one if the wall is horizontal.
pub type Wall = usize;

/// One side of one cell, through which the network could link to the neighbouring cell.
#[derive(Clone, Copy)]
pub struct Arm {
    pub cell: usize,
    pub side: Side,
}

#[derive(Clone, Copy, Debug)]
pub struct Walls {
    /// The size of the map, in cells.
    pub size: Size,
    pub wrap: [bool; 2],
    /// The number of corners across and down. Along an axis that wraps, the last line is the first.
    corner_counts: [usize; 2],
}

impl Walls {
    pub fn new(size: Size, wrap: [bool; 2]) -> Self {
        let corner_counts = [0, 1].map(|axis| size.axes()[axis] + usize::from(!wrap[axis]));
        Self {
            size,
            wrap,
            corner_counts,
        }
    }

    pub fn corner_count(&self) -> usize {
        self.corner_counts[0] * self.corner_counts[1]
    }

    /// Returns the corner that `wall` leads to from `corner`.
    pub fn other_end(&self, wall: Wall, corner: usize) -> usize {
        let [start, end] = self.corners(wall);
        if start == corner { end } else { start }
    }

    fn position(&self, corner: usize) -> [usize; 2] {
        let row = self.corner_counts[0];
        [corner % row, corner / row]
    }

    /// Returns the corner at `x` and `y`, which may lie one past the last along an axis that wraps.
    fn corner_at(&self, x: usize, y: usize) -> usize {
        let [columns, rows] = self.corner_counts;
        let x = if x == columns { 0 } else { x };
        let y = if y == rows { 0 } else { y };
        y * columns + x
    }

    /// Returns the coordinate of the cell that ends at the grid line `line` along `axis`.
    fn before(&self, line: usize, axis: usize) -> Option<usize> {
        let last = self.wrap[axis].then(|| self.corner_counts[axis] - 1);
        line.checked_sub(1).or(last)
    }

    pub fn corners(&self, wall: Wall) -> [usize; 2] {
        let [x, y] = self.position(wall / 2);
        let end = if runs_across(wall) {
            self.corner_at(x + 1, y)
        } else {
            self.corner_at(x, y + 1)
        };
        [wall / 2, end]
    }

    pub fn walls_of(&self, cell: usize) -> [Wall; 4] {
        let [x, y] = [cell % self.size.width, cell / self.size.width];
        [
            2 * self.corner_at(x, y),
            2 * self.corner_at(x, y) + 1,
            2 * self.corner_at(x + 1, y),
            2 * self.corner_at(x, y + 1) + 1,
        ]
    }

    pub fn walls_at(&self, corner: usize) -> [Option<Wall>; 4] {
        let [x, y] = self.position(corner);
        [
            (y < self.size.height).then(|| 2 * corner),
            (x < self.size.width).then(|| 2 * corner + 1),
            self.before(y, 1).map(|y| 2 * self.corner_at(x, y)),
            self.before(x, 0).map(|x| 2 * self.corner_at(x, y) + 1),
        ]
    }

    /// Returns the two cell sides that meet at `wall`. At the edge of the map, one of the two is
    /// `None`.
    pub fn arms(&self, wall: Wall) -> [Option<Arm>; 2] {
        let [x, y] = self.position(wall / 2);
        let arm = |x: Option<usize>, y: Option<usize>, side: Side| {
            let point = [x?, y?, 0];
            self.size.contains(point).then(|| Arm {
                cell: self.size.index(point),
                side,
            })
        };
        if runs_across(wall) {
            [
                arm(Some(x), Some(y), Side::UP),
                arm(Some(x), self.before(y, 1), Side::DOWN),
            ]
        } else {
            [
                arm(Some(x), Some(y), Side::LEFT),
                arm(self.before(x, 0), Some(y), Side::RIGHT),
            ]
        }
    }
}

pub fn runs_across(wall: Wall) -> bool {
    wall % 2 == 1
}
