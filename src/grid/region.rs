//! Boxes of points.

use super::{Point, Size};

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

    /// The block that stands for `point` when each cell is drawn as a block of `size`.
    pub fn block(point: Point, size: Size) -> Self {
        let start: Point = std::array::from_fn(|axis| point[axis] * size.axes()[axis]);
        Self {
            start,
            end: std::array::from_fn(|axis| start[axis] + size.axes()[axis]),
        }
    }

    pub fn size(self) -> Size {
        Size::from_fn(|axis| self.end[axis] - self.start[axis])
    }

    /// The smallest region that holds this one and `other`, if there is one.
    pub fn with(self, other: Option<Self>) -> Self {
        let other = other.unwrap_or(self);
        Self {
            start: std::array::from_fn(|axis| self.start[axis].min(other.start[axis])),
            end: std::array::from_fn(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    pub fn contains(self, point: Point) -> bool {
        (0..3).all(|axis| (self.start[axis]..self.end[axis]).contains(&point[axis]))
    }

    /// Every point, in index order.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let Self { start, end } = self;
        let mut next = start;
        if (0..3).any(|axis| start[axis] >= end[axis]) {
            next[2] = end[2];
        }
        std::iter::from_fn(move || {
            let point = (next[2] < end[2]).then_some(next)?;
            next[0] += 1;
            if next[0] == end[0] {
                next = [start[0], next[1] + 1, next[2]];
                if next[1] == end[1] {
                    next = [start[0], start[1], next[2] + 1];
                }
            }
            Some(point)
        })
    }
}
