//! Bytes become a model, or an error that points at the place.

pub mod answer;
mod art;
mod files;
mod original;
mod source;
mod template;
mod text;
mod tiled;
mod toml;
mod xml;

pub use files::{File, Files, MARK, builtin, fold_name, is_marked, is_stream, is_tile_name};
pub use original::jobs;
pub use source::{Parsed, Source, assemble};
pub use template::Template;

use std::path::Path;

use crate::error::{Error, Result, nearest};
use crate::grid::Raster;
use crate::model::{Color, Sample};
use crate::options::Options;
use crate::settings::Settings;
use art::{folder, image, vox};
use text::{characters, csv};

/// Reads `input`: a file, a folder, `-` or the name of a built-in. `files` learns what was read, even on failure.
pub fn load(input: &Path, options: &Options, files: &mut Files) -> Result<Source> {
    if input.is_dir() && input != "-" {
        if let Some(description) = Files::only_toml(input) {
            return load_file(&files.read(&description)?, options, files);
        }
        let settings = options.settings();
        let content = Parsed::Tiles(folder::read(input, &settings, files)?, Vec::new());
        let mut options = options.clone();
        options.remove("symmetry");
        return assemble(&input.display().to_string(), content, options, files);
    }
    let path = builtin::resolve(input);
    let file = files.read(&path).map_err(|error| {
        match nearest(&input.to_string_lossy(), builtin::names()) {
            Some(name) if !input.exists() => {
                error.hint(format!("did you mean the built-in `{name}`?"))
            }
            _ if !input.exists() && input.extension().is_none() => {
                error.hint("`wavefold list` names the built-ins")
            }
            _ => error,
        }
    })?;
    load_file(&file, options, files)
}

pub fn load_file(file: &File, options: &Options, files: &mut Files) -> Result<Source> {
    let (content, own_options) = match file.extension().as_str() {
        "toml" if !file.is_image() => toml::read(file, options, files)?,
        "xml" if !file.is_image() => (
            original::tileset::read(file, &options.settings(), files)?,
            Options::new(),
        ),
        _ => (
            Parsed::Sample(read_sample(file, &options.settings(), files)?),
            Options::new(),
        ),
    };
    let source = assemble(&file.name, content, options.over(&own_options), files)?;
    Ok(Source {
        own_options,
        ..source
    })
}

fn read_sample(file: &File, settings: &Settings, files: &mut Files) -> Result<Sample> {
    if file.is_image() || file.is_voxels() {
        return Sample::of_colors(read_art(file)?, settings)
            .map_err(|error| error.about(&file.name));
    }
    match file.extension().as_str() {
        "tmx" => tiled::read(file, settings, files),
        "csv" => csv::read_sample(&file.text(settings)?),
        "json" | "toml" | "xml" => Err(Error::new(format!("{} cannot be a sample", file.name))
            .hint("a sample is an image, text, CSV, .tmx or .vox file; a JSON map can be a --template")),
        _ => {
            let document = file.text(settings)?;
            if file.path == *"-" && csv::is_evident(&document.text) {
                return csv::read_sample(&document);
            }
            let text = characters::read(&document)?;
            Ok(Sample { warnings: text.doubts(), ..Sample::of_glyphs(&text.glyphs, text.cells) })
        }
    }
}

/// The pixels of an image, or the voxels of a model.
fn read_art(file: &File) -> Result<Raster<Color>> {
    if file.is_voxels() {
        vox::read(&file.bytes)
    } else {
        image::read(&file.bytes)
    }
    .map_err(|error| error.about(&file.name))
}
