//! Builds the model from a parsed input and its options, and reads the other files that the options
//! name, such as the template.

use std::path::Path;
use std::sync::Arc;

use super::art::read_art;
use super::files::{File, Files};
use super::{defaults, template};
use crate::constraint::{Pictures, RuleSet};
use crate::error::{Diagnostic, Error, Result};
use crate::model::{Model, NearMisses, Pool, SampleKind, Template, Tile, Tileset, lint};
use crate::options::{GivenOptions, InputKind, Options, Resolved};
use crate::settings::{Settings, Tolerance};
use crate::spec::Spec;
use crate::timer::Timer;

/// A fully loaded input: the problem that it describes, and what the commands and the view need to
/// know about where that came from.
#[derive(Debug)]
pub struct Source {
    pub spec: Arc<Spec>,
    /// The template that `--template` names.
    pub template: Option<Arc<Template>>,
    /// The options in effect: those in the input file, overridden by those that the caller gave.
    pub options: Options,
    /// The options that the input file itself sets, without the caller's.
    pub own_options: Options,
    /// Messages that tell the user what was detected in the input, such as the tile size. They are
    /// not warnings, but every command prints them.
    pub notes: Vec<String>,
    /// The timer for `--timeout`. It is paused, and has counted the time that loading took.
    pub timer: Timer,
}

/// The parsed content of the input files, which is either samples or a tileset.
pub enum Parsed {
    Samples(Pool),
    /// A tileset, with the warnings about likely mistakes in its file.
    Tiles(Tileset, Vec<Diagnostic>),
    /// A tileset that was made from a folder of images, with the warnings about that folder.
    FolderOfTiles(Tileset, Vec<Diagnostic>),
}

impl Parsed {
    fn kind(&self) -> InputKind {
        match self {
            Self::Samples(pool) => match pool.kind {
                SampleKind::Image | SampleKind::Mockup => InputKind::Image,
                SampleKind::TiledMap => InputKind::TiledMap,
                SampleKind::Text | SampleKind::RexPaint | SampleKind::Table => {
                    InputKind::OtherSample
                }
            },
            Self::Tiles(..) => InputKind::Tileset,
            Self::FolderOfTiles(..) => InputKind::FolderOfTiles,
        }
    }
}

/// Builds the model of the input called `name`, and reads the other files that the options name.
/// `options` already include the file's `own_options`, and `warnings` are those found so far.
pub fn assemble(
    name: &str,
    parsed: Parsed,
    mut options: Options,
    own_options: Options,
    mut warnings: Vec<Diagnostic>,
    files: &mut Files,
) -> Result<Source> {
    let mut level_hint = None;
    if let Parsed::Samples(pool) = &parsed {
        level_hint = defaults::level_hint(name, &options, pool);
        options = defaults::add(&options, pool);
    }
    let Resolved {
        settings,
        rules,
        given,
    } = options.resolve();
    files.start_timer(settings.search.timeout);
    given.check_input(parsed.kind(), name)?;
    let mut notes = Vec::new();
    let mut model = match parsed {
        Parsed::Samples(pool) => {
            notes.clone_from(&pool.notes);
            let swatches_note = lint::swatches_note(&pool).filter(|_| !options.is_on("require"));
            notes.extend(swatches_note.or(level_hint));
            sample_model(name, pool, &settings, &given, files.timer, &mut warnings)?
        }
        Parsed::Tiles(tileset, own_warnings) | Parsed::FolderOfTiles(tileset, own_warnings) => {
            warnings.extend(own_warnings);
            notes.clone_from(&tileset.notes);
            tileset_model(name, &tileset, &settings, &given, &mut warnings, &mut notes)?
        }
    };

    model.reweigh(&settings.weights).map_err(|error| {
        error
            .about("--weight")
            .at(given.span("weight"))
            .with_warnings(&warnings)
    })?;

    let mut template = None;
    if let Some(path) = &settings.template {
        let file = read_for_option("template", path, &given, files)?;
        let read = template::read(&file, &model, &settings, files, &mut warnings);
        template = Some(Arc::new(
            read.map_err(|error| error.with_warnings(&warnings))?,
        ));
    }
    warnings.extend(
        rules
            .iter()
            .filter_map(|it| it.rule.warning(&model, &rules)),
    );
    let spec = Spec {
        model: Arc::new(model),
        pictures: read_pictures(&rules, &given, files)?,
        settings,
        rules,
        given,
        warnings,
    };
    Ok(Source {
        spec: Arc::new(spec),
        template,
        options,
        own_options,
        notes,
        timer: files.timer.paused(),
    })
}

fn sample_model(
    name: &str,
    pool: Pool,
    settings: &Settings,
    given: &GivenOptions,
    timer: Timer,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Model> {
    given.check_topology(pool.topology)?;
    warnings.extend(lint::samples(&pool, settings));
    warnings.extend_from_slice(&pool.warnings);
    Model::from_samples(pool, settings, timer, warnings)
        .map_err(|error| error.about(name).with_warnings(warnings))
}

fn tileset_model(
    name: &str,
    tileset: &Tileset,
    settings: &Settings,
    given: &GivenOptions,
    warnings: &mut Vec<Diagnostic>,
    notes: &mut Vec<String>,
) -> Result<Model> {
    given.check_topology(tileset.topology)?;
    let members = tileset
        .members(settings.subset.as_deref())
        .map_err(|error| error.about(name).at(given.span("subset")))?;

    let asked = settings.tolerance;
    if asked.is_some() && !tileset.tiles.iter().any(Tile::has_pixel_edge) {
        let message = format!("--tolerance has no meaning for {name}, whose edges are not pixels");
        return Err(Error::new(message).at(given.span("tolerance")));
    }
    let tolerance = match asked {
        Some(Tolerance::Levels(levels)) => levels,
        Some(Tolerance::Auto) => {
            let found = NearMisses::find(tileset, &members).map_or(0.0, |it| it.tolerance);
            notes.push(format!("{name}: found --tolerance {found}"));
            found
        }
        None => {
            warnings.extend(
                NearMisses::find(tileset, &members)
                    .as_ref()
                    .map(lint::near_misses),
            );
            0.0
        }
    };

    let model = Model::from_tiles(tileset, &members, tolerance);
    warnings.extend(lint::tiles(tileset, &members, &model));
    Ok(model)
}

fn read_pictures(rules: &RuleSet, given: &GivenOptions, files: &mut Files) -> Result<Pictures> {
    let mut pictures = Pictures::new();
    for active in rules.iter() {
        for path in active.rule.pictures() {
            let file = read_for_option(active.option, path, given, files)?;
            pictures.insert(path.to_owned(), read_art(&file)?.colors);
        }
    }
    Ok(pictures)
}

/// Reads the file at `path`, which `option` names. If that fails, the error points at the place
/// where the option was set.
fn read_for_option(
    option: &str,
    path: &Path,
    given: &GivenOptions,
    files: &mut Files,
) -> Result<File> {
    files
        .read(path)
        .map_err(|error| error.at(given.span(option)))
}
