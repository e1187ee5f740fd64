//! A map in the making, as a user of the library sees it.

use std::fmt;
use std::io::{BufWriter, Write};
use std::sync::Arc;

use crate::error::{ErrorKind, Result};
use crate::grid::Point;
use crate::model::Symbol;
use crate::record::{Recording, gif};
use crate::run::{AnyProcess, Map};
use crate::spec::Spec;

/// Where a run stands after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There are more steps to take.
    Running,
    /// The map is complete, or the `steps` option has stopped it.
    Finished,
}

/// A map in the making, from [`Generator::start`](crate::Generator::start). A clone carries on exactly as the original
/// would.
#[derive(Clone)]
pub struct Run {
    pub(super) process: AnyProcess,
    spec: Arc<Spec>,
}

impl Run {
    pub(super) fn new(process: AnyProcess, spec: &Arc<Spec>) -> Self {
        let spec = Arc::clone(spec);
        Self { process, spec }
    }

    /// Collapses one cell, propagates the consequences, and repairs any contradiction. Does nothing
    /// once finished.
    ///
    /// # Errors
    /// Fails if there is no solution, or if the search gives up.
    pub fn step(&mut self) -> Result<Status> {
        let steps_before = self.steps();
        self.process.advance();
        // A round of improvement that finds nothing better is no step.
        while self.steps() == steps_before && self.process.is_running() {
            self.process.advance();
        }
        self.process
            .check_not_failed()
            .map_err(|it| self.spec.explain(it))?;
        if self.process.is_running() {
            Ok(Status::Running)
        } else {
            Ok(Status::Finished)
        }
    }

    /// Takes all the remaining steps.
    ///
    /// # Errors
    /// Fails if there is no solution, or if the search gives up.
    pub fn finish(mut self) -> Result<Map> {
        let completed = self.process.complete(&|_| true);
        completed.map_err(|it| self.spec.explain(it))?;
        Ok(self.map())
    }

    /// Returns how many steps the run has taken.
    pub fn steps(&self) -> u64 {
        self.process.steps()
    }

    /// Returns how many contradictions the run has met.
    pub fn contradictions(&self) -> u64 {
        self.process.contradictions()
    }

    /// Returns the share of the map that is decided, from 0 to 1. A repair can lower it.
    pub fn progress(&self) -> f64 {
        self.process.done()
    }

    /// Lists the points that the last step may have changed, each once. Redraw these to keep a picture up
    /// to date.
    pub fn changed(&self) -> impl Iterator<Item = Point> {
        self.process.changed()
    }

    /// Lists what `point` may still become, each with its chance, likeliest first. The list is empty
    /// at a hole and outside the map.
    pub fn candidates(&self, point: Point) -> Vec<(&Symbol, f64)> {
        if !self.process.size().contains(point) {
            return Vec::new();
        }
        let model = self.process.model();
        let chances = self.process.candidates_at(point).chances(model);
        chances
            .into_iter()
            .map(|entry| (&model.symbols[usize::from(entry.symbol)], entry.chance))
            .collect()
    }

    /// Returns the map as far as it is decided.
    pub fn map(&self) -> Map {
        self.process.map()
    }

    /// Takes all the remaining steps, and writes a looping GIF with a frame for each, as
    /// `wavefold record` does. Every pixel is enlarged `scale` times.
    ///
    /// # Errors
    /// Fails if the search or the writing fails, or if the picture is too large for a GIF. What was
    /// written is then of no use.
    pub fn record_gif(&mut self, scale: usize, out: impl Write) -> Result<()> {
        let recording = Recording {
            scale: scale.max(1),
            ..Recording::new(self.process.model(), self.process.size())
        };
        let never_stop = |_| true;
        let mut out = BufWriter::new(out);
        let written = gif::write(&mut self.process, &recording, &never_stop, &mut out);
        written.map_err(|error| match error.kind() {
            ErrorKind::Input => error,
            _ => self.spec.explain(error),
        })?;
        Ok(out.flush()?)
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
