//! Reads MagicaVoxel files into one grid of voxels that looks like the scene in the editor.
//!
//! `chunks` splits the bytes, `contents` gathers the models, nodes and palette, and `scene` finds
//! where each visible model stands. This file draws those models into the grid.

mod chunks;
mod contents;
mod scene;
mod transform;

use std::array;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::input::memory;
use crate::limits;
use crate::model::paint::{EMPTY, Paint};
use contents::Contents;
use scene::Instance;
use transform::Position;

/// The memory needed for each voxel: a palette index and a colour, doubled to allow for a copy.
const BYTES_PER_VOXEL: usize = 10;

/// Reads a `.vox` file into the smallest grid that holds the bounding boxes of all visible models.
/// Where models overlap, the later one in the scene wins.
pub fn read(bytes: &[u8]) -> Result<Paint> {
    let contents = Contents::read(bytes)?;
    let instances = scene::visible_instances(&contents)?;
    check_voxel_count(&instances)?;
    let bounds = Bounds::around(&instances)?;
    memory::check("it", bounds.size.count() * BYTES_PER_VOXEL)?;

    let mut indices = Raster::filled(bounds.size, EMPTY);
    for instance in &instances {
        for &[x, y, z, index] in instance.model.voxels {
            let point = [x, y, z].map(usize::from);
            // A voxel that the file lists is never empty, so index 0 is raised to 1.
            let index = index.max(EMPTY + 1);
            if !instance.model.size.contains(point) || usize::from(index) > contents.color_count {
                return Err(corrupt());
            }
            let position = instance.position_of(point);
            let from_corner = array::from_fn(|axis| (position[axis] - bounds.low[axis]) as usize);
            indices[from_corner] = index;
        }
    }
    Ok(Paint {
        palette: Arc::new(contents.palette),
        indices,
    })
}

fn check_voxel_count(instances: &[Instance<'_>]) -> Result<()> {
    let counts = instances.iter().map(|instance| instance.model.voxels.len());
    if counts.fold(0, usize::saturating_add) <= limits::SCENE_VOXELS {
        return Ok(());
    }
    let message = format!(
        "its models have more than {} voxels together, counting each copy",
        limits::SCENE_VOXELS
    );
    Err(Error::new(message).hint("hide or delete some of the models in MagicaVoxel"))
}

/// An axis-aligned box of voxels, in the coordinates of the scene.
struct Bounds {
    /// The position of the box's corner voxel that has the lowest x, y and z.
    low: Position,
    size: Size,
}

impl Bounds {
    fn around(instances: &[Instance<'_>]) -> Result<Self> {
        if instances.is_empty() {
            let hint = "show a model or its layer, and save again";
            return Err(Error::new("its scene has no visible model").hint(hint));
        }
        let mut low = [i64::MAX; 3];
        let mut high = [i64::MIN; 3];
        for corner in instances.iter().flat_map(Instance::opposite_corners) {
            low = array::from_fn(|axis| low[axis].min(corner[axis]));
            high = array::from_fn(|axis| high[axis].max(corner[axis]));
        }

        let sides: Position = array::from_fn(|axis| high[axis] - low[axis] + 1);
        let count = sides.into_iter().fold(1, i64::saturating_mul);
        if count > limits::IMAGE_PIXELS as i64 {
            let [width, height, depth] = sides;
            let message = format!(
                "its scene spans {width}x{height}x{depth} voxels, and the limit is {} in all",
                limits::IMAGE_PIXELS
            );
            return Err(Error::new(message).hint("move the models closer together, or hide some"));
        }
        let size = Size::from_fn(|axis| sides[axis] as usize);
        Ok(Self { low, size })
    }
}

fn corrupt() -> Error {
    Error::new("it is corrupt, or not a MagicaVoxel model")
}
