//! A map in the making, as users of the library, the commands and the recorder see it.

use std::fmt;
use std::sync::Arc;

use super::candidates::Candidates;
use super::generator::Generator;
use super::map::{Map, Scene};
use super::process::Process;
use crate::error::Result;
use crate::grid::{Point, Size};
use crate::model::{Model, Symbol};

/// Where a run stands after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There are more steps to take.
    Running,
    /// The map is complete, or the `steps` option has stopped it.
    Finished,
}

/// A map in the making, from [`Generator::start`]. A clone carries on exactly as the original
/// would.
#[derive(Clone)]
pub struct Run {
    pub(crate) process: Box<dyn Process>,
}

impl Run {
    pub(crate) fn new(process: impl Process + 'static) -> Self {
        let process = Box::new(process);
        Self { process }
    }

    /// Collapses one cell, propagates the consequences, and repairs any contradiction. Does nothing
    /// once finished.
    ///
    /// # Errors
    /// If there is no solution, or the search gives up.
    pub fn step(&mut self) -> Result<Status> {
        let steps_before = self.steps();
        self.process.advance();
        // A round of improvement that finds nothing better is no step.
        while self.steps() == steps_before && self.process.is_running() {
            self.process.advance();
        }
        self.process.check_not_failed()?;
        if self.process.is_running() {
            Ok(Status::Running)
        } else {
            Ok(Status::Finished)
        }
    }

    /// Takes all the remaining steps.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn finish(mut self) -> Result<Map> {
        self.process.complete(&|_| true)?;
        Ok(self.map())
    }

    /// How many steps it has taken.
    pub fn steps(&self) -> u64 {
        self.process.steps()
    }

    /// How many contradictions it has met.
    pub fn contradictions(&self) -> u64 {
        self.process.contradictions()
    }

    /// The part of the map that is decided, from 0 to 1. A repair can lower it.
    pub fn progress(&self) -> f64 {
        self.process.done()
    }

    /// The points that the last step may have changed, each once. Redraw these to keep a picture up
    /// to date.
    pub fn changed(&self) -> impl Iterator<Item = Point> {
        self.process.changed()
    }

    /// What `point` may still become, each with its chance, likeliest first. Empty at a hole or
    /// outside the map.
    pub fn candidates(&self, point: Point) -> Vec<(&Symbol, f64)> {
        if !self.size().contains(point) {
            return Vec::new();
        }
        let model = self.model();
        let chances = self.candidates_at(point).chances(model);
        chances
            .into_iter()
            .map(|entry| (&model.symbols[usize::from(entry.symbol)], entry.chance))
            .collect()
    }

    /// The map as far as it is decided.
    pub fn map(&self) -> Map {
        self.process.map()
    }

    pub(crate) fn generator(&self) -> &Generator {
        self.process.generator()
    }

    /// A copy to look ahead with, which may use `part` of the time that is left.
    pub(crate) fn rehearsal(&self, part: f64) -> Self {
        let mut rehearsal = self.clone();
        rehearsal
            .process
            .set_timer(self.process.timer().share(part));
        rehearsal
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run")
            .field("seed", &self.process.seed())
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}

impl Scene for Run {
    fn model(&self) -> &Arc<Model> {
        self.process.model()
    }

    fn size(&self) -> Size {
        self.process.size()
    }

    #[inline]
    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        self.process.candidates_at(point)
    }
}
