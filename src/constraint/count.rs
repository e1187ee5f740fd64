//! At least and at most so many cells have a property.

use super::tracker::{Tracker, Truth};
use crate::solve::Wave;
use crate::solve::{Constraint, Context, Objection};

/// The strongest leaning toward or away from the property.
const MAX_LEANING: f64 = 24.0;

#[derive(Clone, Debug)]
pub struct Count {
    tracker: Tracker,
    least: usize,
    most: usize,
}

impl Count {
    pub fn new(tracker: Tracker, least: usize, most: usize) -> Self {
        Self {
            tracker,
            least,
            most,
        }
    }

    fn total(&self) -> usize {
        [Truth::No, Truth::Open, Truth::Yes]
            .map(|truth| self.tracker.count(truth))
            .iter()
            .sum()
    }

    /// How hard to push for `answer` so that `needed` cells give it in the end.
    ///
    /// Propagation acts only once no slack is left, which is too late to change the look of a map. So the count is
    /// kept on a schedule instead, a little ahead of it as far as `slack` allows, and the push grows with the lag.
    fn push(&self, answer: Truth, needed: usize, slack: usize) -> f64 {
        let (have, total) = (self.tracker.count(answer), self.total() as f64);
        if have >= needed {
            return 0.0;
        }
        let progress = 1.0 - self.tracker.count(Truth::Open) as f64 / total;
        let unit = ((needed as f64).sqrt() / 8.0).max(0.25);
        let lead = (6.0 * unit).min(slack as f64 / 2.0);
        let lag = (needed as f64 + lead) * progress - have as f64;
        (lag / unit).clamp(0.0, MAX_LEANING)
    }
}

impl Constraint for Count {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.tracker.update(wave, nodes, |_, _, _| {});
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let (tracker, cells) = (&self.tracker, &self.tracker.cells);
        let (yes, open) = (tracker.count(Truth::Yes), tracker.count(Truth::Open));
        if yes > self.most || yes + open < self.least || self.least > self.most {
            let unwanted = if yes > self.most {
                Truth::Yes
            } else {
                Truth::No
            };
            let culprit = context
                .random
                .tour(cells.count())
                .find(|&cell| tracker.at(cell) == unwanted && !cells.is_hole(cell));
            return Err(Objection::Broken(cells.locate(culprit.unwrap_or(0)).node));
        }
        if open > 0 && (yes == self.most || yes + open == self.least) {
            context.wave.work += cells.count() as u64 / 16;
            for cell in (0..cells.count()).filter(|&cell| tracker.at(cell) == Truth::Open) {
                tracker.force(context.wave, cell, yes < self.most);
            }
        }
        Ok(())
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        let most = self.most.min(self.total());
        let slack = most.saturating_sub(self.least);
        let push = self.push(Truth::Yes, self.least, slack)
            - self.push(Truth::No, self.total() - most, slack);
        if push != 0.0 {
            let property = &self.tracker.property;
            // One pattern of an overlapping model differs from its rivals in a few slots at most.
            let gain = (property.0.len() as f64).sqrt();
            biases
                .iter_mut()
                .zip(patterns)
                .for_each(|(lean, &pattern)| *lean += push * gain * property.fraction(pattern));
        }
    }
}
