//! At least and at most so many cells have a property.

use super::tracker::{Answer, Tracker};
use crate::solve::{Constraint, Context, Objection, Random, Wave};

/// The strongest bias toward or away from the property, in doublings of weight.
const MAX_PUSH: f64 = 24.0;

#[derive(Clone, Debug)]
pub struct Count {
    members: Tracker,
    min: usize,
    max: usize,
}

impl Count {
    pub fn new(members: Tracker, min: usize, max: usize) -> Self {
        Self { members, min, max }
    }

    /// The cells of the map, holes aside.
    fn cell_count(&self) -> usize {
        self.members.count(Answer::No)
            + self.members.count(Answer::Maybe)
            + self.members.count(Answer::Yes)
    }

    /// How hard to push for `answer` so that `needed` cells give it in the end.
    ///
    /// Propagation acts only once no slack is left, which is too late to change the look of a map.
    /// So the count is kept on a schedule instead, a little ahead of it as far as `slack` allows,
    /// and the push grows with the lag.
    fn push(&self, answer: Answer, needed: usize, slack: usize) -> f64 {
        let count = self.members.count(answer);
        if count >= needed {
            return 0.0;
        }
        let undecided = self.members.count(Answer::Maybe) as f64;
        let progress = 1.0 - undecided / self.cell_count() as f64;
        // Chance alone moves a count by about its square root, so the lag is measured by that.
        let unit = ((needed as f64).sqrt() / 8.0).max(0.25);
        let lead = (6.0 * unit).min(slack as f64 / 2.0);
        let scheduled = (needed as f64 + lead) * progress;
        let lag = scheduled - count as f64;
        (lag / unit).clamp(0.0, MAX_PUSH)
    }

    /// Blames a random cell that gives the `unwanted` answer: undoing any of them may help.
    fn objection(&self, unwanted: Answer, random: &mut Random) -> Objection {
        let cells = &self.members.cells;
        let culprit = random
            .tour(cells.count())
            .find(|&cell| self.members.at(cell) == unwanted && !cells.is_hole(cell));
        Objection::Broken(cells.locate(culprit.unwrap_or(0)).node)
    }
}

impl Constraint for Count {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.members.update(wave, nodes);
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let sure = self.members.count(Answer::Yes);
        let possible = sure + self.members.count(Answer::Maybe);
        if sure > self.max {
            return Err(self.objection(Answer::Yes, context.random));
        }
        if possible < self.min || self.min > self.max {
            return Err(self.objection(Answer::No, context.random));
        }

        let has_slack = sure < self.max && possible > self.min;
        if has_slack || sure == possible {
            return Ok(());
        }
        let cell_count = self.members.cells.count();
        context.wave.work += cell_count as u64;
        for cell in (0..cell_count).filter(|&cell| self.members.at(cell) == Answer::Maybe) {
            if sure == self.max {
                self.members.force_no(context.wave, cell);
            } else {
                self.members.force_yes(context.wave, cell);
            }
        }
        Ok(())
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        let max = self.max.min(self.cell_count());
        let slack = max.saturating_sub(self.min);
        let toward = self.push(Answer::Yes, self.min, slack);
        let away = self.push(Answer::No, self.cell_count() - max, slack);
        if toward != away {
            let property = &self.members.property;
            property.favour(toward - away, patterns, biases);
        }
    }
}
