//! Estimates for `--balance` whether placing a pattern leads to symbols that are still too rare.
//!
//! For example, shore tiles are rare and soon reach their fair count. But a shore is the only way
//! from sea to land, so it must be favoured for as long as there is too little land. A pattern's
//! *outlook* is the mean shortfall along short random walks that start at the pattern. Each step of
//! a walk goes to an allowed neighbour, chosen by weight.

use std::sync::Arc;

use crate::constraint::shared::Walk;
use crate::solve::Rules;

/// The number of steps from neighbour to neighbour that the outlook looks ahead. Longer walks do
/// not make maps any closer to their samples.
const WALK_LENGTH: usize = 4;
/// The outlook is recomputed only after at least this many nodes have changed.
const MIN_CHANGES: usize = 64;
/// The average number of look-ups that recomputing the outlook may cost per changed node. A model
/// with many neighbour rules recomputes it less often, to stay near this budget.
const LOOKUPS_PER_CHANGE: usize = 512;

#[derive(Clone, Debug)]
pub struct Outlook {
    /// The outlook of each pattern: how much too rare the symbols are that tend to lie near it.
    values: Vec<f32>,
    walk: Arc<Walk>,
    change_count: usize,
    changes_per_renewal: usize,
}

impl Outlook {
    pub fn new(rules: &Rules) -> Self {
        let walk = Walk::new(rules);
        let lookups = WALK_LENGTH * walk.lookup_count();
        Self {
            values: vec![0.0; rules.pattern_count()],
            walk: Arc::new(walk),
            change_count: 0,
            changes_per_renewal: MIN_CHANGES.max(lookups / LOOKUPS_PER_CHANGE),
        }
    }

    #[inline]
    pub fn of(&self, pattern: usize) -> f64 {
        self.values[pattern].into()
    }

    pub fn note_change(&mut self) {
        self.change_count += 1;
    }

    pub fn is_stale(&self) -> bool {
        self.change_count >= self.changes_per_renewal
    }

    /// Recomputes the outlook of every pattern. `shortfalls` tells for each pattern how much too
    /// rare its own symbols are.
    pub fn renew(&mut self, mut shortfalls: Vec<f32>) {
        self.change_count = 0;
        self.values.fill(0.0);
        for _ in 0..WALK_LENGTH {
            shortfalls = self.walk.one_step_on(&shortfalls);
            for (value, shortfall) in self.values.iter_mut().zip(&shortfalls) {
                *value += shortfall / WALK_LENGTH as f32;
            }
        }
    }
}
