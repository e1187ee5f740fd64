//! Sizes, coordinates, the shapes of cells, and wrapping.
//!
//! x runs right, y runs down the page and z runs up. A flat map is one layer deep.

mod by_side;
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

pub use by_side::BySide;
pub use layout::{Layout, Location};
pub use neighbours::{Link, Neighbours};
pub use orientation::Orientation;
pub use raster::Raster;
pub use region::Region;
pub use side::Side;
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
/// The step from one cell to another, as `[x, y, z]`.
pub type Offset = [i32; 3];
/// Whether the map wraps round along each of the axes x, y and z.
pub type Wrap = [bool; 3];

/// Returns the opposite offset, which leads back to the starting cell.
pub fn reversed(offset: Offset) -> Offset {
    offset.map(|step| -step)
}

/// A grid's size, the shape of its cells, and the axes on which it wraps. Its *places* are either a
/// map's cells or a wave's nodes, and are numbered by `Size::index`.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub size: Size,
    pub wrap: Wrap,
    pub topology: &'static dyn Topology,
}

impl Grid {
    /// Returns the point at `offset` from `point`, or `None` if that is past an edge that does not
    /// wrap.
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

    /// Returns the index of the place at `offset` from the place `index`, or `None` if that is past
    /// an edge that does not wrap.
    pub fn neighbour(self, index: usize, offset: Offset) -> Option<usize> {
        let point = self.shift(self.size.point(index), offset)?;
        Some(self.size.index(point))
    }

    /// Iterates over the square or cube of places that are at most `radius` from `centre` along
    /// each axis. Each place comes once, even if the grid wraps.
    pub fn around(self, centre: usize, radius: usize) -> impl Iterator<Item = usize> {
        let centre = self.size.point(centre);
        let lengths = self.size.axes();
        let mut region = Region::whole(self.size);
        for axis in 0..3 {
            if !self.wrap[axis] {
                region.start[axis] = centre[axis].saturating_sub(radius);
                region.end[axis] = (centre[axis] + radius + 1).min(lengths[axis]);
            } else if 2 * radius < lengths[axis] {
                // Add one whole length of the axis, so that the start is not negative.
                region.start[axis] = centre[axis] + lengths[axis] - radius;
                region.end[axis] = region.start[axis] + 2 * radius + 1;
            }
        }
        region.points().map(move |point| {
            let wrapped = array::from_fn(|axis| point[axis] % lengths[axis]);
            self.size.index(wrapped)
        })
    }

    /// Iterates over the places at most `radius` steps from `centre`, except `centre` itself. On a
    /// square grid, a diagonal counts as one step. On a small map that wraps, a place may come
    /// twice.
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

    /// Iterates in index order over the places that have no neighbour on `side`. There are none if
    /// the grid wraps on that side.
    pub fn boundary(self, side: Side) -> impl Iterator<Item = usize> {
        // Only the outermost places can lack a neighbour, and testing only those is far quicker.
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

    /// Iterates over the places that have no neighbour on any of `sides`. For example, up and left
    /// give the top left corner. `sides` must not be empty.
    pub fn common_boundary(self, sides: &[Side]) -> impl Iterator<Item = usize> {
        self.boundary(sides[0]).filter(move |&place| {
            let mut others = sides[1..].iter();
            others.all(|side| self.neighbour(place, side.offset()).is_none())
        })
    }

    /// Returns the grid of positions at which a whole box of size `window` fits. A position is that
    /// of the box's corner with the lowest coordinates.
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
