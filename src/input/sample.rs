//! Passes each sample file to the reader for its format. The files come from the command line or
//! from a TOML file.

use image::ImageFormat;

use super::art::read_art;
use super::files::{File, Files};
use super::format::{FileFormat, NO_SAMPLE_HINT, image_format};
use super::{memory, text, tiled};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{BySide, Size};
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Color, Named, Pool, Sample, SampleKind};
use crate::settings::Settings;

const MIN_LOOSE_TILES: usize = 4;
const MAX_LOOSE_TILE_SIDE: usize = 64;

/// Reads the files in `samples` into one pool with shared symbols. There must be at least one file.
pub fn read(samples: &[Named<File>], settings: &Settings, files: &mut Files) -> Result<Pool> {
    let first = &samples[0];
    let kind = joint_kind(&first.value);
    if let Some(other) = samples.iter().find(|it| joint_kind(&it.value) != kind) {
        return Err(SampleKind::mismatch(
            kind_of(first, settings)?,
            kind_of(other, settings)?,
        ));
    }
    match kind {
        Some(SampleKind::TiledMap) => tiled::sample::read(samples, settings, files),
        Some(_) => pool_pictures(samples, settings),
        None => Pool::new(samples.iter().map(|file| read_one(file, settings))),
    }
}

/// Returns the kind of sample in `file` if files of that kind must be read together, and otherwise
/// `None`. Pictures are read together to share one palette, and Tiled maps to share their layers
/// and tilesets.
fn joint_kind(file: &File) -> Option<SampleKind> {
    match file.format() {
        FileFormat::Image | FileFormat::Voxels => Some(SampleKind::Image),
        FileFormat::TiledMap => Some(SampleKind::TiledMap),
        _ => None,
    }
}

fn kind_of(file: &Named<File>, settings: &Settings) -> Result<Named<SampleKind>> {
    let kind = match joint_kind(&file.value) {
        Some(kind) => kind,
        None => read_one(file, settings)?.value.kind,
    };
    Ok(file.with(kind))
}

fn pool_pictures(files: &[Named<File>], settings: &Settings) -> Result<Pool> {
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

/// Reads one text, CSV or REXPaint sample. These formats can be read without looking at the other
/// samples.
fn read_one(named: &Named<File>, settings: &Settings) -> Result<Named<Sample>> {
    let file = &named.value;
    let sample = match file.format() {
        FileFormat::RexPaint => text::rexpaint::read(file),
        FileFormat::Csv | FileFormat::Text | FileFormat::Unknown => {
            text::sample::read(file, settings)
        }
        FileFormat::Image | FileFormat::Voxels | FileFormat::TiledMap => {
            unreachable!("these are read together")
        }
        FileFormat::Json => Err(refusal(file, "JSON").hint("a JSON map can be a --template")),
        FileFormat::Toml => Err(refusal(file, "TOML")),
        FileFormat::TiledTileset => Err(refusal(file, "a Tiled tileset")),
        FileFormat::Xml => Err(refusal(file, "XML")),
        FileFormat::Foreign(foreign) => Err(foreign.refusal(&file.name)),
    };
    let mut sample = sample.map_err(|error| error.at(named.span.clone()))?;
    if let Some(stagger) = settings.grid {
        if sample.cells.size.depth > 1 {
            return Err(named.blame(Error::new("a sample of hexagons cannot have layers")));
        }
        sample.stagger.get_or_insert(stagger);
        // Drop the edge labels of box-drawing glyphs, because their lines do not point at the sides
        // of a hexagon.
        for symbol in &mut sample.symbols {
            symbol.edges = BySide::new();
        }
    }
    Ok(named.with(sample))
}

fn refusal(file: &File, kind: &str) -> Error {
    Error::new(format!("{} cannot be a sample: it is {kind}", file.name)).hint(NO_SAMPLE_HINT)
}
