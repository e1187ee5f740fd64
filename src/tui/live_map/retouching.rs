//! Retouching a live map whose run has finished.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::LiveMap;
use super::generation::Generation;
use crate::grid::{Point, Region};
use crate::input::Template;
use crate::run::{Process, Retouch, Retouching, Search};
use crate::tui::state::Pins;

impl LiveMap {
    /// Whether an edit changes the map in place, and does not start its run again.
    pub fn can_be_retouched(&self) -> bool {
        self.run().is_some_and(Search::is_solved) && !self.is_seeking()
    }

    /// Makes `region` anew under `pins`, which differ from its own only there, and takes them over
    /// if that works. With `must_change`, the same cells again will not do.
    pub fn retouch(&mut self, mut pins: Pins, region: Region, must_change: bool) -> bool {
        let Generation::Finite(timeline) = &mut self.generation else {
            return false;
        };
        let symbols = self.generator.symbols().iter().map(|symbol| symbol.name());
        let by_name: FxHashMap<&str, u16> = symbols.zip(0..).collect();
        let slack = self.slack.get_or_insert_with(|| match pins.fixes_start() {
            true => self.unpinned.search(self.seed).solver.slack(),
            false => timeline.run().solver.slack(),
        });
        let retouching = Retouching {
            pin_at: &|cell: Point| by_name.get(pins.name_at(cell)?).copied(),
            slack,
        };

        let run = timeline.run_to_retouch();
        let is_enough = |retouch: &Retouch| !must_change || !retouch.is_empty();
        let Some(retouch) = run.retouch(region, &retouching, is_enough) else {
            return false;
        };
        self.painter.paint_last_step(run);
        let retouch = Arc::new(retouch);
        self.retouches.push(Arc::clone(&retouch));
        pins.add_retouch(retouch);
        self.request.pins = pins;
        true
    }

    /// Takes over `pins`, with which the run starts just as with its own.
    pub fn set_pins(&mut self, pins: Pins) {
        self.request.pins = pins;
        self.follow_retouches();
    }

    /// Brings a finished run into line with the retouches of the request.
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

    /// As `Pins::painting`, unless nothing is painted. A run that was rewound is finished for it.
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
