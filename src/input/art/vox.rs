//! MagicaVoxel models.

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::model::Color;

/// The voxels of a file with one model. Empty space is transparent.
pub fn read(bytes: &[u8]) -> Result<Raster<Color>> {
    let corrupt = || Error::new("it is corrupt, or not a MagicaVoxel model");
    let data = Some(bytes)
        .filter(|bytes| is_shallow(bytes))
        .and_then(|bytes| dot_vox::load_bytes(bytes).ok())
        .ok_or_else(corrupt)?;
    let model = match &data.models[..] {
        [] => return Err(corrupt()),
        [model] => model,
        models => {
            return Err(Error::new(format!("it holds {} models", models.len()))
                .hint("merge them into one and save again"));
        }
    };
    let size = Size {
        width: model.size.x as usize,
        height: model.size.y as usize,
        depth: model.size.z as usize,
    };
    if size.axes().iter().any(|side| !(1..=256).contains(side)) {
        return Err(corrupt());
    }
    let mut voxels = Raster::filled(size, Color::CLEAR);
    for voxel in &model.voxels {
        let point = [voxel.x, voxel.y, voxel.z].map(usize::from);
        let color = data
            .palette
            .get(usize::from(voxel.i))
            .filter(|_| size.contains(point))
            .ok_or_else(corrupt)?;
        voxels[point] = Color([color.r, color.g, color.b, 255]);
    }
    Ok(voxels)
}

/// Whether only the main chunk has children. The parser recurses into any that do, and could be led off the stack.
fn is_shallow(bytes: &[u8]) -> bool {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let mut at = 20usize.saturating_add(number(12).unwrap_or(0));
    while let (Some(content), Some(children)) =
        (number(at.saturating_add(4)), number(at.saturating_add(8)))
    {
        if children != 0 {
            return false;
        }
        at = at.saturating_add(12).saturating_add(content);
    }
    at == bytes.len()
}
