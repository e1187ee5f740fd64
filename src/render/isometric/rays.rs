//! What shows in one triangle of an isometric picture, and how it is shaded.

use std::ops::Range;

use super::Camera;
use crate::grid::{Orientation, Point, Raster, Size};
use crate::model::Color;

/// The colour of a face that gets no light.
const SHADOW: Color = Color::rgb(0x0c0a24);
/// The light at the ground, and what is added on the way to the top layer.
const GROUND_LIGHT: f32 = 0.84;
const HEIGHT_LIGHT: f32 = 0.16;
/// The part of its light that a face keeps under a voxel that shelters it.
const SHELTERED_LIGHT: f32 = 0.82;

/// The first voxel along a ray, and its shaded colour there.
pub struct Hit {
    pub voxel: Point,
    pub color: Color,
}

/// What a triangle shows of a voxel.
#[derive(Clone, Copy)]
enum Face {
    TopLeft,
    TopRight,
    Left,
    Right,
}

impl Face {
    /// `row` counts from the first of the three that the voxel covers.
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

    /// The step in x and y to the voxel of the layer above that shelters this face.
    fn shelter(self) -> [isize; 2] {
        match self {
            Self::TopLeft => [0, -1],
            Self::TopRight => [-1, 0],
            Self::Left => [1, 0],
            Self::Right => [0, 1],
        }
    }
}

/// A volume as a camera sees it. `x` and `y` here are those of the turned volume.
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

    /// Follows a triangle's ray from the top layer down. In each layer three voxels cover the
    /// triangle, one with each of its rows.
    pub fn cast(&self, [column, row, _]: Point) -> Option<Hit> {
        let Size { width, depth, .. } = self.turned_size;
        // `y - x` for the voxels whose left half lies in this column.
        let left_difference = column as isize + 1 - width as isize;

        for z in self.layers.clone().rev() {
            let row_in_layer = row as isize - 2 * (depth - 1 - z) as isize;
            for row_in_voxel in 0..3 {
                // `x + y` and `y - x` are both even or both odd, which tells the half.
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

    /// Where in the unturned volume this voxel is, if it is there and not cut away.
    #[inline]
    fn visible_voxel(&self, x: isize, y: isize, z: usize) -> Option<Point> {
        // A negative coordinate becomes too large.
        let turned = [x as usize, y as usize, z];
        if !self.turned_size.contains(turned) || z >= self.layers.end {
            return None;
        }
        let voxel = self.turn_back.point(turned, self.turned_size);
        self.volume[voxel].is_mostly_opaque().then_some(voxel)
    }

    /// From 0 to 1.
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
