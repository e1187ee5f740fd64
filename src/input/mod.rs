//! Reads input files into a model, or gives an error that points at the place in the file.
//!
//! This file passes each input to the reader that `formats/table.rs` names for its format.
//! Each family of formats has its own folder.

pub mod answer;
mod art;
mod defaults;
mod files;
mod formats;
mod memory;
mod original;
mod sample;
mod source;
mod template;
mod text;
mod tiled;
mod toml;
mod xml;

#[cfg(feature = "cli")]
pub use files::keep_pipes;
pub use files::{
    FRAME_SIGNATURE, File, Files, Finder, SIGNATURE, builtin, fold_name, has_signature, is_stream,
    is_tile_name, without_parents,
};
pub use original::jobs;
pub use source::{Parsed, Source, assemble};

use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, Result};
use crate::model::Named;
use crate::options::Options;
use formats::{FileFormat, Reader};

/// One INPUT argument of the command line, read as far as is possible before it is combined with
/// the other inputs.
struct Input {
    /// The input's name as it appears in messages.
    name: String,
    content: Content,
    /// The options that the file itself sets. Only a TOML file can set any.
    own_options: Options,
}

enum Content {
    Samples {
        samples: Vec<Named<File>>,
        annotations: toml::Annotations,
    },
    Tiles(Box<Parsed>),
}

/// Loads the inputs at `paths`, which must not be empty. Each is a file, a folder, `-` for standard
/// input, or the name of a built-in. `files` records every file that was read, even if loading
/// fails.
pub fn load(paths: &[PathBuf], options: &Options, files: &mut Files) -> Result<Source> {
    files.start_timer(options.settings().search.timeout);
    let mut inputs = Vec::new();
    for path in paths {
        inputs.push(open(path, options, files)?);
    }

    let warnings = paths
        .iter()
        .filter_map(|it| builtin::passed_over_folder(it));
    combine(inputs, options, warnings.collect(), files)
}

pub fn load_file(file: File, options: &Options, files: &mut Files) -> Result<Source> {
    let input = open_file(file, options, files)?;
    combine(vec![input], options, Vec::new(), files)
}

/// Returns whether `path` has the extension of a sample or tileset format that wavefold reads.
pub fn is_input_name(path: &Path) -> bool {
    FileFormat::is_input_name(path)
}

/// Returns whether the file at `path` is a map in wavefold's own JSON format, such as a saved
/// painting.
pub fn is_own_json(path: &Path) -> bool {
    FileFormat::by_name(path) == FileFormat::Json
        && Files::default()
            .read(path)
            .is_ok_and(|file| file.format() == FileFormat::Json)
}

/// Returns a short name for a list of `count` things that starts with `first`, such as "cave.png
/// and 2 more".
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
    let content = match file.format().row().map(|row| row.reader) {
        Ok(Reader::Settings) => {
            let toml = toml::read(&file, options, files)?;
            own_options = toml.own_options;
            toml.content
        }
        Ok(Reader::Tileset(read)) => {
            let tiles = read(&file, &options.settings(), files)?;
            Content::Tiles(Box::new(tiles))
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

/// Opens a folder as an input. If it holds exactly one TOML file, that file is read. Otherwise the
/// folder's images are read as tiles.
fn open_folder(folder: &Path, options: &Options, files: &mut Files) -> Result<Input> {
    if let Some(path) = files::only_toml(folder) {
        let file = files.read(&path)?;
        return open_file(file, options, files);
    }
    let tiles = art::folder::read(folder, &options.settings(), files)?;
    Ok(Input {
        name: folder.display().to_string(),
        content: Content::Tiles(Box::new(tiles)),
        own_options: Options::new(),
    })
}

/// Builds one source from `inputs`, which must be a single tileset or any number of samples. If
/// several input files set the same option, the earliest file wins.
fn combine(
    inputs: Vec<Input>,
    options: &Options,
    warnings: Vec<Diagnostic>,
    files: &mut Files,
) -> Result<Source> {
    let name = name_of_several(&inputs[0].name, inputs.len());
    let mut own_options = Options::new();
    for input in &inputs {
        own_options = own_options.over(&input.own_options);
    }
    let options = options.over(&own_options);

    let parsed = parse(inputs, &options, files)?;
    assemble(&name, parsed, options, own_options, warnings, files)
}

fn parse(inputs: Vec<Input>, options: &Options, files: &mut Files) -> Result<Parsed> {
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
            Content::Tiles(tiles) if is_alone => return Ok(*tiles),
            Content::Tiles(_) => {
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
