//! One map in the making.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::generator::Generator;
use super::map::{Candidates, Map, Scene};
use crate::error::{Error, Result};
use crate::grid::{Location, Point, Raster, Size};
use crate::model::{Model, Symbol};
use crate::solve::{Origin, Outcome, Solver, Wave, bits};

/// Where a run stands after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There are more steps to take.
    Running,
    /// The map is complete, or the `steps` option has stopped it.
    Finished,
}

/// Called now and then during long work. The work stops early if it returns false.
pub type Monitor<'a> = &'a (dyn Fn(&Run) -> bool + Sync);

/// A map in the making, from [`Generator::start`]. A clone carries on exactly as the original would.
#[derive(Clone)]
pub struct Run {
    pub(crate) generator: Generator,
    pub(crate) solver: Solver,
    pub(crate) seed: u64,
    /// The time spent in steps. Kept only if there is a timeout.
    spent: Duration,
}

impl Run {
    pub(super) fn new(generator: Generator, solver: Solver, seed: u64) -> Self {
        Self {
            generator,
            solver,
            seed,
            spent: Duration::ZERO,
        }
    }

    /// Collapses one cell, propagates the consequences, and repairs any contradiction. Does nothing once finished.
    ///
    /// # Errors
    /// If there is no solution, or the search gives up.
    pub fn step(&mut self) -> Result<Status> {
        let steps = self.steps();
        loop {
            self.advance();
            if self.steps() > steps || !self.is_running() {
                return self.failure().map_or(
                    Ok(if self.is_running() {
                        Status::Running
                    } else {
                        Status::Finished
                    }),
                    Err,
                );
            }
        }
    }

    /// Takes all the remaining steps.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn finish(mut self) -> Result<Map> {
        self.complete(&|_| true).map(|()| self.map())
    }

    /// How many steps it has taken.
    pub fn steps(&self) -> u64 {
        self.solver.steps()
    }

    /// How many contradictions it has met.
    pub fn contradictions(&self) -> u64 {
        self.solver.contradictions()
    }

    /// The part of the map that is decided, from 0 to 1. A repair can lower it.
    pub fn progress(&self) -> f64 {
        1.0 - self.solver.undecided_count() as f64 / self.solver.wave().node_count() as f64
    }

    /// The points that the last step may have changed, each once. Redraw these to keep a picture up to date.
    pub fn changed(&self) -> impl Iterator<Item = Point> {
        self.solver
            .changed()
            .iter()
            .flat_map(|&cell| self.generator.layout.cells_of(cell as usize).points())
    }

    /// What `point` may still become, each with its chance, likeliest first. Empty at a hole or outside the map.
    pub fn candidates(&self, point: Point) -> Vec<(&Symbol, f64)> {
        let site = if self.size().contains(point) {
            self.candidates_at(point)
        } else {
            Candidates::Hole
        };
        site.chances(self.model())
            .into_iter()
            .map(|(symbol, chance)| (&self.model().symbols[symbol as usize], chance))
            .collect()
    }

    /// The map as far as it is decided.
    pub fn map(&self) -> Map {
        let model = Arc::clone(self.model());
        Map {
            cells: Raster::from_fn(self.size(), |point| self.candidates_at(point).cell(&model)),
            model,
            seed: self.seed,
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.solver.outcome().is_none()
            && self
                .generator
                .source
                .settings
                .steps
                .is_none_or(|most| self.steps() < most)
    }

    /// Does a small piece of work: a step, or a round of improvement that may come to nothing.
    pub(crate) fn advance(&mut self) {
        if !self.is_running() {
            return self.solver.clear_step();
        }
        let Some(timeout) = self.generator.source.settings.timeout else {
            return self.solver.advance();
        };
        let start = Instant::now();
        self.solver.advance();
        self.spent += start.elapsed();
        if self.spent >= timeout {
            self.solver.stop();
        }
    }

    /// Runs to the end, or until `monitor` stops it.
    pub(crate) fn complete(&mut self, monitor: Monitor<'_>) -> Result<()> {
        while self.is_running() && monitor(self) {
            (0..32).for_each(|_| self.advance());
        }
        self.failure().map_or(Ok(()), Err)
    }

    /// Why there is no map, if the run has failed.
    pub(crate) fn failure(&self) -> Option<Error> {
        let error = match self.solver.outcome()? {
            Outcome::Solved => return None,
            Outcome::Impossible(contradiction) => self.explain_impossible(contradiction),
            Outcome::GaveUp => self.explain_giving_up(),
        };
        Some(error.with(&self.generator.source.warnings))
    }

    /// The site at which the run failed, if it has.
    pub(crate) fn trouble_spot(&self) -> Option<Point> {
        let contradiction = match self.solver.outcome()? {
            Outcome::Solved => None,
            Outcome::Impossible(contradiction) => Some(contradiction),
            Outcome::GaveUp => self.solver.worst_contradiction(),
        };
        Some(self.generator.layout.middle(contradiction?.node))
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run")
            .field("seed", &self.seed)
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}

impl Scene for Run {
    fn model(&self) -> &Arc<Model> {
        self.generator.model()
    }

    fn size(&self) -> Size {
        self.generator.size()
    }

    #[inline]
    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        self.generator.candidates_at(self.solver.wave(), point)
    }
}

impl Generator {
    /// What `wave` holds at `point`.
    #[inline]
    pub(super) fn candidates_at<'a>(&self, wave: &'a Wave, point: Point) -> Candidates<'a> {
        if self.is_hole(point) {
            return Candidates::Hole;
        }
        let Location { node: cell, slot } = self.layout.locate(point);
        let domain = wave.domain(cell);
        bits::single(domain).map_or(Candidates::Several { domain, slot }, |pattern| {
            Candidates::One(self.model().pattern(pattern)[slot])
        })
    }

    /// A finished run with the given pattern in each cell, if those obey every rule.
    pub(crate) fn adopt(&self, answer: &[(Point, usize)]) -> Result<Run> {
        let (rules, cells) = (&self.model().rules, self.layout.nodes.size);
        let mismatch = |fault: String| {
            Error::new(format!("the answer does not fit this problem: {fault}"))
                .hint("give `generate` the same input and options as `export`")
        };
        let mut problem = self.problem(&self.plan.pins);
        let mut counts = vec![0; cells.count()];
        problem
            .restrictions
            .holes()
            .for_each(|hole| counts[hole] = 1);
        let singles: Vec<Arc<[u64]>> = (0..rules.pattern_count())
            .map(|pattern| bits::collect(rules.words, [pattern]).into())
            .collect();
        for &(point, pattern) in answer {
            let set = singles.get(pattern).filter(|_| cells.contains(point));
            let set = set.ok_or_else(|| {
                mismatch(format!(
                    "there is no pattern {pattern} or no cell {}",
                    cells.describe(point)
                ))
            })?;
            problem
                .restrictions
                .restrict(cells.index(point), set, Origin::Pin);
            counts[cells.index(point)] += 1;
        }
        if let Some(cell) = counts.iter().position(|&count| count != 1) {
            return Err(mismatch(format!(
                "the cell {} has {} patterns",
                cells.describe(cells.point(cell)),
                counts[cell]
            )));
        }
        problem.rounds = crate::solve::Rounds::NONE;
        let run = Run::new(
            self.clone(),
            Solver::new(problem, 0),
            self.source.settings.seed.unwrap_or(0),
        );
        match run.trouble_spot() {
            Some(point) => Err(mismatch(format!(
                "it breaks a rule at {}",
                self.size().describe(point)
            ))),
            None => Ok(run),
        }
    }
}
