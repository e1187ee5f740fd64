//! Rectangular regions of a grid, in two or three dimensions.

use std::array;

use super::{Offset, Point, Size};

/// A box of points: `start` is inside it and `end` is just past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub start: Point,
    pub end: Point,
}

impl Region {
    pub fn whole(size: Size) -> Self {
        Self {
            start: [0; 3],
            end: size.axes(),
        }
    }

    /// Returns the pixels that the cell at `point` covers when each cell is drawn as a block of
    /// `size`.
    pub fn block(point: Point, size: Size) -> Self {
        let lengths = size.axes();
        Self {
            start: array::from_fn(|axis| point[axis] * lengths[axis]),
            end: array::from_fn(|axis| (point[axis] + 1) * lengths[axis]),
        }
    }

    /// Returns the region in which a box of `size` overlaps a copy of itself that is moved by
    /// `offset`.
    pub fn overlap(size: Size, offset: Offset) -> Self {
        let lengths = size.axes().map(|length| length as i32);
        let clamp = |axis: usize, position: i32| position.clamp(0, lengths[axis]) as usize;
        Self {
            start: array::from_fn(|axis| clamp(axis, offset[axis])),
            end: array::from_fn(|axis| clamp(axis, lengths[axis] + offset[axis])),
        }
    }

    pub fn size(self) -> Size {
        Size::from_fn(|axis| self.end[axis] - self.start[axis])
    }

    /// Returns the smallest region that holds both this region and `other`. If `other` is `None`,
    /// it returns this region.
    pub fn union(self, other: Option<Self>) -> Self {
        let Some(other) = other else {
            return self;
        };
        Self {
            start: array::from_fn(|axis| self.start[axis].min(other.start[axis])),
            end: array::from_fn(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    pub fn contains(self, point: Point) -> bool {
        (0..3).all(|axis| (self.start[axis]..self.end[axis]).contains(&point[axis]))
    }

    /// Iterates over every point of the region, row by row and then layer by layer.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let Self { start, end } = self;
        let is_empty = (0..3).any(|axis| start[axis] >= end[axis]);
        let mut next = if is_empty { end } else { start };
        std::iter::from_fn(move || {
            if next[2] >= end[2] {
                return None;
            }
            let point = next;
            next[0] += 1;
            if next[0] == end[0] {
                next[0] = start[0];
                next[1] += 1;
                if next[1] == end[1] {
                    next[1] = start[1];
                    next[2] += 1;
                }
            }
            Some(point)
        })
    }
}
