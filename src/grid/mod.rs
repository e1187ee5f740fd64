//! Sizes, coordinates, the shapes of cells, and wrapping.
//!
//! x runs right, y runs down the page and z runs up. A flat map is one layer deep.

mod layout;
mod neighbours;
mod orientation;
mod raster;
mod region;
mod side;
mod size;
mod square;
mod staggered;
#[cfg(test)]
mod tests;
mod text_grid;
mod topology;
mod windows;

pub use layout::{Layout, Location};
pub use neighbours::{Link, Neighbours};
pub use orientation::Orientation;
pub use raster::Raster;
pub use region::Region;
pub use side::{BySide, Side};
pub use size::Size;
pub use square::{Cubic, Square, square_or_cubic};
pub use staggered::Stagger;
pub use text_grid::TextGrid;
pub use topology::Topology;
pub use windows::Windows;

use std::array;

/// A position as `[x, y, z]`: x counts from the left, y from the top row and z from the bottom
/// layer.
pub type Point = [usize; 3];
/// The way from one cell to another.
pub type Offset = [i32; 3];
/// Whether x, y and z wrap round.
pub type Wrap = [bool; 3];

/// The offset that leads back.
pub fn reversed(offset: Offset) -> Offset {
    offset.map(|step| -step)
}

/// A box of places of one shape, and the axes on which it wraps. The places are a map's cells or a
/// wave's nodes, and each has the index that `size` gives it.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub size: Size,
    pub wrap: Wrap,
    pub topology: &'static dyn Topology,
}

impl Grid {
    /// Where `offset` leads from `point`, unless that is past an open edge.
    pub fn shift(self, point: Point, offset: Offset) -> Option<Point> {
        let displacement = self.topology.displacement(point, offset);
        let mut shifted = point;
        for axis in 0..3 {
            let length = self.size.axes()[axis] as isize;
            let moved = point[axis] as isize + displacement[axis] as isize;
            shifted[axis] = if (0..length).contains(&moved) {
                moved as usize
            } else if self.wrap[axis] {
                moved.rem_euclid(length) as usize
            } else {
                return None;
            };
        }
        Some(shifted)
    }

    /// As `shift`, by index.
    pub fn neighbour(self, index: usize, offset: Offset) -> Option<usize> {
        let point = self.shift(self.size.point(index), offset)?;
        Some(self.size.index(point))
    }

    /// The places at most `radius` from `centre` along each axis, each once.
    pub fn around(self, centre: usize, radius: usize) -> impl Iterator<Item = usize> {
        let centre = self.size.point(centre);
        let lengths = self.size.axes();
        let mut region = Region::whole(self.size);
        for axis in 0..3 {
            if !self.wrap[axis] {
                region.start[axis] = centre[axis].saturating_sub(radius);
                region.end[axis] = (centre[axis] + radius + 1).min(lengths[axis]);
            } else if 2 * radius < lengths[axis] {
                // One length further on, so that the start is not negative.
                region.start[axis] = centre[axis] + lengths[axis] - radius;
                region.end[axis] = region.start[axis] + 2 * radius + 1;
            }
        }
        region.points().map(move |point| {
            let wrapped = array::from_fn(|axis| point[axis] % lengths[axis]);
            self.size.index(wrapped)
        })
    }

    /// The other places that are at most `radius` steps from `centre`, where a diagonal of squares
    /// is one step. On a small map that wraps, some may come twice.
    pub fn within(self, centre: usize, radius: usize) -> impl Iterator<Item = usize> {
        let places: Vec<usize> = if self.topology.stagger().is_some() {
            let offsets = self
                .topology
                .offsets_within(radius.min(self.size.width + self.size.height));
            offsets
                .into_iter()
                .filter_map(|offset| self.neighbour(centre, offset))
                .collect()
        } else {
            self.around(centre, radius).collect()
        };
        places.into_iter().filter(move |&place| place != centre)
    }

    /// The places that have no neighbour on `side`, in order: none, if the grid wraps there.
    pub fn boundary(self, side: Side) -> impl Iterator<Item = usize> {
        // Only the outermost places need to be asked, which is far quicker.
        let is_outermost = move |point: &Point| {
            let mut axes = 0..self.topology.dimensions();
            axes.any(|axis| point[axis] == 0 || point[axis] + 1 == self.size.axes()[axis])
        };
        self.size
            .points()
            .filter(is_outermost)
            .filter(move |&point| self.shift(point, side.offset()).is_none())
            .map(move |point| self.size.index(point))
    }

    /// The places that have no neighbour on any of `sides`, of which there must be at least one.
    pub fn common_boundary(self, sides: &[Side]) -> impl Iterator<Item = usize> {
        self.boundary(sides[0]).filter(move |&place| {
            let mut others = sides[1..].iter();
            others.all(|side| self.neighbour(place, side.offset()).is_none())
        })
    }

    /// The positions at which a whole `window` fits, each named by the window's first corner.
    pub fn windows(self, window: Size) -> Self {
        let size = Size::from_fn(|axis| {
            let length = self.size.axes()[axis];
            if self.wrap[axis] {
                length
            } else {
                length.saturating_sub(window.axes()[axis] - 1)
            }
        });
        Self { size, ..self }
    }
}
