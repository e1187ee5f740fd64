//! A loaded input, ready to make maps.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use super::bands::Bands;
use super::custom::{Constraint, Custom};
use super::run::Run;
use super::world::World;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::Size;
use crate::input::Source;
use crate::model::{Model, Symbol, Template};
use crate::parallel;
use crate::run::{self, AnyProcess, Assembly, BandMaker, Failure, Instance, Map};
use crate::run::{Mode, ModeRequest, Plane, Process, Search, dullness};
use crate::spec::Spec;
use crate::timer::Timer;

/// The upper bound on a seed that is chosen at random. It keeps the seed short enough to read out.
const RANDOM_SEED_BOUND: u64 = 1_000_000_000;

/// A sample or tileset with its options, from which any number of maps can be made.
///
/// Loading does the slow work once. Clones share it, and may be used on any thread.
#[derive(Clone)]
pub struct Generator {
    pub(crate) source: Arc<Source>,
    pub(crate) mode: Mode,
    /// The timer for `--timeout`, paused at the time that loading took. Each map goes on from there.
    pub(crate) timer: Timer,
    /// The constraints that the user of the library has added.
    pub(super) custom: Vec<Arc<dyn Constraint>>,
    /// How many threads make one rectangle of the plane.
    pub(crate) threads: usize,
}

impl Generator {
    /// Adds a rule of your own that every map must obey.
    #[must_use]
    pub fn with_constraint(self, constraint: impl Constraint + 'static) -> Self {
        self.with_shared_constraint(Arc::new(constraint))
    }

    /// Returns the size of the maps that it makes.
    pub fn size(&self) -> Size {
        self.mode.cells().size
    }

    /// Lists everything that a cell of its maps can be.
    pub fn symbols(&self) -> &[Symbol] {
        &self.model().symbols
    }

    /// Finds the symbol for the tile called `tile`, turned `turns` times to the left and not
    /// mirrored. There is none for an orientation that looks and fits just like an earlier one.
    /// For a tile that covers several cells, this is the symbol of its top left cell.
    pub fn symbol(&self, tile: &str, turns: u8) -> Option<&Symbol> {
        let mut symbols = self.symbols().iter();
        symbols.find(|it| it.tile() == tile && it.turns() == turns && !it.is_mirrored())
    }

    /// Lists what may be wrong with the input although it loaded. Each warning is a full report,
    /// with its place in the file and its hints.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let colored = false;
        let warnings = self.spec().warnings.iter();
        warnings.map(move |warning| Diagnostic::render_all(&[warning.for_library()], 1, colored))
    }

    /// Begins a map, to be made one step at a time. `seed` is used whatever the `seed` option says.
    pub fn start(&self, seed: u64) -> Run {
        Run::new(self.process(seed, self.timer), self.spec())
    }

    /// Makes a map, which is complete unless the `steps` option stops it early. Within one version
    /// of this crate, the same seed gives the same map on every machine.
    ///
    /// # Errors
    /// Fails if there is no solution, or if the search gives up.
    pub fn generate(&self, seed: u64) -> Result<Map> {
        self.start(seed).finish()
    }

    /// Begins a map that has the width of [`size`](Self::size), and no bottom.
    ///
    /// # Errors
    /// Fails if an option, a pin or a constraint applies to a whole map, or if the input has three
    /// dimensions.
    pub fn endless(&self, seed: u64) -> Result<Bands> {
        self.check_unbounded("an endless map")?;
        let has_template = self.template().is_some();
        let endless = run::Endless::of_size(self.spec(), self.size(), has_template, self.timer)?;
        let maker = BandMaker::new(Arc::new(endless), seed, self.timer);
        Ok(Bands::new(maker, self.spec()))
    }

    /// Returns the unbounded plane that `seed` gives. If the `ground` option is on, the plane runs
    /// only left and right, and has the height of [`size`](Self::size). A plane of voxels has that
    /// size's depth.
    ///
    /// # Errors
    /// Fails if an option, a pin or a constraint applies to a whole map, if the input can fill no
    /// plane, or if the search for one gives up.
    pub fn world(&self, seed: u64) -> Result<World> {
        let world = self.find_world(seed, self.timer.resumed());
        world.map(World::new).map_err(|it| self.spec().explain(it))
    }
}

/// What the commands and the live view use.
impl Generator {
    pub(crate) fn new(source: Arc<Source>, request: ModeRequest) -> Result<Self> {
        let timer = source.timer.resumed();
        let mode = Mode::new(&source.spec, source.template.clone(), request, timer)?;
        Ok(Self {
            source,
            mode,
            timer: timer.paused(),
            custom: Vec::new(),
            threads: parallel::core_count(),
        })
    }

    /// Returns a generator for maps of `size` that complete `template`, which must have that size.
    /// The size and the template that the options name no longer count.
    pub(crate) fn with_extent(&self, size: Size, template: Option<Template>) -> Result<Self> {
        let timer = self.source.timer.resumed();
        let mut generator = Self {
            source: Arc::clone(&self.source),
            mode: Mode::of_size(self.spec(), size, template.map(Arc::new), timer)?,
            timer: timer.paused(),
            custom: Vec::new(),
            threads: self.threads,
        };
        for constraint in &self.custom {
            generator = generator.with_shared_constraint(Arc::clone(constraint));
        }
        Ok(generator)
    }

    fn with_shared_constraint(mut self, constraint: Arc<dyn Constraint>) -> Self {
        if let Mode::Finite(instance) = &mut self.mode {
            let custom = Custom::new(&constraint, instance);
            Arc::make_mut(instance).custom.push(Box::new(custom));
        }
        self.custom.push(constraint);
        self
    }

    pub(crate) fn spec(&self) -> &Arc<Spec> {
        &self.source.spec
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        &self.spec().model
    }

    /// Returns the template that its maps complete, whether it came from an option or from pins.
    pub(crate) fn template(&self) -> Option<&Template> {
        self.mode.finite()?.template.as_deref()
    }

    /// Begins a map whose time is kept by `timer`. A paused timer runs only while the process works,
    /// and a running one also counts whatever is done between the steps. An endless map cannot be
    /// made step by step, so it gives a map of the size of its window.
    pub(crate) fn process(&self, seed: u64, mut timer: Timer) -> AnyProcess {
        let whole = |instance: &Arc<Instance>| Box::new(Search::whole(instance, seed, timer));
        match &self.mode {
            Mode::Finite(instance) => whole(instance),
            Mode::Endless(endless) => whole(&endless.window),
            Mode::Plane { plane, corner } => {
                let world = timer.time(|running| {
                    run::check_rectangle(self.size())?;
                    self.find_world(seed, running)
                });
                Box::new(Assembly::new(plane, world, *corner, seed, timer))
            }
        }
    }

    pub(crate) fn find_world(&self, seed: u64, timer: Timer) -> Result<run::World, Failure> {
        self.check_unbounded("the plane")?;
        let plane = match &self.mode {
            Mode::Plane { plane, .. } => Arc::clone(plane),
            Mode::Finite(instance) => Arc::new(Plane::instead_of(instance)?),
            Mode::Endless(endless) => Arc::new(Plane::instead_of(&endless.window)?),
        };
        Ok(run::World::find(plane, seed, timer)?.with_threads(self.threads))
    }

    /// Fails if the user of the library has added pins or constraints, which need a map with ends.
    /// `what` names the kind of map that has none.
    fn check_unbounded(&self, what: &str) -> Result<()> {
        let added = if !self.custom.is_empty() {
            "a custom constraint"
        } else if self.template().is_some() && self.source.template.is_none() {
            "a set of pins"
        } else {
            return Ok(());
        };
        Err(Error::new(format!(
            "{added} applies to a whole map, and {what} has no end"
        )))
    }

    /// Returns a warning if `run`, which this generator began, has finished a dull map.
    pub(crate) fn dullness_of(&self, run: &dyn Process) -> Option<Diagnostic> {
        dullness::warning(self.mode.finite()?, run, self.timer)
    }

    /// Returns the warning about dullness that its maps are likely to get, after a small trial.
    pub(crate) fn likely_dullness(&self) -> Option<Diagnostic> {
        dullness::likely_warning(self.spec(), self.timer)
    }

    /// Returns the seed that the options ask for, or else a random one.
    pub(crate) fn seed(&self) -> u64 {
        self.spec().settings.seed.unwrap_or_else(Self::random_seed)
    }

    pub(crate) fn random_seed() -> u64 {
        // The standard library keys each hasher from the system's randomness.
        RandomState::new().hash_one(0) % RANDOM_SEED_BOUND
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
