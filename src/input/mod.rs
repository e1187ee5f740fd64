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
pub mod typed;
mod xml;

pub use files::{
    FRAME_SIGNATURE, File, Files, Finder, SIGNATURE, builtin, fold_name, has_signature, is_stream,
    is_tile_name,
};
pub use original::jobs;
pub use source::{Parsed, Source, assemble};
pub use template::{SymbolChoice, Template};

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::model::Named;
use crate::options::Options;
use format::FileFormat;

/// One INPUT, as far as it can be read without the others.
struct Input {
    /// What messages call it.
    name: String,
    content: Content,
    /// Only a TOML file has any.
    own_options: Options,
}

enum Content {
    Samples {
        samples: Vec<Named<File>>,
        annotations: toml::Annotations,
    },
    Tiles(Parsed),
    FolderOfTiles(Parsed),
}

/// Reads `paths`, of which there must be at least one: each a file, a folder, `-` or the name of a
/// built-in. `files` learns what was read, even on failure.
pub fn load(paths: &[PathBuf], options: &Options, files: &mut Files) -> Result<Source> {
    files.start_timer(options.settings().timeout);
    let mut inputs = Vec::new();
    for path in paths {
        inputs.push(open(path, options, files)?);
    }

    let mut source = combine(inputs, options, files)?;
    for path in paths {
        source.warnings.extend(builtin::passed_over_folder(path));
    }
    Ok(source)
}

pub fn load_file(file: File, options: &Options, files: &mut Files) -> Result<Source> {
    let input = open_file(file, options, files)?;
    combine(vec![input], options, files)
}

/// Whether the extension of `path` is that of some kind of input.
pub fn is_input_name(path: &Path) -> bool {
    let format = FileFormat::by_name(path);
    format::has_rexpaint_name(path)
        || !matches!(
            format,
            FileFormat::Unknown | FileFormat::Json | FileFormat::Foreign(_)
        )
}

/// Whether the file at `path` is one of wavefold's own maps in JSON, as a saved painting is.
pub fn is_own_json(path: &Path) -> bool {
    FileFormat::by_name(path) == FileFormat::Json
        && Files::default()
            .read(path)
            .is_ok_and(|file| file.format() == FileFormat::Json)
}

/// What to call several things, of which `first` is one and `count` is the number.
pub fn name_of_several(first: &str, count: usize) -> String {
    match count {
        1 => first.to_owned(),
        _ => format!("{first} and {} more", count - 1),
    }
}

fn open(input: &Path, options: &Options, files: &mut Files) -> Result<Input> {
    let path = builtin::resolve(input);
    if path.is_dir() && path != *files::STDIN {
        return open_folder(&path, options, files);
    }
    let file = files
        .read(&path)
        .map_err(|error| builtin::suggest(input, error))?;
    open_file(file, options, files)
}

fn open_file(file: File, options: &Options, files: &mut Files) -> Result<Input> {
    let name = file.name.clone();
    let mut own_options = Options::new();
    let content = match file.format() {
        FileFormat::Toml => {
            let toml = toml::read(&file, options, files)?;
            own_options = toml.own_options;
            toml.content
        }
        FileFormat::Xml => {
            Content::Tiles(original::tileset::read(&file, &options.settings(), files)?)
        }
        FileFormat::TiledTileset => {
            Content::Tiles(tiled::wang::read(&file, &options.settings(), files)?)
        }
        _ => Content::Samples {
            samples: vec![Named::new(&name, file)],
            annotations: toml::Annotations::default(),
        },
    };
    Ok(Input {
        name,
        content,
        own_options,
    })
}

/// A folder stands for its one TOML file, or else for the tile images in it.
fn open_folder(folder: &Path, options: &Options, files: &mut Files) -> Result<Input> {
    if let Some(path) = files::only_toml(folder) {
        let file = files.read(&path)?;
        return open_file(file, options, files);
    }
    let tiles = art::folder::read(folder, &options.settings(), files)?;
    Ok(Input {
        name: folder.display().to_string(),
        content: Content::FolderOfTiles(tiles),
        own_options: Options::new(),
    })
}

/// One tileset, or any number of samples. Of the inputs' own options, the earlier ones win.
fn combine(inputs: Vec<Input>, options: &Options, files: &mut Files) -> Result<Source> {
    let name = name_of_several(&inputs[0].name, inputs.len());
    let mut own_options = Options::new();
    for input in &inputs {
        own_options = own_options.over(&input.own_options);
    }
    let mut options = options.over(&own_options);

    let parsed = parse(inputs, &mut options, files)?;
    let mut source = assemble(&name, parsed, options, files)?;
    source.own_options = own_options;
    Ok(source)
}

fn parse(inputs: Vec<Input>, options: &mut Options, files: &mut Files) -> Result<Parsed> {
    let is_alone = inputs.len() == 1;
    let mut all_samples = Vec::new();
    let mut all_annotations = Vec::new();
    for input in inputs {
        match input.content {
            Content::Samples {
                samples,
                annotations,
            } => {
                all_samples.extend(samples);
                all_annotations.push(annotations);
            }
            Content::Tiles(tiles) if is_alone => return Ok(tiles),
            Content::FolderOfTiles(tiles) if is_alone => {
                // `--symmetry` has done its work on the images, and any other tileset refuses it.
                options.remove("symmetry");
                return Ok(tiles);
            }
            Content::Tiles(_) | Content::FolderOfTiles(_) => {
                let message = format!(
                    "{} is a tileset, and only samples can be pooled",
                    input.name
                );
                return Err(Error::new(message).hint("give it as the only INPUT"));
            }
        }
    }

    let mut pool = sample::read(&all_samples, &options.settings(), files)?;
    for annotations in all_annotations.iter().rev() {
        annotations.apply(&mut pool);
    }
    Ok(Parsed::Samples(pool))
}
