//! Loading on another thread, so that the view answers keys however large the input is.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::Event;
use super::pins::Pins;
use super::stage::Stage;
use crate::error::Result;
use crate::grid::Size;
use crate::input::{self, Files, Source};
use crate::model::{Medium, Model};
use crate::options::Options;
use crate::run::Generator;

/// Tiles are shown at most this many pixels across when the map is sized to fill the screen.
const LARGEST_TILE: usize = 8;

/// Everything that decides which map is shown.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub input: PathBuf,
    pub options: Options,
    /// The seed to use unless the options give one.
    pub seed: u64,
    pub pins: Pins,
    pub endless: bool,
    /// The terminal cells that the map should fill.
    pub room: Size,
    /// Whether it will be shown in glyphs whatever its kind.
    pub is_monochrome: bool,
}

pub struct Loaded {
    /// What was read, if the files were read anew.
    pub files: Option<Files>,
    /// The input without pins, and the stage.
    pub result: Result<(Arc<Source>, Stage)>,
}

/// Loads `recipe`, from `source` if the files need not be read again, and sends the result.
pub fn spawn(recipe: Recipe, source: Option<Arc<Source>>, events: Sender<Event>) {
    std::thread::spawn(move || {
        let (mut files, is_fresh) = (Files::default(), source.is_none());
        let source = source.map_or_else(
            || input::load(&recipe.input, &recipe.options, &mut files).map(Arc::new),
            Ok,
        );
        let result = source.and_then(|source| Ok((Arc::clone(&source), stage(recipe, &source)?)));
        _ = events.send(Event::Loaded(Box::new(Loaded {
            files: is_fresh.then_some(files),
            result,
        })));
    });
}

fn stage(recipe: Recipe, source: &Source) -> Result<Stage> {
    let plain = Generator::new(source.clone(), Some(filling(&source.model, &recipe)))?;
    let seed = recipe
        .options
        .settings()
        .seed
        .or(source.settings.seed)
        .unwrap_or(recipe.seed);
    let pinned = |pins: Pins| {
        let mut pinned = Source {
            template: Some(Arc::new(pins.template(source, plain.size()))),
            ..source.clone()
        };
        pinned.settings.size = None;
        Generator::new(pinned, None)
    };
    // As much as possible of a map that is being edited stays: the room around the new pins grows until they fit.
    let solves_easily = |generator: &Generator| {
        let mut run = generator.start(seed);
        run.complete(&|run| run.contradictions() < 200).is_ok() && !run.is_running()
    };
    let mut attempts = recipe
        .pins
        .kept
        .iter()
        .flat_map(|_| [2, 4, 8, 16])
        .filter_map(|margin| pinned(recipe.pins.loosened(margin)).ok());
    let generator = match attempts.find(solves_easily) {
        Some(generator) => generator,
        None if recipe.pins.placed.is_empty() => plain,
        None => pinned(Pins {
            kept: None,
            ..recipe.pins.clone()
        })?,
    };
    Stage::new(recipe, generator, seed)
}

/// The size of a map that fills the room.
fn filling(model: &Model, recipe: &Recipe) -> Size {
    let (Size { width, height, .. }, block, usual) =
        (recipe.room, model.block_size(), model.default_size());
    let size = if model.is_3d() {
        // At two pixels to a voxel, the picture is `2 * side` wide and `side + depth` high, counted in voxels.
        let depth = usual.depth.min((height * 3 / 4 / block.depth).max(5));
        let side = (width / 4).min((2 * height).saturating_sub(depth * block.depth)) / block.width;
        Size {
            width: side.clamp(5, usual.width),
            height: side.clamp(5, usual.height),
            depth,
        }
    } else if model.medium == Medium::Glyphs || recipe.is_monochrome {
        Size::flat(width / model.columns(), height)
    } else {
        let shrink = block.width.max(block.height).div_ceil(LARGEST_TILE);
        Size::flat(
            width * shrink / block.width,
            2 * height * shrink / block.height,
        )
    };
    Size::from_fn(|axis| size.axes()[axis].max(model.pattern_size.axes()[axis]))
}
