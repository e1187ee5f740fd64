//! The size of a grid, and the conversion between its points and their indices.

use std::{array, fmt};

use super::{Point, Region};

/// The extent of a map, in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The number of layers, which is 1 for a flat map.
    pub depth: usize,
}

impl Size {
    pub(crate) const ONE: Self = Self::flat(1, 1);

    /// Returns the size of a two-dimensional map, which has one layer.
    pub const fn flat(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            depth: 1,
        }
    }

    /// Builds a size by calling `length` for each axis: 0 is x, 1 is y and 2 is z.
    pub(crate) fn from_fn(length: impl FnMut(usize) -> usize) -> Self {
        let [width, height, depth] = array::from_fn(length);
        Self {
            width,
            height,
            depth,
        }
    }

    pub(crate) const fn axes(self) -> [usize; 3] {
        [self.width, self.height, self.depth]
    }

    /// Returns the number of cells. The product saturates instead of overflowing, so that absurd
    /// sizes can be compared with limits.
    pub(crate) const fn count(self) -> usize {
        self.width
            .saturating_mul(self.height)
            .saturating_mul(self.depth)
    }

    /// Returns the size that results when each cell is replaced by a box of size `block`.
    pub(crate) fn times(self, block: Self) -> Self {
        Self::from_fn(|axis| self.axes()[axis].saturating_mul(block.axes()[axis]))
    }

    pub(crate) const fn contains(self, [x, y, z]: Point) -> bool {
        x < self.width && y < self.height && z < self.depth
    }

    /// Returns the index of a point. Points are numbered row by row, and then layer by layer.
    pub(crate) const fn index(self, [x, y, z]: Point) -> usize {
        (z * self.height + y) * self.width + x
    }

    pub(crate) const fn point(self, index: usize) -> Point {
        let x = index % self.width;
        let row = index / self.width;
        // Most maps are flat, and a flat map needs no second division to find the layer.
        if self.depth == 1 {
            return [x, row, 0];
        }
        [x, row % self.height, row / self.height]
    }

    /// Iterates over every point, row by row and then layer by layer.
    pub(crate) fn points(self) -> impl Iterator<Item = Point> {
        Region::whole(self).points()
    }

    /// Iterates over the first point of every row, from the top row down and then layer by layer.
    pub(crate) fn row_starts(self) -> impl Iterator<Item = Point> {
        Self { width: 1, ..self }.points()
    }

    /// Formats a point for a message: `(x, y)` on a flat map, and `(x, y, z)` otherwise.
    pub(crate) fn describe(self, [x, y, z]: Point) -> String {
        if self.depth == 1 {
            format!("({x}, {y})")
        } else {
            format!("({x}, {y}, {z})")
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)?;
        if self.depth != 1 {
            write!(f, "x{}", self.depth)?;
        }
        Ok(())
    }
}
