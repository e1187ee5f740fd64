//! What every way of making a map step by step has in common.

use std::sync::Arc;

use super::generator::Generator;
use super::map::{Map, Scene};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Point, Raster};
use crate::timer::Timer;

/// How far some long work has got.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub steps: u64,
    /// From 0 to 1.
    pub done: f64,
}

/// Called now and then during long work. The work stops early if it returns false.
pub type Monitor<'a> = &'a (dyn Fn(Progress) -> bool + Sync);

#[derive(Clone, Copy, Debug, Default)]
pub struct LastStep {
    /// The cell that it chose to collapse.
    pub collapsed: Option<Point>,
    /// Whether it failed or took decided cells back.
    pub took_back: bool,
}

/// A map in the making. A clone carries on exactly as the original would.
pub trait Process: Scene + dyn_clone::DynClone + Send + Sync {
    fn generator(&self) -> &Generator;

    fn seed(&self) -> u64;

    fn timer(&self) -> Timer;

    fn set_timer(&mut self, timer: Timer);

    fn steps(&self) -> u64;

    fn contradictions(&self) -> u64;

    /// The part of the work that is done, from 0 to 1.
    fn done(&self) -> f64;

    fn is_running(&self) -> bool;

    /// Does a small piece of work: a step, or something that may come to nothing, such as a round
    /// of improvement.
    fn advance(&mut self);

    /// Goes to the end, or until `monitor` stops it, by the quickest way.
    fn proceed(&mut self, monitor: Monitor<'_>);

    /// As `proceed`, and `steps` is then what it would be after as much `advance`.
    fn proceed_counting(&mut self, monitor: Monitor<'_>) {
        self.proceed(monitor);
    }

    /// The cells that the last `advance` may have changed, each once.
    fn changed(&self) -> Box<dyn Iterator<Item = Point> + Send + Sync + '_>;

    fn last_step(&self) -> LastStep;

    fn has_failed(&self) -> bool;

    /// Why there is no map, if it has failed. Working that out can take further searches.
    fn failure(&self) -> Option<Error>;

    /// A warning if it has finished a dull map.
    fn dullness_warning(&self) -> Option<Diagnostic> {
        None
    }

    fn progress(&self) -> Progress {
        Progress {
            steps: self.steps(),
            done: self.done(),
        }
    }

    fn check_not_failed(&self) -> Result<()> {
        self.failure().map_or(Ok(()), Err)
    }

    /// As `proceed`, and explains a failure.
    fn complete(&mut self, monitor: Monitor<'_>) -> Result<()> {
        self.proceed(monitor);
        self.check_not_failed()
    }

    /// The map as far as it is decided.
    fn map(&self) -> Map {
        let model = self.model();
        Map {
            model: Arc::clone(model),
            cells: Raster::from_fn(self.size(), |point| self.candidates_at(point).cell(model)),
            seed: self.seed(),
        }
    }
}

dyn_clone::clone_trait_object!(Process);
