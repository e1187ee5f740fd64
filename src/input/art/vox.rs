//! MagicaVoxel models.

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::model::Color;

/// Each coordinate of a voxel is one byte.
const MAX_SIDE: usize = 256;
/// The signature and the version, after which the main chunk starts.
const FILE_HEADER_BYTES: usize = 8;
/// A chunk starts with its name, the length of its content and the length of its children.
const CHUNK_HEADER_BYTES: usize = 12;

/// The voxels of a file with one model. Empty space is transparent.
pub fn read(bytes: &[u8]) -> Result<Raster<Color>> {
    if !is_shallow(bytes) {
        return Err(corrupt());
    }
    let data = dot_vox::load_bytes(bytes).map_err(|_| corrupt())?;
    let model = only_model(&data.models)?;
    let size = Size {
        width: model.size.x as usize,
        height: model.size.y as usize,
        depth: model.size.z as usize,
    };
    if !size.axes().iter().all(|side| (1..=MAX_SIDE).contains(side)) {
        return Err(corrupt());
    }

    let mut voxels = Raster::filled(size, Color::CLEAR);
    for voxel in &model.voxels {
        let point = [voxel.x, voxel.y, voxel.z].map(usize::from);
        if !size.contains(point) {
            return Err(corrupt());
        }
        let color = data.palette.get(usize::from(voxel.i)).ok_or_else(corrupt)?;
        voxels[point] = Color([color.r, color.g, color.b, u8::MAX]);
    }
    Ok(voxels)
}

fn only_model(models: &[dot_vox::Model]) -> Result<&dot_vox::Model> {
    match models {
        [] => Err(corrupt()),
        [model] => Ok(model),
        _ => {
            let message = format!("it holds {} models", models.len());
            Err(Error::new(message).hint("merge them into one and save again"))
        }
    }
}

fn corrupt() -> Error {
    Error::new("it is corrupt, or not a MagicaVoxel model")
}

/// Whether only the main chunk has children. The parser recurses into any that do, and could be led
/// off the stack.
fn is_shallow(bytes: &[u8]) -> bool {
    let Some(main) = Chunk::at(bytes, FILE_HEADER_BYTES) else {
        return false;
    };
    let mut offset = main.content_end;
    while let Some(chunk) = Chunk::at(bytes, offset) {
        if chunk.has_children {
            return false;
        }
        offset = chunk.content_end;
    }
    offset == bytes.len()
}

/// What the header of a chunk says.
struct Chunk {
    /// The offset of its first child, or else of the next chunk.
    content_end: usize,
    has_children: bool,
}

impl Chunk {
    /// `None` if the file ends before the header does.
    fn at(bytes: &[u8], offset: usize) -> Option<Self> {
        let header = bytes.get(offset..)?.get(..CHUNK_HEADER_BYTES)?;
        let (&[_name, content_length, children_length], _) = header.as_chunks::<4>() else {
            return None;
        };
        let content_start = offset + CHUNK_HEADER_BYTES;
        Some(Self {
            content_end: content_start.saturating_add(u32::from_le_bytes(content_length) as usize),
            has_children: u32::from_le_bytes(children_length) != 0,
        })
    }
}
