//! Bytes become a model, or an error that points into the file.
//!
//! This file hands an input to the reader for its format. Each family of formats has a folder.

pub mod answer;
mod art;
mod files;
mod format;
mod memory;
mod original;
mod sample;
mod source;
mod template;
mod text;
mod tiled;
mod toml;
mod xml;

pub use files::{
    FRAME_SIGNATURE, File, Files, SIGNATURE, builtin, fold_name, has_signature, is_stream,
    is_tile_name,
};
pub use original::jobs;
pub use source::{Parsed, Source, assemble};
pub use template::Template;

use std::path::Path;

use crate::error::Result;
use crate::options::Options;
use format::FileFormat;

/// Reads `input`: a file, a folder, `-` or the name of a built-in. `files` learns what was read,
/// even on failure.
pub fn load(input: &Path, options: &Options, files: &mut Files) -> Result<Source> {
    files.start_timer(options.settings().timeout);
    let path = builtin::resolve(input);
    if path.is_dir() && path != *files::STDIN {
        return load_folder(&path, options, files);
    }
    let file = files
        .read(&path)
        .map_err(|error| builtin::suggest(input, error))?;
    let mut source = load_file(&file, options, files)?;
    source.warnings.extend(builtin::passed_over_folder(input));
    Ok(source)
}

pub fn load_file(file: &File, options: &Options, files: &mut Files) -> Result<Source> {
    let content = match file.format() {
        FileFormat::Toml => return load_toml(file, options, files),
        FileFormat::Xml => original::tileset::read(file, &options.settings(), files)?,
        _ => Parsed::Sample(sample::read(file, &options.settings(), files)?),
    };
    assemble(&file.name, content, options.clone(), files)
}

/// Only a TOML file has options of its own.
fn load_toml(file: &File, options: &Options, files: &mut Files) -> Result<Source> {
    let toml = toml::read(file, options, files)?;
    let options = options.over(&toml.own_options);
    let mut source = assemble(&file.name, toml.content, options, files)?;
    source.own_options = toml.own_options;
    Ok(source)
}

/// A folder stands for its one TOML file, or else for the tile images in it.
fn load_folder(folder: &Path, options: &Options, files: &mut Files) -> Result<Source> {
    if let Some(path) = files::only_toml(folder) {
        let file = files.read(&path)?;
        return load_file(&file, options, files);
    }
    let content = art::folder::read(folder, &options.settings(), files)?;

    // `--symmetry` has done its work in turning the images, and any other tileset refuses it.
    let mut options = options.clone();
    options.remove("symmetry");
    assemble(&folder.display().to_string(), content, options, files)
}
