//! The `Process` trait, which is the common interface of everything that makes a map step by step.

use std::sync::Arc;

use super::explain::Failure;
use super::map::{Map, Scene};
use crate::grid::{Point, Raster};
use crate::timer::Timer;

/// A progress report from a long task, which is passed to a `Monitor`.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub steps: u64,
    /// The share of the work that is done, from 0 to 1.
    pub done: f64,
}

/// A function that is called now and then during long work. The work stops early if it returns
/// false.
pub type Monitor<'a> = &'a (dyn Fn(Progress) -> bool + Sync);

/// What the latest step did, for the marks that the view and recordings draw.
#[derive(Clone, Copy, Debug, Default)]
pub struct LastStep {
    /// The cell that the step chose to collapse.
    pub collapsed: Option<Point>,
    /// Whether the step failed or took decided cells back.
    pub took_back: bool,
}

/// A map that is being generated step by step. A clone carries on exactly as the original would.
pub trait Process: Scene + Send + Sync {
    fn seed(&self) -> u64;

    fn timer(&self) -> Timer;

    fn set_timer(&mut self, timer: Timer);

    fn steps(&self) -> u64;

    fn contradictions(&self) -> u64;

    /// Returns the share of the work that is done, from 0 to 1.
    fn done(&self) -> f64;

    fn is_running(&self) -> bool;

    /// Does a small amount of work. That is a step, or else something that may change nothing, such
    /// as a round of improvement.
    fn advance(&mut self);

    /// Runs the process to its end in the quickest way, or until `monitor` stops it.
    fn proceed(&mut self, monitor: Monitor<'_>);

    /// Runs the process to its end like `proceed`, but counts exactly the steps that repeated calls
    /// of `advance` would. The two differ on the plane, where `proceed` takes a quicker way.
    fn proceed_counting(&mut self, monitor: Monitor<'_>) {
        self.proceed(monitor);
    }

    /// Lists the cells that the last `advance` may have changed, each once.
    fn changed(&self) -> Box<dyn Iterator<Item = Point> + Send + Sync + '_>;

    fn last_step(&self) -> LastStep;

    fn has_failed(&self) -> bool;

    /// Returns why there is no map, if the process has failed. Working that out can take further
    /// searches.
    fn failure(&self) -> Option<Failure>;

    /// Whether every cell is decided, and nothing is left to do.
    fn is_solved(&self) -> bool;

    /// Returns a copy of the process that can be run ahead to see how it will end. The copy may use
    /// `share` of the time that is left.
    fn rehearsal(&self, share: f64) -> AnyProcess {
        let mut rehearsal = self.boxed();
        rehearsal.set_timer(self.timer().share(share));
        rehearsal
    }

    /// Returns a copy of the process, whatever its type.
    fn boxed(&self) -> AnyProcess;

    fn progress(&self) -> Progress {
        Progress {
            steps: self.steps(),
            done: self.done(),
        }
    }

    fn check_not_failed(&self) -> Result<(), Failure> {
        self.failure().map_or(Ok(()), Err)
    }

    /// Runs the process to its end like `proceed`, and returns the failure if there is one.
    fn complete(&mut self, monitor: Monitor<'_>) -> Result<(), Failure> {
        self.proceed(monitor);
        self.check_not_failed()
    }

    /// Returns the map as far as it is decided.
    fn map(&self) -> Map {
        let model = self.model();
        Map {
            model: Arc::clone(model),
            cells: Raster::from_fn(self.size(), |point| self.candidates_at(point).cell(model)),
            seed: self.seed(),
        }
    }
}

/// A boxed process that generates either a finite map or a rectangle of the plane, for code that
/// handles both.
pub type AnyProcess = Box<dyn Process>;

impl Clone for AnyProcess {
    fn clone(&self) -> Self {
        self.boxed()
    }
}
