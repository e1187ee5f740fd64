//! What a pattern leads to.
//!
//! A shore is rare, and soon has its fair count. But it is the only way from the sea to the land,
//! so it must be favoured for as long as land is short. A pattern's *outlook* is the mean shortfall
//! along short walks from it, in which each step goes to an allowed neighbour, by weight.

use std::sync::Arc;

use crate::constraint::shared::Walk;
use crate::solve::Rules;

/// Longer walks gave maps that were no closer to their samples.
const WALK_LENGTH: usize = 4;
/// The outlook is renewed after at least this many nodes have changed.
const MIN_CHANGES: usize = 64;
/// With more rules it is renewed less often, so that a change costs about this many look-ups.
const LOOKUPS_PER_CHANGE: usize = 512;

#[derive(Clone, Debug)]
pub struct Outlook {
    /// For each pattern.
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

    /// `shortfalls` has one for each pattern.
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
