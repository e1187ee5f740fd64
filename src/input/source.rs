//! A parsed input and its options become a model, with the other files that the options name.

use std::path::Path;
use std::sync::Arc;

use super::{Files, Template, read_art, template};
use crate::error::{Diagnostic, Error, Result};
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
