//! What a pattern leads to.
//!
//! A shore is rare, and soon has its fair count. But it is the only way from the sea to the land,
//! so it must be favoured for as long as land is short. A pattern's *outlook* is the mean shortfall
//! along short walks from it, in which each step goes to an allowed neighbour, by weight.

use std::sync::Arc;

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

/// One step of a walk, as flat lists. The classes of all the relations are numbered through.
#[derive(Debug, Default)]
struct Walk {
    moves: Vec<Move>,
    memberships: Vec<Membership>,
    class_count: usize,
}

/// From a pattern of some class to a neighbour.
#[derive(Debug)]
struct Move {
    class: u32,
    neighbour: u32,
    chance: f32,
}

#[derive(Debug)]
struct Membership {
    class: u32,
    pattern: u32,
}

impl Walk {
    fn new(rules: &Rules) -> Self {
        let weight = |pattern: usize| rules.scaled_weight(pattern) as f32;
        let direction_count = rules.relations.len() as f32;
        let mut walk = Self::default();
        for relation in &rules.relations {
            for members in relation.members() {
                let class = walk.class_count as u32;
                walk.class_count += 1;
                let allowed = relation.allowed(members[0] as usize);
                let total_weight: f32 = allowed.members().map(weight).sum();
                walk.moves.extend(allowed.members().map(|neighbour| Move {
                    class,
                    neighbour: neighbour as u32,
                    chance: weight(neighbour) / total_weight / direction_count,
                }));
                let members = members.into_iter();
                walk.memberships
                    .extend(members.map(|pattern| Membership { class, pattern }));
            }
        }
        walk
    }

    /// For each pattern, the mean of `values` over its neighbours. A dead end leads to nothing.
    fn one_step_on(&self, values: &[f32]) -> Vec<f32> {
        let mut class_means = vec![0.0; self.class_count];
        for step in &self.moves {
            class_means[step.class as usize] += step.chance * values[step.neighbour as usize];
        }
        let mut means = vec![0.0; values.len()];
        for Membership { class, pattern } in &self.memberships {
            means[*pattern as usize] += class_means[*class as usize];
        }
        means
    }
}

impl Outlook {
    pub fn new(rules: &Rules) -> Self {
        let walk = Walk::new(rules);
        let lookups = WALK_LENGTH * (walk.moves.len() + walk.memberships.len());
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
