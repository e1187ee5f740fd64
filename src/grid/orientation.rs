//! The rotation and mirroring of a cell. An orientation never changes the z coordinate.

use super::{Point, Size};

/// A number of counter-clockwise turns, followed by an optional mirroring of left and right. The
/// topology sets the angle of one turn: 90 degrees for squares, and 60 for hexagons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Orientation {
    pub turns: u8,
    pub mirrored: bool,
}

/// The methods that orient a box of pixels or voxels, for which one turn is always 90 degrees.
impl Orientation {
    /// Returns the size of a box of `size` after it is put in this orientation.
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

    /// Returns where a point of a box of `size` ends up when the box is put in this orientation.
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
