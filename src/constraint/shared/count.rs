//! A constraint that keeps the number of cells with some property, such as being a wall, between a
//! minimum and a maximum.

use super::tracker::{Answer, Tracker};
use crate::solve::{Choice, Constraint, Context, Objection, Random, Wave};

/// The strongest bias that a count puts on a pattern for having or lacking the counted property.
/// The unit is doublings of the pattern's weight.
const MAX_PUSH: f64 = 24.0;

/// Something is scarce if it is wanted at most once in this many cells.
const CELLS_PER_SCARCE: usize = 32;
/// A count is overdue when it is behind by this factor times its square root.
const OVERDUE_LAG: f64 = 0.3;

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

    /// Returns the number of cells in the map, not counting holes.
    fn cell_count(&self) -> usize {
        self.members.count(Answer::No)
            + self.members.count(Answer::Maybe)
            + self.members.count(Answer::Yes)
    }

    /// Returns the share of the cells for which it is decided whether they count.
    fn progress(&self) -> f64 {
        let undecided = self.members.count(Answer::Maybe) as f64;
        1.0 - undecided / self.cell_count() as f64
    }

    /// Returns whether something scarce has fallen so far behind its schedule that the bias is
    /// evidently not enough. That happens when it fits only inside a larger structure, and so is
    /// seldom among a node's choices.
    fn is_overdue(&self) -> bool {
        let needed = self.min as f64;
        let lag = needed * self.progress() - self.members.count(Answer::Yes) as f64;
        let is_scarce = self.min <= self.cell_count() / CELLS_PER_SCARCE;
        is_scarce && lag > OVERDUE_LAG * needed.sqrt()
    }

    /// Returns how strongly to bias the solver's choices toward `answer`, so that at least `needed`
    /// cells have that answer in the finished map.
    ///
    /// Propagation acts only once the limit is about to be broken, which is too late to change the
    /// look of the map. So the count follows a schedule: when half the cells are decided, about
    /// half of `needed` should be reached. The bias grows as the count falls behind. The schedule
    /// runs slightly ahead, as far as `slack` (the gap between the minimum and the maximum) allows.
    fn push(&self, answer: Answer, needed: usize, slack: usize) -> f64 {
        let count = self.members.count(answer);
        if count >= needed {
            return 0.0;
        }
        // Random variation in a count is about its square root, so measure how far the count is
        // behind in units proportional to that square root.
        let unit = ((needed as f64).sqrt() / 8.0).max(0.25);
        let lead = (6.0 * unit).min(slack as f64 / 2.0);
        let scheduled = (needed as f64 + lead) * self.progress();
        let lag = scheduled - count as f64;
        (lag / unit).clamp(0.0, MAX_PUSH)
    }

    /// Reports the count as broken, and blames a random cell that has the `unwanted` answer.
    /// Undoing any such cell could help, so none is preferred.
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

    /// Places an overdue symbol outright, at a random cell that can still hold it.
    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        if !self.is_overdue() {
            return None;
        }
        let mut cells = context.random.tour(self.members.cells.count());
        let cell = cells.find(|&cell| {
            context.wave.work += 2;
            self.members.at(cell) == Answer::Maybe
        })?;
        Some(self.members.choose_yes(cell, context))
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
