//! A random walk over patterns, in which each step goes to an allowed neighbour, by weight.

use crate::solve::Rules;

/// One step of a walk, as flat lists. The classes of all the relations are numbered through.
#[derive(Debug, Default)]
pub struct Walk {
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
    pub fn new(rules: &Rules) -> Self {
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

    /// What one step costs.
    pub fn lookup_count(&self) -> usize {
        self.moves.len() + self.memberships.len()
    }

    /// For each pattern, the mean of `values` over its neighbours. A dead end leads to nothing.
    pub fn one_step_on(&self, values: &[f32]) -> Vec<f32> {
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
