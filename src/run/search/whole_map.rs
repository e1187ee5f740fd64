//! The solver's search for one whole map, and the fallbacks that are tried when it has to restart.

use std::sync::Arc;

use super::growth::{Growth, Stage};
use crate::grid::{Point, Size};
use crate::model::Model;
use crate::run::candidates::Candidates;
use crate::run::explain::loose_ends::{self, LooseEnds};
use crate::run::explain::{Failure, Stopped, diagnose};
use crate::run::instance::Instance;
use crate::run::map::{Map, Scene};
use crate::run::process::{AnyProcess, LastStep, Monitor, Process};
use crate::solve::{Outcome, Problem, ShownWave, Solver, Wave};
use crate::timer::Timer;

/// The number of steps between two calls of a monitor, since a call can cost more than a step.
const STEPS_BETWEEN_MONITORING: usize = 32;

/// The share of the timer's grace period that a step may use to finish, if the timeout runs out
/// during the step.
const STEP_GRACE: f64 = 0.5;

/// The search for a map of one instance. A clone carries on exactly as the original would.
#[derive(Clone)]
pub struct Search {
    pub instance: Arc<Instance>,
    pub(in crate::run) solver: Solver,
    /// The seed that is reported to the user. The solver of a band or of a part of the plane runs
    /// on a different, derived seed.
    pub(in crate::run) seed: u64,
    timer: Timer,
    /// The proof that there is no solution, if it came from counting loose ends.
    loose_ends: Option<LooseEnds>,
    /// The state of growing a framed sample to the map's size. The result will guide the solver,
    /// which is paused meanwhile.
    growth: Option<Box<Growth>>,
    /// The fully propagated wave that is drawn while a search with lazy propagation is watched.
    shown: Option<ShownWave>,
}

impl Search {
    /// Begins the search for a whole map, with no other restrictions than the instance's own.
    pub fn whole(instance: &Arc<Instance>, seed: u64, timer: Timer) -> Self {
        Self::new(instance, seed, timer, || Problem {
            opening: instance.opening.clone(),
            ..instance.problem()
        })
    }

    /// Begins a search of the problem that the closure `problem` builds. Building it counts toward
    /// the timeout.
    pub(in crate::run) fn new(
        instance: &Arc<Instance>,
        seed: u64,
        mut timer: Timer,
        problem: impl FnOnce() -> Problem,
    ) -> Self {
        let solver = timer.time(|running| {
            let mut problem = problem();
            problem.timer = running.extended(STEP_GRACE);
            Solver::new(problem, seed)
        });
        Self {
            instance: Arc::clone(instance),
            solver,
            seed,
            timer,
            loose_ends: None,
            growth: None,
            shown: None,
        }
    }

    /// Returns the wave to draw, which may be propagated further than the solver's own.
    pub fn shown_wave(&self) -> &Wave {
        self.shown
            .as_ref()
            .map_or(self.solver.wave(), ShownWave::wave)
    }

    /// Returns the nodes of the shown wave which the last step may have changed.
    pub fn changed_nodes(&self) -> &[u32] {
        self.shown
            .as_ref()
            .map_or(self.solver.changed(), ShownWave::changed)
    }

    /// Drops the shown wave, which is needed only to draw the unfinished map. The next `advance`
    /// computes it again.
    pub fn stop_watching(&mut self) {
        self.shown = None;
    }

    /// Takes a step like `advance`, but does not keep the shown wave up to date.
    pub fn advance_unwatched(&mut self) {
        if !self.is_running() {
            self.solver.clear_step();
            return;
        }
        let spent_before = self.solver.spent_attempt_count();
        self.timer.time(|running| {
            let timer = running.extended(STEP_GRACE);
            self.solver.set_timer(timer);
            let Some(growth) = &mut self.growth else {
                return self.solver.advance();
            };
            self.solver.clear_step();
            match growth.advance(timer) {
                Stage::Growing => return,
                Stage::Grown(guide) => self.solver.follow(guide),
                Stage::Stuck => {}
            }
            self.growth = None;
        });
        if self.solver.spent_attempt_count() > spent_before {
            self.help_after_restart();
        }
        if self.timer.is_up() {
            self.solver.stop();
        }
    }

    /// Tries a fallback from outside the solver: proving failure by counting loose ends, or growing
    /// a framed sample. Each costs at least a pass over the map, so it is tried only after a
    /// restart.
    fn help_after_restart(&mut self) {
        if self.solver.outcome().is_some() {
            return;
        }
        let spent_count = self.solver.spent_attempt_count();
        if spent_count == 1 {
            self.look_for_loose_ends();
        }
        // Growing keeps some of the sample's layout, so it waits until two attempts have failed. It
        // knows nothing of rules, so with any it lets the sweep go first.
        let has_rules = self
            .instance
            .plan
            .constraints
            .iter()
            .any(|it| !it.constraint.is_preference());
        if spent_count == 2 + u32::from(has_rules) {
            let growth = Growth::new(self.model(), self.instance.layout.nodes, self.seed);
            self.growth = growth.map(Box::new);
        }
    }

    fn look_for_loose_ends(&mut self) {
        self.loose_ends = loose_ends::find(self.model(), self.solver.wave());
        if let Some(ends) = &self.loose_ends {
            self.solver.refute(ends.node);
        }
    }

    /// Returns the cell at which the search failed, if it has failed.
    pub fn failed_cell(&self) -> Option<Point> {
        let contradiction = match self.solver.outcome()? {
            Outcome::Solved => return None,
            Outcome::Impossible(contradiction) => contradiction,
            Outcome::GaveUp => self.solver.worst_contradiction()?,
        };
        Some(self.instance.layout.middle(contradiction.node))
    }

    /// Returns a new search for the same instance and seed, which starts from the first step.
    pub fn restarted(&self, timer: Timer) -> Self {
        Self::whole(&self.instance, self.seed, timer)
    }

    pub fn node_count(&self) -> usize {
        self.solver.wave().node_count()
    }

    pub fn undecided_count(&self) -> usize {
        self.solver.undecided_count()
    }

    /// Lists the pattern of each node that is decided.
    pub fn decided_patterns(&self) -> impl Iterator<Item = usize> {
        (0..self.node_count()).filter_map(|node| self.solver.wave().pattern(node))
    }

    /// Returns the size in bytes of the history of changes that the solver keeps for backtracking.
    pub fn history_bytes(&self) -> usize {
        self.solver.wave().history_bytes()
    }
}

impl Process for Search {
    fn boxed(&self) -> AnyProcess {
        Box::new(self.clone())
    }

    fn is_solved(&self) -> bool {
        self.solver.outcome() == Some(Outcome::Solved)
    }

    fn map(&self) -> Map {
        Map {
            model: Arc::clone(self.model()),
            cells: self.instance.cells_in(self.shown_wave()),
            seed: self.seed,
        }
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn timer(&self) -> Timer {
        self.timer
    }

    fn set_timer(&mut self, timer: Timer) {
        self.timer = timer;
    }

    fn steps(&self) -> u64 {
        self.solver.steps()
    }

    fn contradictions(&self) -> u64 {
        self.solver.contradictions()
    }

    fn done(&self) -> f64 {
        let undecided = self.solver.undecided_count() as f64;
        1.0 - undecided / self.solver.wave().node_count() as f64
    }

    fn is_running(&self) -> bool {
        let max_steps = self.instance.spec.settings.search.steps;
        self.solver.outcome().is_none() && max_steps.is_none_or(|max| self.steps() < max)
    }

    fn advance(&mut self) {
        if self.shown.is_none() && self.is_running() {
            self.shown = ShownWave::of(&self.solver);
        }
        let restarts_before = self.solver.restart_count();
        self.advance_unwatched();

        // A restart or a proof changes every node, so the shown wave must be worked out afresh.
        let has_restarted = self.solver.restart_count() > restarts_before;
        if has_restarted || matches!(self.solver.outcome(), Some(Outcome::Impossible(_))) {
            self.shown = None;
        }
        if let Some(shown) = &mut self.shown {
            shown.follow(&self.solver);
        }
    }

    fn proceed(&mut self, monitor: Monitor<'_>) {
        // Only a run that is meant to stop early will be drawn unfinished.
        let is_watched = self.instance.spec.settings.search.steps.is_some();
        if !is_watched {
            self.stop_watching();
        }
        while self.is_running() && monitor(self.progress()) {
            for _ in 0..STEPS_BETWEEN_MONITORING {
                if is_watched {
                    self.advance();
                } else {
                    self.advance_unwatched();
                }
            }
        }
    }

    fn changed(&self) -> Box<dyn Iterator<Item = Point> + Send + Sync + '_> {
        let layout = &self.instance.layout;
        let nodes = self.changed_nodes().iter();
        Box::new(nodes.flat_map(|&node| layout.cells_of(node as usize).points()))
    }

    fn last_step(&self) -> LastStep {
        let collapsed_node = self.solver.collapsed();
        LastStep {
            collapsed: collapsed_node.map(|node| self.instance.layout.middle(node)),
            took_back: self.solver.took_back(),
        }
    }

    fn has_failed(&self) -> bool {
        self.solver
            .outcome()
            .is_some_and(|outcome| outcome != Outcome::Solved)
    }

    fn failure(&self) -> Option<Failure> {
        let failure = diagnose(&Stopped {
            instance: &self.instance,
            solver: &self.solver,
            seed: self.seed,
            timer: self.timer,
            loose_ends: self.loose_ends.as_ref(),
        })?;
        Some(Failure::Search(Box::new(failure)))
    }
}

impl Scene for Search {
    fn model(&self) -> &Arc<Model> {
        self.instance.model()
    }

    fn size(&self) -> Size {
        self.instance.size()
    }

    #[inline]
    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        self.instance.candidates_in(self.shown_wave(), point)
    }
}
