//! Reads images and voxel models as samples.

use image::ImageFormat;

use super::read::read_art;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::Size;
use crate::input::files::{File, Files};
use crate::input::formats::image_format;
use crate::input::memory;
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Color, Named, Pool};
use crate::settings::Settings;

const MIN_LOOSE_TILES: usize = 4;
const MAX_LOOSE_TILE_SIDE: usize = 64;

/// Reads all the pictures in `files` together, so that `--quantize` gives them one palette.
pub fn read(files: &[Named<File>], settings: &Settings, _: &mut Files) -> Result<Pool> {
    let pictures = read_pictures(files)?;
    let warning = match settings.tile_size {
        Some(_) => jpeg_warning(files),
        None => loose_tiles_warning(&pictures, settings),
    };
    let mut pool = Pool::of_pictures(pictures, settings)
        .map_err(|error| error.with_warnings(warning.as_slice()))?;
    pool.warnings.extend(warning);
    Ok(pool)
}

fn jpeg_warning(mockups: &[Named<File>]) -> Option<Diagnostic> {
    let is_jpeg = |file: &&Named<File>| image_format(&file.value.bytes) == Some(ImageFormat::Jpeg);
    let name = &mockups.iter().find(is_jpeg)?.name;
    let message = format!("{name} is a JPEG, whose compression makes equal tiles differ");
    Some(Diagnostic::warning(message).hint("export the original as a PNG"))
}

/// Warns if the samples are many small squares of one size. The user then probably typed
/// `tiles/*.png` but meant the folder `tiles`, which is read as a tileset.
fn loose_tiles_warning(pictures: &[Named<Art>], settings: &Settings) -> Option<Diagnostic> {
    let size = pictures[0].value.size();
    let are_tiles = pictures.len() >= MIN_LOOSE_TILES
        && size == Size::flat(size.width, size.width)
        && size.width <= MAX_LOOSE_TILE_SIDE
        && pictures.iter().all(|picture| picture.value.size() == size);
    if !are_tiles || settings.pattern_size.is_some() {
        return None;
    }
    let message = format!(
        "the {} pictures of {size} are pooled as samples, and read pixel by pixel",
        pictures.len()
    );
    let hint = "if they are tiles, give their folder instead; if they are samples, give -n";
    Some(Diagnostic::warning(message).hint(hint))
}

fn read_pictures(files: &[Named<File>]) -> Result<Vec<Named<Art>>> {
    let mut pictures = Vec::new();
    let mut pixel_count = 0;
    for file in files {
        let art = read_art(&file.value).map_err(|error| error.at(file.span.clone()))?;
        pixel_count += art.size().count();
        if pixel_count > limits::POOL_PIXELS {
            let message = format!(
                "the samples are too large together: the limit is {} pixels",
                limits::POOL_PIXELS
            );
            return Err(Error::new(message).hint("use fewer samples, or crop them"));
        }
        // Allow for twice the pixels, because `--quantize` makes a copy of them.
        memory::check("the samples", 2 * pixel_count * size_of::<Color>())?;
        pictures.push(file.with(art));
    }
    Ok(pictures)
}
