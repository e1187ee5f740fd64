//! The solver's search for one whole map, with the remedies for one that is in trouble.

use std::sync::Arc;

use super::candidates::Candidates;
use super::generator::Generator;
use super::growth::{Growth, Stage};
use super::loose_ends::{self, LooseEnds};
use super::map::Scene;
use super::process::{LastStep, Monitor, Process};
use crate::error::{Diagnostic, Error};
use crate::grid::{Point, Size};
use crate::model::Model;
use crate::solve::{Outcome, Problem, ShownWave, Solver, Wave};
use crate::timer::Timer;

/// A monitor can cost more than a step, so it is asked only once in this many.
const STEPS_BETWEEN_MONITORING: usize = 32;

/// A step that is in hand when the time is up may use this much of the timer's grace.
const STEP_GRACE: f64 = 0.5;

/// A clone carries on exactly as the original would.
#[derive(Clone)]
pub struct Search {
    pub(crate) generator: Generator,
    pub(crate) solver: Solver,
    pub(crate) seed: u64,
    pub(crate) timer: Timer,
    /// Why there is no solution, if it was not the solver that proved it.
    pub(super) loose_ends: Option<LooseEnds>,
    /// While there is one, the solver waits for it.
    growth: Option<Box<Growth>>,
    /// While a lazy search is watched.
    fog: Option<ShownWave>,
}

impl Search {
    pub(super) fn new(
        generator: &Generator,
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
            generator: generator.clone(),
            solver,
            seed,
            timer,
            loose_ends: None,
            growth: None,
            fog: None,
        }
    }

    /// The wave as it is drawn.
    pub(crate) fn shown_wave(&self) -> &Wave {
        self.fog
            .as_ref()
            .map_or(self.solver.wave(), ShownWave::wave)
    }

    /// The nodes of that wave which the last step may have changed.
    pub(crate) fn changed_nodes(&self) -> &[u32] {
        self.fog
            .as_ref()
            .map_or(self.solver.changed(), ShownWave::changed)
    }

    /// Drops what is kept only to draw the run unfinished. The next `advance` works it out again.
    pub(crate) fn stop_watching(&mut self) {
        self.fog = None;
    }

    /// As `advance`, for a run that is not watched.
    pub(crate) fn advance_unwatched(&mut self) {
        if !self.is_running() {
            self.solver.clear_step();
            return;
        }
        let restarts_before = self.solver.restart_count();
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
        if self.solver.restart_count() > restarts_before {
            self.help_after_restart();
        }
        if self.timer.is_up() {
            self.solver.stop();
        }
    }

    /// Each remedy costs a pass over the map or more, which only a search in trouble is made to
    /// pay.
    fn help_after_restart(&mut self) {
        if self.solver.outcome().is_some() {
            return;
        }
        match self.solver.restart_count() {
            1 => self.look_for_loose_ends(),
            // Growing keeps some of the sample's layout, so it waits until two attempts have
            // failed.
            2 => {
                let growth = Growth::new(self.model(), self.generator.layout.nodes, self.seed);
                self.growth = growth.map(Box::new);
            }
            _ => {}
        }
    }

    fn look_for_loose_ends(&mut self) {
        self.loose_ends = loose_ends::find(self.model(), self.solver.wave());
        if let Some(ends) = &self.loose_ends {
            self.solver.refute(ends.node);
        }
    }

    /// The cell at which the run failed, if it has.
    pub(crate) fn failed_cell(&self) -> Option<Point> {
        let contradiction = match self.solver.outcome()? {
            Outcome::Solved => return None,
            Outcome::Impossible(contradiction) => contradiction,
            Outcome::GaveUp => self.solver.worst_contradiction()?,
        };
        Some(self.generator.layout.middle(contradiction.node))
    }

    /// Where `node` lies in the map, as messages write it.
    pub(super) fn describe(&self, node: usize) -> String {
        self.size().describe(self.generator.layout.middle(node))
    }

    pub(crate) fn is_solved(&self) -> bool {
        self.solver.outcome() == Some(Outcome::Solved)
    }
}

impl Process for Search {
    fn generator(&self) -> &Generator {
        &self.generator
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
        let max_steps = self.generator.source.settings.search.steps;
        self.solver.outcome().is_none() && max_steps.is_none_or(|max| self.steps() < max)
    }

    fn advance(&mut self) {
        if self.fog.is_none() && self.is_running() {
            self.fog = ShownWave::of(&self.solver);
        }
        let restarts_before = self.solver.restart_count();
        self.advance_unwatched();

        // After either of these every node counts as changed.
        let has_restarted = self.solver.restart_count() > restarts_before;
        if has_restarted || matches!(self.solver.outcome(), Some(Outcome::Impossible(_))) {
            self.fog = None;
        }
        if let Some(fog) = &mut self.fog {
            fog.follow(&self.solver);
        }
    }

    fn proceed(&mut self, monitor: Monitor<'_>) {
        // Only a run that is meant to stop early will be drawn unfinished.
        let is_watched = self.generator.source.settings.search.steps.is_some();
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
        let layout = &self.generator.layout;
        let nodes = self.changed_nodes().iter();
        Box::new(nodes.flat_map(|&node| layout.cells_of(node as usize).points()))
    }

    fn last_step(&self) -> LastStep {
        let collapsed_node = self.solver.collapsed();
        LastStep {
            collapsed: collapsed_node.map(|node| self.generator.layout.middle(node)),
            took_back: self.solver.took_back(),
        }
    }

    fn has_failed(&self) -> bool {
        self.solver
            .outcome()
            .is_some_and(|outcome| outcome != Outcome::Solved)
    }

    fn failure(&self) -> Option<Error> {
        let error = match self.solver.outcome()? {
            Outcome::Solved => return None,
            Outcome::Impossible(contradiction) => super::explain::no_solution(self, contradiction),
            Outcome::GaveUp => super::explain::gave_up(self),
        };
        Some(error.with_warnings(&self.generator.source.warnings))
    }

    fn dullness_warning(&self) -> Option<Diagnostic> {
        super::dullness::warning(self)
    }
}

impl Scene for Search {
    fn model(&self) -> &Arc<Model> {
        self.generator.model()
    }

    fn size(&self) -> Size {
        self.generator.size()
    }

    #[inline]
    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        self.generator.candidates_in(self.shown_wave(), point)
    }
}
