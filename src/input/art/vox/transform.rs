//! The rotation, mirroring and translation that a node of a `.vox` scene applies to its children.

use std::array;

use super::chunks::{self, Dictionary};
use super::corrupt;
use crate::error::Result;

/// A position in the scene as x, y and z, measured in voxels from the scene's centre.
pub type Position = [i64; 3];

/// A rotation or mirroring by right angles, followed by a translation. Each output axis copies one
/// input axis, which may be reversed.
#[derive(Clone, Copy)]
pub struct Transform {
    source_axes: [usize; 3],
    is_reversed: [bool; 3],
    translation: Position,
}

impl Default for Transform {
    fn default() -> Self {
        Self {
            source_axes: [0, 1, 2],
            is_reversed: [false; 3],
            translation: [0; 3],
        }
    }
}

impl Transform {
    pub fn of_keyframe(keyframe: &Dictionary<'_>) -> Result<Self> {
        let mut transform = match chunks::numbers(keyframe, "_r")? {
            Some([code]) => Self::rotation(code)?,
            None => Self::default(),
        };
        if let Some(translation) = chunks::numbers(keyframe, "_t")? {
            transform.translation = translation.map(i64::from);
        }
        Ok(transform)
    }

    /// Decodes a MagicaVoxel rotation. Bits 0 and 1 of `code` say which input axis becomes x, and
    /// bits 2 and 3 which becomes y. Bits 4 to 6 say whether x, y and z are reversed.
    fn rotation(code: i32) -> Result<Self> {
        let x_source = (code & 0b11) as usize;
        let y_source = ((code >> 2) & 0b11) as usize;
        if x_source == y_source || x_source.max(y_source) > 2 {
            return Err(corrupt());
        }
        Ok(Self {
            source_axes: [x_source, y_source, 3 - x_source - y_source],
            is_reversed: array::from_fn(|axis| (code >> (4 + axis)) & 1 == 1),
            translation: [0; 3],
        })
    }

    /// Returns the transform that applies `inner` first, and then `self`.
    pub fn after(self, inner: Self) -> Self {
        let is_reversed = |axis: usize| {
            let source = self.source_axes[axis];
            self.is_reversed[axis] != inner.is_reversed[source]
        };
        Self {
            source_axes: self.source_axes.map(|source| inner.source_axes[source]),
            is_reversed: array::from_fn(is_reversed),
            translation: self.point(inner.translation),
        }
    }

    fn point(self, point: Position) -> Position {
        array::from_fn(|axis| {
            let sign = if self.is_reversed[axis] { -1 } else { 1 };
            sign * point[self.source_axes[axis]] + self.translation[axis]
        })
    }

    /// Transforms the position of a voxel. A voxel's position is its lowest corner. On a reversed
    /// axis that corner becomes the highest, so 1 is subtracted there.
    pub fn voxel(self, voxel: Position) -> Position {
        let corner = self.point(voxel);
        array::from_fn(|axis| corner[axis] - i64::from(self.is_reversed[axis]))
    }
}
