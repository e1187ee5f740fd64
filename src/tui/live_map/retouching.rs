//! Edits a finished live map in place. Such an edit, a *retouch*, solves a small area again and
//! keeps the rest of the map.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::LiveMap;
use super::generation::Generation;
use crate::grid::{Point, Region};
use crate::model::Template;
use crate::run::{Process, Remake, Search};
use crate::timer::Timer;
use crate::tui::state::Pins;

/// The longest that a retouch may take, since the view answers no keys meanwhile.
const MAX_TIME: Duration = Duration::from_millis(300);

impl LiveMap {
    /// Returns whether the map is finished, so that an edit can change it in place without
    /// restarting the run.
    pub fn can_be_retouched(&self) -> bool {
        self.run().is_some_and(Search::is_solved) && !self.is_seeking()
    }

    /// Solves `region` again so that it obeys `pins`, and returns whether that worked. On success
    /// the map adopts `pins`, which may differ from its current pins only inside `region`. If
    /// `must_change` is set, a result with the same cells as before counts as a failure.
    pub fn retouch(&mut self, mut pins: Pins, region: Region, must_change: bool) -> bool {
        let Generation::Finite(timeline) = &mut self.generation else {
            return false;
        };
        let symbols = self.generator.symbols().iter().map(|symbol| symbol.name());
        let by_name: FxHashMap<&str, u16> = symbols.zip(0..).collect();
        let slack = self
            .slack
            .get_or_insert_with(|| match self.unpinned.mode.finite() {
                Some(unpinned) if pins.fixes_start() => {
                    Search::whole(unpinned, self.seed, self.unpinned.timer).slack()
                }
                _ => timeline.run().slack(),
            });
        let remake = Remake {
            region,
            pin_at: &|cell: Point| by_name.get(pins.name_at(cell)?).copied(),
            slack,
            must_change,
            timer: Timer::start(Some(MAX_TIME)),
        };

        let run = timeline.run_to_retouch();
        let Some(retouch) = run.remake(&remake) else {
            return false;
        };
        self.painter.paint_last_step(run);
        let retouch = Arc::new(retouch);
        self.retouches.push(Arc::clone(&retouch));
        pins.add_retouch(retouch);
        self.request.pins = pins;
        true
    }

    /// Replaces the map's pins and retouches without restarting the run. `pins` must give the run
    /// the same starting cells as the current pins do.
    pub fn set_pins(&mut self, pins: Pins) {
        self.request.pins = pins;
        self.follow_retouches();
    }

    /// Applies or reverts retouches until a finished run has exactly the retouches that the request
    /// lists.
    pub(super) fn follow_retouches(&mut self) {
        let Generation::Finite(timeline) = &mut self.generation else {
            return;
        };
        if !timeline.run().is_solved() {
            return;
        }
        let wanted = self.request.pins.retouches();
        let pairs = self.retouches.iter().zip(wanted);
        let shared_count = pairs.take_while(|(a, b)| Arc::ptr_eq(a, b)).count();

        let run = timeline.run_to_retouch();
        for retouch in self.retouches.drain(shared_count..).rev() {
            run.revert(&retouch);
            self.painter.paint_last_step(run);
        }
        for retouch in &wanted[shared_count..] {
            run.apply(retouch);
            self.painter.paint_last_step(run);
            self.retouches.push(Arc::clone(retouch));
        }
    }

    /// Returns the user's pins and edits as a template that reproduces this map, or `None` if there
    /// are none. If the run was rewound, a copy of it is run to the end where the template needs
    /// the finished map.
    pub fn painting(&self) -> Option<Template> {
        let pins = &self.request.pins;
        let run = self.run().filter(|_| !pins.is_empty())?;
        let finished = || {
            let mut run = run.clone();
            run.proceed(&|_| true);
            if run.is_solved() {
                for retouch in &pins.retouches()[self.retouches.len()..] {
                    run.apply(retouch);
                }
            }
            run.map()
        };
        Some(pins.painting(&self.unpinned.source, self.size(), finished))
    }
}
