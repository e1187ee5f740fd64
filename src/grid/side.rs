//! The faces of a square or a cube.

use super::{Offset, Region, Size};

/// One face of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Up,
    Right,
    Down,
    Left,
    Above,
    Below,
}

impl Side {
    pub const ALL: [Self; 6] = [
        Self::Up,
        Self::Right,
        Self::Down,
        Self::Left,
        Self::Above,
        Self::Below,
    ];
    pub const NAMES: [&str; 6] = ["up", "right", "down", "left", "above", "below"];

    /// The four sides of a square, or all six of a cube.
    pub fn of(solid: bool) -> &'static [Self] {
        &Self::ALL[..if solid { 6 } else { 4 }]
    }

    pub fn toward(offset: Offset) -> Option<Self> {
        Self::ALL.into_iter().find(|side| side.offset() == offset)
    }

    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub const fn offset(self) -> Offset {
        [
            [0, -1, 0],
            [1, 0, 0],
            [0, 1, 0],
            [-1, 0, 0],
            [0, 0, 1],
            [0, 0, -1],
        ][self as usize]
    }

    pub const fn opposite(self) -> Self {
        [
            Self::Down,
            Self::Left,
            Self::Up,
            Self::Right,
            Self::Below,
            Self::Above,
        ][self as usize]
    }

    /// The axis that crosses this side.
    pub const fn axis(self) -> usize {
        [1, 0, 1, 0, 2, 2][self as usize]
    }

    /// The outermost slice of a box on this side.
    pub fn face(self, size: Size) -> Region {
        let (axis, mut face) = (self.axis(), Region::whole(size));
        if self.offset()[axis] < 0 {
            face.end[axis] = 1;
        } else {
            face.start[axis] = face.end[axis] - 1;
        }
        face
    }
}
