//! Hands a file of art to the reader for its format.

use super::{image, vox};
use crate::error::Result;
use crate::grid::Raster;
use crate::input::files::File;
use crate::input::format::FileFormat;
use crate::model::Color;

/// The pixels of an image, or the voxels of a model.
pub fn read_art(file: &File) -> Result<Raster<Color>> {
    let art = match file.format() {
        FileFormat::Voxels => vox::read(&file.bytes),
        _ => image::read(&file.bytes),
    };
    art.map_err(|error| error.about(&file.name))
}
