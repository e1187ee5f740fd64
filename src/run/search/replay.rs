//! A search that is followed by the edits which were made to its map, for a recording of both.

use std::sync::Arc;

use super::remake::Retouch;
use super::whole_map::Search;
use crate::grid::{Point, Size};
use crate::model::Model;
use crate::run::candidates::Candidates;
use crate::run::explain::Failure;
use crate::run::map::Scene;
use crate::run::process::{AnyProcess, LastStep, Monitor, Process};
use crate::timer::Timer;

/// A process that runs `search` to its end, and then takes one step for each of `retouches`.
#[derive(Clone)]
pub struct Replay {
    search: Search,
    retouches: Vec<Arc<Retouch>>,
    applied_count: usize,
}

impl Replay {
    /// `retouches` must have been made, in this order, on the map that `search` will find.
    pub fn new(search: Search, retouches: Vec<Arc<Retouch>>) -> Self {
        Self {
            search,
            retouches,
            applied_count: 0,
        }
    }

    fn has_retouch_left(&self) -> bool {
        self.search.is_solved() && self.applied_count < self.retouches.len()
    }
}

impl Process for Replay {
    fn seed(&self) -> u64 {
        self.search.seed()
    }

    fn timer(&self) -> Timer {
        self.search.timer()
    }

    fn set_timer(&mut self, timer: Timer) {
        self.search.set_timer(timer);
    }

    fn steps(&self) -> u64 {
        self.search.steps() + self.applied_count as u64
    }

    fn contradictions(&self) -> u64 {
        self.search.contradictions()
    }

    fn done(&self) -> f64 {
        self.search.done()
    }

    fn is_running(&self) -> bool {
        self.search.is_running() || self.has_retouch_left()
    }

    fn advance(&mut self) {
        if !self.has_retouch_left() {
            return self.search.advance();
        }
        self.search.apply(&self.retouches[self.applied_count]);
        self.applied_count += 1;
    }

    fn proceed(&mut self, monitor: Monitor<'_>) {
        self.search.proceed(monitor);
        while self.has_retouch_left() {
            self.advance();
        }
    }

    fn changed(&self) -> Box<dyn Iterator<Item = Point> + Send + Sync + '_> {
        self.search.changed()
    }

    fn last_step(&self) -> LastStep {
        self.search.last_step()
    }

    fn has_failed(&self) -> bool {
        self.search.has_failed()
    }

    fn failure(&self) -> Option<Failure> {
        self.search.failure()
    }

    fn is_solved(&self) -> bool {
        self.search.is_solved() && !self.has_retouch_left()
    }

    fn boxed(&self) -> AnyProcess {
        Box::new(self.clone())
    }
}

impl Scene for Replay {
    fn model(&self) -> &Arc<Model> {
        self.search.model()
    }

    fn size(&self) -> Size {
        self.search.size()
    }

    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        self.search.candidates_at(point)
    }
}
