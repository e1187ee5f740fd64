//! Sizes, coordinates, offsets, wrapping and the eight symmetries.
//!
//! x runs right, y runs down the page and z runs up. A flat map is one layer deep.

mod layout;
mod neighbours;
mod orientation;
mod raster;
mod region;
mod side;

pub use layout::Layout;
pub use neighbours::Neighbours;
pub use orientation::Orientation;
pub use raster::Raster;
pub use region::Region;
pub use side::Side;

use std::fmt;

/// A position as `[x, y, z]`: x counts from the left, y from the top row and z from the bottom layer.
pub type Point = [usize; 3];
/// The way from one point to another.
pub type Offset = [i32; 3];
/// Whether x, y and z wrap round.
pub type Wrap = [bool; 3];

/// The extent of a map, in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// Columns.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Layers: 1 for a flat map.
    pub depth: usize,
}

impl Size {
    pub(crate) const ONE: Self = Self::flat(1, 1);

    pub(crate) const fn flat(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            depth: 1,
        }
    }

    pub(crate) fn from_fn(length: impl FnMut(usize) -> usize) -> Self {
        let [width, height, depth] = std::array::from_fn(length);
        Self {
            width,
            height,
            depth,
        }
    }

    pub(crate) const fn axes(self) -> [usize; 3] {
        [self.width, self.height, self.depth]
    }

    /// The number of cells. Saturates, so that absurd sizes can be compared with limits.
    pub(crate) const fn count(self) -> usize {
        self.width
            .saturating_mul(self.height)
            .saturating_mul(self.depth)
    }

    /// The size after each cell is replaced by a block.
    pub(crate) fn times(self, block: Self) -> Self {
        Self::from_fn(|axis| self.axes()[axis].saturating_mul(block.axes()[axis]))
    }

    pub(crate) const fn contains(self, [x, y, z]: Point) -> bool {
        x < self.width && y < self.height && z < self.depth
    }

    pub(crate) const fn index(self, [x, y, z]: Point) -> usize {
        (z * self.height + y) * self.width + x
    }

    pub(crate) const fn point(self, index: usize) -> Point {
        let row = index / self.width;
        if self.depth == 1 {
            return [index % self.width, row, 0];
        }
        [index % self.width, row % self.height, row / self.height]
    }

    /// Every point, in index order.
    pub(crate) fn points(self) -> impl Iterator<Item = Point> {
        Region::whole(self).points()
    }

    /// A point as messages write it.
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
            write!(f, "x{}", self.depth)
        } else {
            Ok(())
        }
    }
}

/// Every offset of at most `reach` along each axis, except the one that stays put.
pub fn offsets_within(reach: usize, solid: bool) -> Vec<Offset> {
    let span = Size {
        width: 2 * reach + 1,
        height: 2 * reach + 1,
        depth: if solid { 2 * reach + 1 } else { 1 },
    };
    let centred = |point: Point| {
        std::array::from_fn(|axis| point[axis] as i32 - (span.axes()[axis] / 2) as i32)
    };
    span.points()
        .map(centred)
        .filter(|offset| *offset != [0; 3])
        .collect()
}

/// The part of a box that a copy of it, moved by `offset`, also covers.
pub fn overlap(size: Size, offset: Offset) -> Region {
    let clamp = |axis: usize, at: i32| at.clamp(0, size.axes()[axis] as i32) as usize;
    Region {
        start: std::array::from_fn(|axis| clamp(axis, offset[axis])),
        end: std::array::from_fn(|axis| clamp(axis, size.axes()[axis] as i32 + offset[axis])),
    }
}

/// A size, and the axes on which it wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub size: Size,
    pub wrap: Wrap,
}

impl Grid {
    /// Where `offset` leads from `point`, unless that is past an open edge.
    pub fn shift(self, mut point: Point, offset: Offset) -> Option<Point> {
        for axis in 0..3 {
            let (length, moved) = (
                self.size.axes()[axis] as isize,
                point[axis] as isize + offset[axis] as isize,
            );
            point[axis] = match moved {
                _ if (0..length).contains(&moved) => moved as usize,
                _ if self.wrap[axis] => moved.rem_euclid(length) as usize,
                _ => return None,
            };
        }
        Some(point)
    }

    pub fn neighbour(self, cell: usize, offset: Offset) -> Option<usize> {
        self.shift(self.size.point(cell), offset)
            .map(|point| self.size.index(point))
    }

    /// The cells at most `radius` from `cell` along each axis, each once.
    pub fn around(self, cell: usize, radius: usize) -> impl Iterator<Item = usize> {
        let (centre, lengths) = (self.size.point(cell), self.size.axes());
        let mut region = Region::whole(self.size);
        for axis in 0..3 {
            if !self.wrap[axis] {
                region.start[axis] = centre[axis].saturating_sub(radius);
                region.end[axis] = (centre[axis] + radius + 1).min(lengths[axis]);
            } else if 2 * radius < lengths[axis] {
                region.start[axis] = centre[axis] + lengths[axis] - radius;
                region.end[axis] = region.start[axis] + 2 * radius + 1;
            }
        }
        region.points().map(move |point| {
            self.size
                .index(std::array::from_fn(|axis| point[axis] % lengths[axis]))
        })
    }

    /// The cells along the edge on `side`: none, if the grid wraps there.
    pub fn rim(self, side: Side) -> impl Iterator<Item = usize> {
        let open = !self.wrap[side.axis()];
        side.face(self.size)
            .points()
            .filter(move |_| open)
            .map(move |point| self.size.index(point))
    }

    /// The positions at which a whole `window` fits, each named by the window's first corner.
    pub fn windows(self, window: Size) -> Self {
        let fits = |axis: usize| match self.wrap[axis] {
            true => self.size.axes()[axis],
            false => self.size.axes()[axis].saturating_sub(window.axes()[axis] - 1),
        };
        Self {
            size: Size::from_fn(fits),
            wrap: self.wrap,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grids() -> impl Iterator<Item = Grid> {
        let sizes = Size {
            width: 7,
            height: 7,
            depth: 3,
        }
        .points()
        .map(|p| Size::from_fn(|axis| p[axis] + 1));
        sizes.flat_map(|size| {
            (0..8).map(move |bits| Grid {
                size,
                wrap: [bits & 1 > 0, bits & 2 > 0, bits & 4 > 0],
            })
        })
    }

    #[test]
    fn the_neighbour_table_agrees_with_arithmetic() {
        let offsets = offsets_within(2, true);
        for grid in grids() {
            let table = Neighbours::new(grid, &offsets);
            for cell in 0..grid.size.count() {
                for (direction, &offset) in offsets.iter().enumerate() {
                    assert_eq!(
                        table.at(cell, direction),
                        grid.neighbour(cell, offset),
                        "{grid:?} {cell} {offset:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn around_lists_each_near_cell_once() {
        for grid in grids() {
            let mut expected: Vec<_> = offsets_within(2, true)
                .iter()
                .filter_map(|&o| grid.neighbour(0, o))
                .collect();
            expected.push(0);
            expected.sort();
            expected.dedup();
            let mut found: Vec<_> = grid.around(0, 2).collect();
            found.sort();
            assert_eq!(found, expected, "{grid:?}");
        }
    }
}
