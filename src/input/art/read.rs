//! Reads an image or voxel file by passing it to the reader for its format.

use super::{aseprite, image, vox};
use crate::error::Result;
use crate::input::files::File;
use crate::input::formats::{FileFormat, is_aseprite};
use crate::model::paint::Art;

/// Reads the pixels of an image, or the voxels and palette of a MagicaVoxel scene.
pub fn read_art(file: &File) -> Result<Art> {
    let art = match file.format() {
        FileFormat::Voxels => vox::read(&file.bytes).map(Art::of_paint),
        FileFormat::Foreign(foreign) => return Err(foreign.refusal(&file.name)),
        _ if is_aseprite(&file.bytes) => aseprite::read(&file.bytes).map(Art::of_colors),
        _ => image::read(&file.bytes).map(Art::of_colors),
    };
    art.map_err(|error| error.about(&file.name))
}
