//! A rule set stored as a plain table. Tests check results against it, so that they do not rely on
//! the solver's own data structures.

use std::sync::Arc;

use crate::grid::{Grid, Offset, reversed};
use crate::solve::{Problem, Random, Relation, Rules};

/// Two patterns side by side, with the directions between them.
#[derive(Clone, Copy)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
    /// The direction from the first pattern to the second.
    pub forth: usize,
    /// The direction from the second pattern to the first.
    pub back: usize,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub weights: Vec<f64>,
    offsets: Vec<Offset>,
    /// Whether two patterns may be neighbours, indexed as `allows[direction][pattern][neighbour]`.
    allows: Vec<Vec<Vec<bool>>>,
}

impl Table {
    /// Builds a table by calling `is_allowed` once for each pair of patterns and each pair of
    /// opposite offsets. The answer is used for both directions.
    pub fn new(
        weights: Vec<f64>,
        offsets: Vec<Offset>,
        mut is_allowed: impl FnMut(Pair) -> bool,
    ) -> Self {
        let pattern_count = weights.len();
        let mut allows = vec![vec![vec![false; pattern_count]; pattern_count]; offsets.len()];
        for (forth, &offset) in offsets.iter().enumerate() {
            let back = offsets
                .iter()
                .position(|&other| other == reversed(offset))
                .unwrap();
            if back < forth {
                continue;
            }
            for index in 0..pattern_count * pattern_count {
                let pair = Pair {
                    first: index / pattern_count,
                    second: index % pattern_count,
                    forth,
                    back,
                };
                let allowed = is_allowed(pair);
                allows[forth][pair.first][pair.second] = allowed;
                allows[back][pair.second][pair.first] = allowed;
            }
        }

        Self {
            weights,
            offsets,
            allows,
        }
    }

    /// Builds a random table in which each pair of patterns is allowed with probability `density`.
    pub fn random(
        random: &mut Random,
        pattern_count: usize,
        offsets: Vec<Offset>,
        density: f64,
    ) -> Self {
        let weights = (0..pattern_count)
            .map(|_| 1.0 + random.below(9) as f64)
            .collect();
        Self::new(weights, offsets, |_| random.fraction() < density)
    }

    /// Builds a table of tiles with random edge labels, heaviest first. Two tiles may be neighbours
    /// where their touching edges have the same label.
    pub fn labelled(
        random: &mut Random,
        pattern_count: usize,
        offsets: Vec<Offset>,
        label_count: usize,
    ) -> Self {
        let mut labels: Vec<Vec<usize>> = Vec::new();
        for _ in 0..pattern_count {
            labels.push(offsets.iter().map(|_| random.below(label_count)).collect());
        }
        let weights = (0..pattern_count)
            .map(|pattern| (1 + 200 / (pattern + 1)) as f64)
            .collect();
        Self::new(weights, offsets, |pair| {
            labels[pair.first][pair.forth] == labels[pair.second][pair.back]
        })
    }

    pub fn rules(&self) -> Rules {
        let mut relations = Vec::new();
        for rows in &self.allows {
            let lists = rows.iter().map(|row| true_positions(row));
            relations.push(Relation::from_lists(lists));
        }
        Rules::new(self.weights.clone(), self.offsets.clone(), relations)
    }

    pub fn problem(&self, grid: Grid) -> Problem {
        Problem::new(Arc::new(self.rules()), grid)
    }

    /// Whether `patterns`, one for each node, obey the table.
    pub fn is_solution(&self, grid: Grid, patterns: &[usize]) -> bool {
        (1..=grid.size.count()).all(|filled| self.last_fits(grid, &patterns[..filled]))
    }

    /// Returns whether `grid` can be filled under the table's rules, by trying every possibility.
    pub fn has_solution(&self, grid: Grid) -> bool {
        self.can_complete(grid, &mut Vec::new())
    }

    /// Whether some solution has `patterns` in its first nodes.
    fn can_complete(&self, grid: Grid, patterns: &mut Vec<usize>) -> bool {
        if patterns.len() == grid.size.count() {
            return true;
        }
        for pattern in 0..self.weights.len() {
            patterns.push(pattern);
            let works = self.last_fits(grid, patterns) && self.can_complete(grid, patterns);
            patterns.pop();
            if works {
                return true;
            }
        }
        false
    }

    /// Returns whether the last node in `patterns` obeys the rules with its neighbours among the
    /// nodes that are filled so far.
    fn last_fits(&self, grid: Grid, patterns: &[usize]) -> bool {
        let last = patterns.len() - 1;
        for (&offset, allows) in self.offsets.iter().zip(&self.allows) {
            if let Some(neighbour) = grid.neighbour(last, offset)
                && neighbour <= last
                && !allows[patterns[last]][patterns[neighbour]]
            {
                return false;
            }
        }
        true
    }

    /// The Shannon entropy of a choice among `patterns`, in bits.
    pub fn entropy(&self, patterns: impl Iterator<Item = usize>) -> f64 {
        let weights: Vec<f64> = patterns.map(|pattern| self.weights[pattern]).collect();
        let total: f64 = weights.iter().sum();
        let chances = weights.iter().map(|weight| weight / total);
        chances.map(|chance| -chance * chance.log2()).sum()
    }
}

fn true_positions(row: &[bool]) -> Vec<u32> {
    (0..row.len() as u32)
        .filter(|&position| row[position as usize])
        .collect()
}
