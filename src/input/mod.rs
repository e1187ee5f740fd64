//! Bytes become a model, or an error that points at the place.

pub mod answer;
pub mod builtin;
mod encoding;
mod files;
mod folder;
mod image;
pub mod jobs;
mod table;
mod template;
mod text;
mod tmx;
mod tmx_checks;
mod toml_file;
mod toml_node;
mod toml_tiles;
mod vox;
mod xml;
mod xml_tiles;

pub use files::{File, Files, MARK, fold_name, is_marked, is_stream, is_tile_name};
pub use template::Template;

use std::path::Path;
use std::sync::Arc;

use crate::error::{Diagnostic, Error, Result, nearest};
use crate::grid::Raster;
use crate::model::{Color, Model, Sample, Tileset, lint};
use crate::options::Options;
use crate::settings::Settings;

/// The options that say how to cut patterns from a sample.
pub const SAMPLE_OPTIONS: [&str; 6] = [
    "pattern-size",
    "symmetry",
    "wrap-input",
    "transitions",
    "quantize",
    "downscale",
];

/// Everything that was read for one input.
#[derive(Clone, Debug)]
pub struct Source {
    pub model: Arc<Model>,
    /// The options that were asked for, over those in the file.
    pub options: Options,
    pub settings: Settings,
    /// The options in the file alone.
    pub own_options: Options,
    pub template: Option<Arc<Template>>,
    pub target: Option<Arc<Raster<Color>>>,
    pub warnings: Vec<Diagnostic>,
    /// Whether one of the warnings is that the file may have been misread.
    pub is_doubtful: bool,
}

/// What a file holds.
pub enum Parsed {
    Sample(Sample),
    /// The tiles, and warnings about how they were written.
    Tiles(Tileset, Vec<Diagnostic>),
}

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
        "toml" if !file.is_image() => toml_file::read(file, options, files)?,
        "xml" if !file.is_image() => (
            xml_tiles::read(file, &options.settings(), files)?,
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
        "tmx" => tmx::read(file, settings, files),
        "csv" => table::read_sample(&file.text(settings)?),
        "json" | "toml" | "xml" => Err(Error::new(format!("{} cannot be a sample", file.name))
            .hint("a sample is an image, text, CSV, .tmx or .vox file; a JSON map can be a --template")),
        _ => {
            let document = file.text(settings)?;
            if file.path == *"-" && table::is_evident(&document.text) {
                return table::read_sample(&document);
            }
            let text = text::read(&document)?;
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

/// Builds the model, and reads the other files that the options name.
pub fn assemble(
    name: &str,
    content: Parsed,
    options: Options,
    files: &mut Files,
) -> Result<Source> {
    let settings = options.settings();
    let refuse = |names: &[&str], kind: &str| match names.iter().find(|name| options.has(name)) {
        Some(option) => Err(Error::new(format!(
            "--{option} has no meaning for {name}, which is {kind}"
        ))
        .at(options.span(option))),
        None => Ok(()),
    };
    let is_doubtful = matches!(&content, Parsed::Sample(sample) if !sample.warnings.is_empty());
    let (model, warnings) = match content {
        Parsed::Sample(sample) => {
            refuse(&["subset"], "a sample")?;
            if !sample.is_image {
                refuse(&["quantize", "downscale"], "not an image")?;
            }
            let warnings = [lint::sample(&sample, &settings), sample.warnings.clone()].concat();
            (
                Model::from_sample(sample, &settings)
                    .map_err(|error| error.about(name).with(&warnings))?,
                warnings,
            )
        }
        Parsed::Tiles(tileset, mut warnings) => {
            refuse(&SAMPLE_OPTIONS, "a tileset")?;
            if settings.ground {
                refuse(&["ground"], "a tileset").map_err(|error| {
                    error.hint("an [outside] table says what lies beyond each edge")
                })?;
            }
            let members = tileset
                .members(settings.subset.as_deref())
                .map_err(|error| error.about(name).at(options.span("subset")))?;
            let model = Model::from_tiles(&tileset, &members);
            warnings.extend(lint::tiles(&tileset, &members, &model));
            (model, warnings)
        }
    };
    let mut open = |option: &str, path: &Path| {
        files
            .read(path)
            .map_err(|error| error.at(options.span(option)))
    };
    let template = settings
        .template
        .as_ref()
        .map(|path| template::read(&open("template", path)?, &model, &settings))
        .transpose()?;
    let target = settings
        .target
        .as_ref()
        .map(|path| read_art(&open("target", path)?))
        .transpose()?;
    Ok(Source {
        model: Arc::new(model),
        options,
        settings,
        own_options: Options::new(),
        template: template.map(Arc::new),
        target: target.map(Arc::new),
        warnings,
        is_doubtful,
    })
}
