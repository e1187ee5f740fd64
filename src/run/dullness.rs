//! Warnings about a sample whose maps are legal but dull: always the same, or empty.
//!
//! Only a finished map shows that. A dull one is followed by small trials with smaller patterns, to
//! find a size that does better.

use std::sync::Arc;

use super::generator::Generator;
use super::map::Scene;
use super::process::Process;
use super::search::Search;
use crate::error::Diagnostic;

use crate::input::Source;
use crate::model::{Cell, Model, Pool};
use crate::settings::AskedSize;

/// A map with fewer nodes than this may take few steps just for being small.
const MIN_NODES: usize = 200;
/// One step places a wallpaper, and another may choose between two.
const MAX_WALLPAPER_STEPS: u64 = 2;
/// A map is empty if it has this many times less of everything but the background than its sample
/// has, for its size.
const EMPTINESS: f64 = 20.0;

/// The side of a trial's map, flat and in three dimensions.
const TRIAL_SIDE: usize = 32;
const TRIAL_SIDE_3D: usize = 12;
/// About a fifth of a second.
const MAX_TRIAL_WORK: u64 = 200_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dullness {
    Wallpaper,
    Empty,
}

/// A warning if the run has finished a dull map.
pub fn warning(run: &Search) -> Option<Diagnostic> {
    let dullness = dullness(run)?;
    let n = run.generator.source.settings.asked_pattern_size();
    let mut smaller_sizes = (1..n.longest_side())
        .rev()
        .map(|max| n.map(|side| side.min(max)));
    let better_n = smaller_sizes.find(|&n| is_lively(&run.generator, n));

    let (message, other_hint) = match dullness {
        // With no better size, a wallpaper is all that the sample has to give.
        Dullness::Wallpaper if better_n.is_none() => return None,
        Dullness::Wallpaper => (
            "every seed gives the same wallpaper",
            "a more varied sample",
        ),
        Dullness::Empty => ("the map comes out empty", "--balance or --require"),
    };
    let hint = match better_n {
        Some(better_n) => format!("try a smaller -n, such as -n {better_n}, or {other_hint}"),
        None if n.longest_side() > 1 => format!("try {other_hint}, or a smaller -n"),
        None => format!("try {other_hint}"),
    };
    Some(Diagnostic::warning(format!("at -n {n} {message}")).hint(hint))
}

impl Generator {
    /// The warning that a map of this sample is likely to get, from a small trial.
    pub(crate) fn dullness_warning(&self) -> Option<Diagnostic> {
        if self.model().is_tileset() {
            return None;
        }
        trial(self, Arc::clone(self.model()))?.dullness_warning()
    }
}

fn dullness(run: &Search) -> Option<Dullness> {
    let generator = &run.generator;
    if run.model().is_tileset() {
        return None;
    }
    // Whoever steers a map may well want it plain.
    let is_steered = generator.source.template.is_some()
        || !generator.source.rules.is_empty()
        || !generator.source.settings.weights.is_empty()
        || !generator.custom.is_empty();
    let is_small = generator.layout.nodes.size.count() < MIN_NODES;
    if is_steered || is_small || !run.is_solved() {
        return None;
    }

    if is_empty(run) {
        Some(Dullness::Empty)
    } else if run.steps() <= MAX_WALLPAPER_STEPS {
        Some(Dullness::Wallpaper)
    } else {
        None
    }
}

fn is_empty(run: &Search) -> bool {
    let model = run.model();
    let mut counts = vec![0usize; model.symbols.len()];
    for &symbol in model.samples.iter().flat_map(|sample| &sample.value.values) {
        counts[usize::from(symbol)] += 1;
    }
    let commonest_count = counts.iter().copied().max().unwrap_or(0);
    let cell_count: usize = counts.iter().sum();
    let detail_share = 1.0 - commonest_count as f64 / cell_count as f64;
    let max_detail = (detail_share * run.size().count() as f64 / EMPTINESS).ceil() as usize;
    if max_detail == 0 {
        return false;
    }

    // The map's background may be any symbol. Most maps show at once that they have none.
    counts.fill(0);
    let mut background_count = 0;
    for (index, point) in run.size().points().enumerate() {
        if let Cell::Decided(symbol) = run.candidates_at(point).cell(model) {
            counts[usize::from(symbol)] += 1;
            background_count = background_count.max(counts[usize::from(symbol)]);
        }
        let detail = index + 1 - background_count;
        if detail >= max_detail {
            return false;
        }
    }
    true
}

/// Whether a trial with patterns of size `n` gives a map that is not dull.
fn is_lively(generator: &Generator, n: AskedSize) -> bool {
    let Some(model) = model_with_pattern_size(generator, n) else {
        return false;
    };
    trial(generator, Arc::new(model)).is_some_and(|run| dullness(&run).is_none())
}

fn model_with_pattern_size(generator: &Generator, n: AskedSize) -> Option<Model> {
    let model = generator.model();
    let pool = Pool::of_model(model)?;
    let mut settings = generator.source.settings.clone();
    settings.pattern_size = Some(n);
    settings.symmetry = Some(model.symmetry);
    Model::from_samples(pool, &settings, generator.timer.resumed(), &mut Vec::new()).ok()
}

/// A small map of `model` with no steering, if one is found quickly.
fn trial(generator: &Generator, model: Arc<Model>) -> Option<Search> {
    let is_3d = model.is_3d();
    let side = if is_3d { TRIAL_SIDE_3D } else { TRIAL_SIDE };
    let mut source = Source::clone(&generator.source);
    source.model = model;
    source.rules = Arc::default();
    source.given = Default::default();
    source.template = None;
    source.settings.wrap = [false; 3];
    source.settings.at = None;
    source.settings.search.steps = None;
    source.settings.search.improve = None;
    source.settings.size = Some(AskedSize {
        width: side,
        height: side,
        depth: is_3d.then_some(side),
    });

    let mut run = Generator::new(source, None).ok()?.search(0);
    while run.is_running() && run.solver.wave().work < MAX_TRIAL_WORK {
        run.advance_unwatched();
    }
    run.is_solved().then_some(run)
}
