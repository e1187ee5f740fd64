//! The eight ways to turn and mirror a square. They leave z alone.

use super::{Offset, Point, Side, Size};

/// Quarter turns to the left, then a mirroring of left and right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Orientation {
    pub turns: u8,
    pub mirrored: bool,
}

impl Orientation {
    /// The first `count` of: as is, mirrored, turned left, that mirrored, turned twice, and so on.
    pub fn first(count: usize) -> impl Iterator<Item = Self> {
        (0..count as u8).map(|k| Self {
            turns: k / 2,
            mirrored: k % 2 == 1,
        })
    }

    /// Tiles number their orientations differently: 0 to 3 are turns, and 4 to 7 are those mirrored.
    pub const fn numbered(number: usize) -> Self {
        Self {
            turns: (number % 4) as u8,
            mirrored: number >= 4,
        }
    }

    pub const fn number(self) -> usize {
        self.turns as usize + if self.mirrored { 4 } else { 0 }
    }

    pub fn offset(self, [mut x, mut y, z]: Offset) -> Offset {
        for _ in 0..self.turns {
            (x, y) = (y, -x);
        }
        [if self.mirrored { -x } else { x }, y, z]
    }

    pub fn side(self, side: Side) -> Side {
        Side::toward(self.offset(side.offset())).unwrap_or(side)
    }

    /// Whether something read along `side`, left to right or top to bottom, reads backwards once moved.
    pub fn reverses(self, side: Side) -> bool {
        let along = if side.axis() == 1 {
            [1, 0, 0]
        } else {
            [0, 1, 0]
        };
        self.offset(along).iter().sum::<i32>() < 0
    }

    pub const fn size(self, size: Size) -> Size {
        if self.turns % 2 == 1 {
            Size {
                width: size.height,
                height: size.width,
                ..size
            }
        } else {
            size
        }
    }

    /// Where a point of a box of `size` ends up.
    pub fn point(self, [mut x, mut y, z]: Point, size: Size) -> Point {
        let (mut width, mut height) = (size.width, size.height);
        for _ in 0..self.turns {
            (x, y, width, height) = (y, width - 1 - x, height, width);
        }
        [if self.mirrored { width - 1 - x } else { x }, y, z]
    }
}
