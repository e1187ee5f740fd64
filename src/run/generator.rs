//! A loaded input, ready to make maps.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use super::candidates::Candidates;
use super::custom::Constraint;
use super::map::Map;
use super::plane::{Assembly, Plane};
use super::search::Search;
use super::sizing;
use super::stepper::Run;
use crate::constraint::{MapCells, Plan, Planner, agreement};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Grid, Layout, Location, Point, Raster, Size, Windows};
use crate::input::{Source, Template};
use crate::model::{Cell, Model, Symbol};
use crate::parallel;
use crate::solve::{Opening, Problem, Wave};
use crate::timer::Timer;

/// Random seeds stay below this, so that they are short enough to read out.
const RANDOM_SEED_BOUND: u64 = 1_000_000_000;

/// A sample or tileset with its options, from which any number of maps can be made.
///
/// Loading does the slow work once. Clones share it, and may be used on any thread.
#[derive(Clone)]
pub struct Generator {
    pub(crate) source: Arc<Source>,
    pub(crate) layout: Layout,
    pub(crate) windows: Arc<Windows>,
    pub(super) plan: Arc<Plan>,
    pub(super) pins: Arc<[Pin]>,
    opening: Opening,
    /// Paused, with the time that loading took. Each map goes on from there.
    pub(crate) timer: Timer,
    pub(super) custom: Vec<Arc<dyn Constraint>>,
    /// With `--at`. The plan is then empty, since each part of the plane has its own.
    pub(super) plane: Option<Arc<Plane>>,
    /// How many threads make one rectangle of the plane.
    pub(crate) threads: usize,
}

/// A cell that the template decides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pin {
    pub cell: Point,
    /// An index into the template's choices.
    pub choice: u16,
}

impl Generator {
    /// `fallback_size` is used if neither an option nor a template gives one.
    pub(crate) fn new(source: Source, fallback_size: Option<Size>) -> Result<Self> {
        let timer = source.timer.resumed();
        let cells = sizing::map_grid(&source, fallback_size)?;
        if source.model.is_3d() {
            source.given.check_3d()?;
        }
        source
            .given
            .check_improve(&source.settings, &source.rules)?;

        let plane = plane(&source, cells)?;
        let layout = match &plane {
            Some(plane) => plane.layout(),
            None => Layout::new(cells, source.model.pattern_size),
        };
        let windows = Arc::new(Windows::new(layout, holes(&source)));
        let plan = match plane {
            Some(_) => Plan::default(),
            None => plan(&source, layout, &windows, timer)?,
        };
        Ok(Self {
            plan: Arc::new(plan),
            plane,
            threads: parallel::core_count(),
            windows,
            pins: pins(&source).into(),
            opening: Opening::default(),
            timer: timer.paused(),
            source: Arc::new(source),
            layout,
            custom: Vec::new(),
        })
    }

    /// Adds a rule of your own that every map must obey.
    #[must_use]
    pub fn with_constraint(mut self, constraint: impl Constraint + 'static) -> Self {
        self.custom.push(Arc::new(constraint));
        self
    }

    /// The size of its maps.
    pub fn size(&self) -> Size {
        self.layout.cells.size
    }

    /// Everything that a cell of its maps can be.
    pub fn symbols(&self) -> &[Symbol] {
        &self.source.model.symbols
    }

    /// The symbol that is `tile`, turned so often to the left and not mirrored. An orientation that
    /// came out like an earlier one has none. Of a tile of several cells, it is the first.
    pub fn symbol(&self, tile: &str, turns: u8) -> Option<&Symbol> {
        let mut symbols = self.symbols().iter();
        symbols.find(|it| it.tile() == tile && it.turns() == turns && !it.is_mirrored())
    }

    /// What may be wrong with the input although it loaded, each as a report with its place and
    /// hints.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let colored = false;
        let warnings = self.source.warnings.iter();
        warnings.map(move |warning| Diagnostic::render_all(&[warning.for_library()], 1, colored))
    }

    /// Begins a map, to be made one step at a time. `seed` is used whatever the `seed` option says.
    pub fn start(&self, seed: u64) -> Run {
        self.start_timed(seed, self.timer)
    }

    /// Begins a map whose time is kept by `timer`. A paused one runs only while the run works, and
    /// a running one also counts whatever is done between the steps.
    pub(crate) fn start_timed(&self, seed: u64, timer: Timer) -> Run {
        match self.source.settings.at {
            Some(corner) => Run::new(Assembly::new(self, corner, seed, timer)),
            None => Run::new(self.search_timed(seed, timer)),
        }
    }

    /// Begins the search for a whole map.
    pub(crate) fn search(&self, seed: u64) -> Search {
        self.search_timed(seed, self.timer)
    }

    fn search_timed(&self, seed: u64, timer: Timer) -> Search {
        Search::new(self, seed, timer, || Problem {
            opening: self.opening.clone(),
            ..self.problem(&self.pins)
        })
    }

    /// Makes a map: a whole one, unless the `steps` option stops it early. Within one version of
    /// this crate, the same seed gives the same map on every machine.
    ///
    /// # Errors
    /// If there is no solution, or the search gives up.
    pub fn generate(&self, seed: u64) -> Result<Map> {
        self.start(seed).finish()
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        &self.source.model
    }

    /// The furthest, in nodes along any axis, that one node has a say in another.
    pub(super) fn reach(&self) -> usize {
        let model = self.model();
        self.plan
            .reach
            .max(model.topology.reach(&model.rules.offsets))
    }

    /// An estimate of the memory that one run takes at most.
    pub(crate) fn bytes_needed(&self) -> usize {
        sizing::bytes_needed(&self.source, self.size())
    }

    /// The seed that the options ask for, or else a random one.
    pub(crate) fn seed(&self) -> u64 {
        self.source.settings.seed.unwrap_or_else(Self::random_seed)
    }

    pub(crate) fn random_seed() -> u64 {
        // The standard library keys each hasher from the system's randomness.
        RandomState::new().hash_one(0) % RANDOM_SEED_BOUND
    }

    #[inline]
    pub(crate) fn is_hole(&self, point: Point) -> bool {
        let template = self.source.template.as_ref();
        template.is_some_and(|template| template.cells[point] == Cell::Hole)
    }

    /// What `wave` still allows at `point`, which must lie in the map.
    #[inline]
    pub(super) fn candidates_in<'a>(&self, wave: &'a Wave, point: Point) -> Candidates<'a> {
        if self.is_hole(point) {
            return Candidates::Hole;
        }
        let Location { node, slot } = self.layout.locate(point);
        Candidates::of_domain(self.model(), wave.domain(node), slot)
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("size", &self.size())
            .field("symbols", &self.symbols().len())
            .finish_non_exhaustive()
    }
}

fn plane(source: &Source, cells: Grid) -> Result<Option<Arc<Plane>>> {
    let Some(corner) = source.settings.at else {
        return Ok(None);
    };
    let plane = Plane::new(source, cells)?;
    plane
        .check_place(corner, cells.size.height)
        .map_err(|error| error.at(source.given.span("at")))?;
    Ok(Some(Arc::new(plane)))
}

/// Which cells are holes, if any are.
fn holes(source: &Source) -> Option<Raster<bool>> {
    let cells = &source.template.as_ref()?.cells;
    if !cells.values.contains(&Cell::Hole) {
        return None;
    }
    Some(cells.map(|cell| cell == Cell::Hole))
}

fn plan(source: &Source, layout: Layout, windows: &Arc<Windows>, timer: Timer) -> Result<Plan> {
    let agreements = source
        .template
        .as_deref()
        .map(Template::agreements)
        .unwrap_or_default();
    // A planner has tables with an entry for each cell, which a plain run should not pay for.
    if source.rules.is_empty() && agreements.is_empty() {
        return Ok(Plan::default());
    }

    let cells = MapCells::new(layout, Arc::clone(windows));
    let mut planner = Planner::new(&source.model, &source.pictures, cells, timer);
    agreement::plan(&agreements, &mut planner)?;
    for active in source.rules.iter() {
        let name = active.option;
        let blame = |error: Error| error.about(format!("--{name}")).at(source.given.span(name));
        planner.kind = active.kind;
        active.rule.plan(&mut planner).map_err(blame)?;
    }
    Ok(planner.finish())
}

fn pins(source: &Source) -> Vec<Pin> {
    let Some(template) = &source.template else {
        return Vec::new();
    };
    let mut pins = Vec::new();
    for cell in template.cells.size.points() {
        if let Cell::Decided(choice) = template.cells[cell] {
            pins.push(Pin { cell, choice });
        }
    }
    pins
}
