//! A way to turn and mirror a cell. It leaves z alone.

use super::{Point, Size};

/// Turns to the left, then a mirroring of left and right. The topology says how far a turn goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Orientation {
    pub turns: u8,
    pub mirrored: bool,
}

/// A box of pixels or voxels goes by quarter turns.
impl Orientation {
    /// The size that a box of `size` ends up with.
    pub const fn size(self, size: Size) -> Size {
        if self.turns.is_multiple_of(2) {
            return size;
        }
        Size {
            width: size.height,
            height: size.width,
            depth: size.depth,
        }
    }

    /// Where a point of a box of `size` ends up.
    pub fn point(self, [x, y, z]: Point, size: Size) -> Point {
        let from_right = size.width - 1 - x;
        let from_bottom = size.height - 1 - y;
        let [x, y] = match self.turns % 4 {
            0 => [x, y],
            1 => [y, from_right],
            2 => [from_right, from_bottom],
            _ => [from_bottom, x],
        };
        if self.mirrored {
            [self.size(size).width - 1 - x, y, z]
        } else {
            [x, y, z]
        }
    }
}
