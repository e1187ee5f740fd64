//! What a pattern leads to.
//!
//! A shore is rare, and soon has its fair count. But it is the only way from the sea to the land,
//! so it must be favoured for as long as land is short. A pattern's *outlook* is the mean shortfall
//! along short walks from it, in which each step goes to an allowed neighbour, by weight.

use std::sync::Arc;

use crate::solve::{Relation, Rules};

/// Longer walks gave maps that were no closer to their samples.
const WALK_LENGTH: usize = 4;
/// The outlook is renewed after at least this many nodes have changed.
const MIN_CHANGES: usize = 64;
/// With more rules it is renewed less often, so that a change costs about this many look-ups.
const LOOKUPS_PER_CHANGE: usize = 512;

#[derive(Clone, Debug)]
pub struct Outlook {
    /// For each pattern.
    values: Vec<f64>,
    /// For each relation and each of its classes, the patterns in it.
    classes: Arc<[Vec<Vec<u32>>]>,
    change_count: usize,
    changes_per_renewal: usize,
}

impl Outlook {
    pub fn new(rules: &Rules) -> Self {
        let classes: Arc<[_]> = rules.relations.iter().map(Relation::members).collect();
        let mut lookups_per_step = 0;
        for (relation, classes) in rules.relations.iter().zip(&*classes) {
            for members in classes {
                lookups_per_step += members.len() + relation.allowed(members[0] as usize).count();
            }
        }
        Self {
            values: vec![0.0; rules.pattern_count()],
            classes,
            change_count: 0,
            changes_per_renewal: MIN_CHANGES
                .max(WALK_LENGTH * lookups_per_step / LOOKUPS_PER_CHANGE),
        }
    }

    #[inline]
    pub fn of(&self, pattern: usize) -> f64 {
        self.values[pattern]
    }

    pub fn note_change(&mut self) {
        self.change_count += 1;
    }

    pub fn is_stale(&self) -> bool {
        self.change_count >= self.changes_per_renewal
    }

    /// `shortfalls` has one for each pattern.
    pub fn renew(&mut self, rules: &Rules, mut shortfalls: Vec<f64>) {
        self.change_count = 0;
        self.values.fill(0.0);
        for _ in 0..WALK_LENGTH {
            shortfalls = self.one_step_on(rules, &shortfalls);
            for (value, shortfall) in self.values.iter_mut().zip(&shortfalls) {
                *value += shortfall / WALK_LENGTH as f64;
            }
        }
    }

    /// For each pattern, the mean of `values` over its neighbours.
    fn one_step_on(&self, rules: &Rules, values: &[f64]) -> Vec<f64> {
        let direction_count = rules.relations.len() as f64;
        let mut means = vec![0.0; values.len()];
        for (relation, classes) in rules.relations.iter().zip(&*self.classes) {
            for members in classes {
                let mut sum = 0.0;
                let mut total_weight: f64 = 0.0;
                for neighbour in relation.allowed(members[0] as usize).members() {
                    let weight = f64::from(rules.scaled_weight(neighbour));
                    sum += weight * values[neighbour];
                    total_weight += weight;
                }
                // Weights are whole numbers, and a dead end leads to nothing.
                let share = sum / total_weight.max(1.0) / direction_count;
                for &pattern in members {
                    means[pattern as usize] += share;
                }
            }
        }
        means
    }
}
