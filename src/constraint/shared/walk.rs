//! Models a random walk over patterns. Each step picks a random direction, and moves to a pattern
//! that is allowed as a neighbour in that direction, with a chance proportional to the pattern's
//! weight.

use crate::solve::Rules;

/// The transition probabilities for one step of a random walk over patterns, stored as flat lists.
/// A *class* is a group of patterns that allow the same neighbours in one direction. The classes of
/// all the directions share one numbering.
#[derive(Debug, Default)]
pub struct Walk {
    moves: Vec<Move>,
    memberships: Vec<Membership>,
    class_count: usize,
}

/// One possible step of the random walk: from any pattern in `class` to the pattern `neighbour`,
/// with the probability `chance`.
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

    /// Returns the number of table look-ups that one call of `one_step_on` makes, as a measure of
    /// its cost.
    pub fn lookup_count(&self) -> usize {
        self.moves.len() + self.memberships.len()
    }

    /// Takes a value for each pattern, and returns for each pattern the expected value after one
    /// random step to a neighbouring pattern. A direction with no allowed neighbour contributes 0.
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
