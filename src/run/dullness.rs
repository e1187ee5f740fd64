//! Warnings about a sample whose maps are legal but dull: always the same, empty, or a mere copy.
//!
//! Dullness shows only in a finished map. After a dull map, small trial maps are made with smaller
//! patterns, to find a pattern size to recommend.

use std::sync::Arc;

use super::instance::{Extent, Instance};
use super::process::Process;
use super::search::Search;
use crate::error::Diagnostic;
use crate::grid::{Grid, Point, Raster};
use crate::model::{Cell, Model, Pool, Samples};
use crate::settings::{AskedSize, SearchSettings, Settings};
use crate::spec::Spec;
use crate::timer::Timer;

/// A map with fewer nodes than this gets no warning about being dull, since a small map can be
/// plain or take few steps just because of its size.
const MIN_NODES: usize = 200;
/// A map with fewer cells than this may be a copy of its sample by chance.
const MIN_COPIED_CELLS: usize = 16;
/// A map that is finished in this many steps is wallpaper: one step places the repeating pattern,
/// and another may choose between two variants of it.
const MAX_WALLPAPER_STEPS: u64 = 2;
/// A map counts as empty if the share of its cells that are not background is this many times
/// smaller than in the sample.
const EMPTINESS: f64 = 20.0;

/// The side length, in cells, of a flat trial map. `TRIAL_SIDE_3D` applies in three dimensions.
const TRIAL_SIDE: usize = 32;
const TRIAL_SIDE_3D: usize = 12;
/// The amount of solver work after which a trial map is abandoned. That much work takes about a
/// fifth of a second.
const MAX_TRIAL_WORK: u64 = 200_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dullness {
    Wallpaper,
    Empty,
    /// The map is one of the samples, cell for cell.
    Copy,
}

/// Returns a warning if `run`, which is a search of `instance`, has finished a dull map. `timer`
/// limits the trials that look for a better pattern size.
pub fn warning(instance: &Instance, run: &dyn Process, timer: Timer) -> Option<Diagnostic> {
    warning_of(dullness(instance, run)?, &instance.spec, timer)
}

/// Returns a warning if a rule holds in the finished map of `run` only because the map has none of
/// the rule's symbols.
pub fn idle_rule_warning(spec: &Spec, run: &dyn Process) -> Option<Diagnostic> {
    let model = run.model();
    let mut rules = spec
        .rules
        .iter()
        .filter(|it| run.is_solved() && !it.rule.subjects().is_empty());
    let idle = rules.find(|active| {
        let subjects = active.rule.subjects().iter();
        let selections: Vec<Vec<bool>> = subjects
            .filter_map(|it| model.select_as_network(it).ok())
            .collect();
        !run.size()
            .points()
            .any(|point| match run.candidates_at(point).cell(model) {
                Cell::Decided(symbol) => selections.iter().any(|it| it[usize::from(symbol)]),
                Cell::Undecided | Cell::Hole => false,
            })
    })?;
    let subjects = idle.rule.subjects();
    let message = format!(
        "--{} {} selected no cell in the map of seed {}",
        idle.option,
        subjects.join(" "),
        run.seed()
    );
    let hint = format!(
        "add --balance, or ask for some with --require '{}>=20%'",
        subjects[0]
    );
    Some(Diagnostic::warning(message).hint(hint))
}

/// Returns the warning that a map of this sample is likely to get, judging by a small trial.
pub fn likely_warning(spec: &Arc<Spec>, timer: Timer) -> Option<Diagnostic> {
    if spec.model.is_tileset() || !spec.settings.weights.is_empty() {
        return None;
    }
    if spec.model.is_mockup() && is_copied_at_own_size(spec, timer) {
        return warning_of(Dullness::Copy, spec, timer);
    }
    let run = trial(spec, Arc::clone(&spec.model), timer)?;
    warning_of(dullness(&run.instance, &run)?, spec, timer)
}

fn warning_of(dullness: Dullness, spec: &Spec, timer: Timer) -> Option<Diagnostic> {
    let n = spec.settings.asked_pattern_size();
    if dullness == Dullness::Copy && spec.settings.level.is_some() {
        let warning = Diagnostic::warning("the level only copies the sample");
        return Some(warning.hint("give a wider --size, which leaves room for something new"));
    }
    let mut smaller_sizes = (1..n.longest_side())
        .rev()
        .map(|max| n.map(|side| side.min(max)));
    let better_n = smaller_sizes.find(|&n| is_lively(spec, n, timer));

    let (message, other_hint) = match dullness {
        // If no smaller pattern size helps, the sample can only ever repeat, so a warning is of no
        // use.
        Dullness::Wallpaper if better_n.is_none() => return None,
        Dullness::Wallpaper => (
            "every seed gives the same wallpaper",
            "a more varied sample",
        ),
        Dullness::Empty => ("the map comes out empty", "--balance or --require"),
        Dullness::Copy => (
            "the map only copies the sample",
            "a sample in which each tile has several surroundings",
        ),
    };
    let hint = match better_n {
        Some(better_n) => format!("try a smaller -n, such as -n {better_n}, or {other_hint}"),
        None if n.longest_side() > 1 => format!("try {other_hint}, or a smaller -n"),
        None => format!("try {other_hint}"),
    };
    Some(Diagnostic::warning(format!("at -n {n} {message}")).hint(hint))
}

fn dullness(instance: &Instance, run: &dyn Process) -> Option<Dullness> {
    let samples = run.model().samples()?;
    if instance.template.is_none() && run.is_solved() && is_copy(run, samples) {
        return Some(Dullness::Copy);
    }
    // A user who steers a map with a template or with rules may want it to be plain.
    let is_steered = instance.template.is_some()
        || !instance.pins.list.is_empty()
        || !instance.spec.rules.is_empty()
        || !instance.spec.settings.weights.is_empty()
        || !instance.custom.is_empty();
    let is_small = instance.layout.nodes.size.count() < MIN_NODES;
    if is_steered || is_small || !run.is_solved() {
        return None;
    }

    if is_empty(run, samples) {
        Some(Dullness::Empty)
    } else if run.steps() <= MAX_WALLPAPER_STEPS {
        Some(Dullness::Wallpaper)
    } else {
        None
    }
}

fn is_copy(run: &dyn Process, samples: &Samples) -> bool {
    let model = run.model();
    let mut grids = samples.grids.iter().map(|sample| &sample.value);
    let is_same = |grid: &Raster<u16>| {
        let has_cell =
            |point: Point| run.candidates_at(point).cell(model) == Cell::Decided(grid[point]);
        grid.size == run.size() && grid.size.points().all(has_cell)
    };
    // A map that is one pattern has no choice but to be a copy.
    let has_choice = run.size().count() >= MIN_COPIED_CELLS && run.size() != model.pattern_size;
    has_choice && model.symbols.len() > 1 && grids.any(is_same)
}

/// Whether a trial at the size of the sample, with the user's rules, gives the sample itself.
fn is_copied_at_own_size(spec: &Arc<Spec>, timer: Timer) -> bool {
    let size = spec.model.largest_sample_size();
    let extent = Extent::checked(spec, size, None, None)
        .ok()
        .filter(|_| size.count() <= TRIAL_SIDE.pow(2));
    let run = extent.and_then(|extent| solve_quickly(spec, extent, timer));
    run.is_some_and(|run| dullness(&run.instance, &run) == Some(Dullness::Copy))
}

fn is_empty(run: &dyn Process, samples: &Samples) -> bool {
    let model = run.model();
    let mut counts = vec![0usize; model.symbols.len()];
    for &symbol in samples.grids.iter().flat_map(|sample| &sample.value.values) {
        counts[usize::from(symbol)] += 1;
    }
    let commonest_count = counts.iter().copied().max().unwrap_or(0);
    let cell_count: usize = counts.iter().sum();
    let detail_share = 1.0 - commonest_count as f64 / cell_count as f64;
    let max_detail = (detail_share * run.size().count() as f64 / EMPTINESS).ceil() as usize;
    if max_detail == 0 {
        return false;
    }

    // The map's background may be any symbol. In most maps, the first few cells already hold enough
    // other symbols to end the loop.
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
fn is_lively(spec: &Spec, n: AskedSize, timer: Timer) -> bool {
    let Some(model) = model_with_pattern_size(spec, n, timer) else {
        return false;
    };
    let run = trial(spec, Arc::new(model), timer);
    run.is_some_and(|run| dullness(&run.instance, &run).is_none())
}

/// Builds a model from the samples and settings of `spec`, but with the pattern size `n`.
fn model_with_pattern_size(spec: &Spec, n: AskedSize, timer: Timer) -> Option<Model> {
    let pool = Pool::of_model(&spec.model)?;
    let settings = Settings {
        pattern_size: Some(n),
        symmetry: Some(spec.model.samples()?.symmetry),
        ..spec.settings.clone()
    };
    Model::from_samples(pool, &settings, timer.resumed(), &mut Vec::new()).ok()
}

/// Solves a small map of `model` with no rules. Returns `None` unless that succeeds quickly.
fn trial(spec: &Spec, model: Arc<Model>, timer: Timer) -> Option<Search> {
    let topology = model.topology;
    let side = if model.is_3d() {
        TRIAL_SIDE_3D
    } else {
        TRIAL_SIDE
    };
    let cells = Grid {
        size: topology.window(side),
        wrap: [false; 3],
        topology,
    };
    let search = SearchSettings {
        steps: None,
        improve: None,
        ..spec.settings.search
    };
    let plain = Arc::new(Spec::plain(model, search));
    solve_quickly(&plain, Extent::of(cells), timer)
}

fn solve_quickly(spec: &Arc<Spec>, extent: Extent, timer: Timer) -> Option<Search> {
    let instance = Instance::new(spec, extent, timer).ok()?;
    let seed = 0;
    let mut run = Search::whole(&Arc::new(instance), seed, timer);
    while run.is_running() && run.solver.wave().work < MAX_TRIAL_WORK {
        run.advance_unwatched();
    }
    run.is_solved().then_some(run)
}
