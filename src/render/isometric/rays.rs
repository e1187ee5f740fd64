//! Casts a ray through one triangle of an isometric picture, to find the voxel that is visible
//! there and to shade it.

use std::ops::Range;

use super::Camera;
use crate::grid::{Orientation, Point, Raster, Size};
use crate::model::Color;

/// The colour of a face that gets no light.
const SHADOW: Color = Color::rgb(0x0c0a24);
/// The brightness of a voxel grows with its height. It is `GROUND_LIGHT` at the ground, and rises
/// by a total of `HEIGHT_LIGHT` up to the top layer.
const GROUND_LIGHT: f32 = 0.84;
const HEIGHT_LIGHT: f32 = 0.16;
/// The factor by which a face's brightness is multiplied when a voxel in the layer above casts
/// shade on the face.
const SHELTERED_LIGHT: f32 = 0.82;

/// The first voxel that a ray hits, with the shaded colour of the face that was hit.
pub struct Hit {
    pub voxel: Point,
    pub color: Color,
}

/// The face of a voxel that one triangle of the picture shows. The top face has two halves.
#[derive(Clone, Copy)]
enum Face {
    TopLeft,
    TopRight,
    Left,
    Right,
}

impl Face {
    /// Returns the face that one of a voxel's six triangles shows. The voxel covers three rows of
    /// triangles, and `row` is 0 for the top row.
    fn at(row: isize, is_left: bool) -> Self {
        match row {
            0 if is_left => Self::TopLeft,
            0 => Self::TopRight,
            _ if is_left => Self::Left,
            _ => Self::Right,
        }
    }

    fn light(self) -> f32 {
        match self {
            Self::TopLeft | Self::TopRight => 1.0,
            Self::Left => 0.80,
            Self::Right => 0.60,
        }
    }

    /// Returns the x and y offset of the voxel, one layer up, that would cast shade on this face.
    fn shelter(self) -> [isize; 2] {
        match self {
            Self::TopLeft => [0, -1],
            Self::TopRight => [-1, 0],
            Self::Left => [1, 0],
            Self::Right => [0, 1],
        }
    }
}

/// Casts rays into a volume of voxels from the camera's direction. The `x` and `y` arguments of its
/// methods are coordinates after the camera's rotation has been applied.
pub struct RayCaster<'a> {
    volume: &'a Raster<Color>,
    turned_size: Size,
    turn_back: Orientation,
    layers: Range<usize>,
}

impl<'a> RayCaster<'a> {
    pub fn new(volume: &'a Raster<Color>, camera: Camera) -> Self {
        let depth = volume.size.depth;
        let layers = match camera.layers {
            Some(layers) => layers.start..layers.end.min(depth),
            None => 0..depth,
        };
        Self {
            volume,
            turned_size: camera.turn().size(volume.size),
            turn_back: camera.turn_back(),
            layers,
        }
    }

    /// Returns the first voxel that the ray through a triangle hits, searching from the top layer
    /// down. Each layer has three voxels to test, because a voxel is three rows of triangles high
    /// and any of those rows could cover this triangle.
    pub fn cast(&self, [column, row, _]: Point) -> Option<Hit> {
        let Size { width, depth, .. } = self.turned_size;
        // `left_difference` is `y - x` for the voxels whose left half lies in the ray's column of
        // triangles.
        let left_difference = column as isize + 1 - width as isize;

        for z in self.layers.clone().rev() {
            let row_in_layer = row as isize - 2 * (depth - 1 - z) as isize;
            for row_in_voxel in 0..3 {
                // `x + y` and `y - x` are always both even or both odd. That decides whether this
                // column shows the left or the right half of the voxel.
                let sum = row_in_layer - row_in_voxel;
                let is_left = (sum + left_difference) % 2 == 0;
                let difference = if is_left {
                    left_difference
                } else {
                    left_difference - 1
                };
                let x = (sum - difference) / 2;
                let y = (sum + difference) / 2;

                if let Some(voxel) = self.visible_voxel(x, y, z) {
                    let light = self.light(x, y, z, Face::at(row_in_voxel, is_left));
                    let color = SHADOW.toward(self.volume[voxel].opaque(), light);
                    return Some(Hit { voxel, color });
                }
            }
        }
        None
    }

    /// Converts rotated coordinates to a position in the original volume. Returns `None` if there
    /// is no solid voxel there, or if the camera's layer range cuts the voxel away.
    #[inline]
    fn visible_voxel(&self, x: isize, y: isize, z: usize) -> Option<Point> {
        // A negative coordinate wraps round to a huge number, and so fails the bounds check against
        // `turned_size`.
        let turned = [x as usize, y as usize, z];
        if !self.turned_size.contains(turned) || z >= self.layers.end {
            return None;
        }
        let voxel = self.turn_back.point(turned, self.turned_size);
        self.volume[voxel].is_mostly_opaque().then_some(voxel)
    }

    /// Returns the brightness of one face of a voxel, from 0 (full shadow) to 1 (fully lit).
    fn light(&self, x: isize, y: isize, z: usize, face: Face) -> f32 {
        let depth = self.turned_size.depth;
        let at_height = GROUND_LIGHT + HEIGHT_LIGHT * (z + 1) as f32 / depth as f32;
        let light = face.light() * at_height;

        let [step_x, step_y] = face.shelter();
        let is_sheltered = self.visible_voxel(x + step_x, y + step_y, z + 1).is_some();
        if is_sheltered {
            light * SHELTERED_LIGHT
        } else {
            light
        }
    }
}
