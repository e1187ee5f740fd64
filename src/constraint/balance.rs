//! `--balance`: prefer patterns to appear in proportion to their weights.
//!
//! Drawing by weight does not achieve that, because most nodes are settled by propagation and not
//! by a draw.

use std::sync::Arc;

use super::{Definition, Kind, Planner, Request};
use crate::error::Result;
use crate::grid::Windows;
use crate::solve::{Constraint, Rounds, Wave, bits};

pub static DEFINITION: Definition = Definition::new("balance", Kind::Preference, plan)
    .help("Keep close to the sample's frequencies or the weights")
    .in_3d()
    .in_endless_maps();

/// Doublings of a pattern's weight for each doubling by which it falls short.
const GAIN: f64 = 10.0;
/// Added to a count and to its fair value, so that their ratio is defined and steady while both
/// are small.
const SMOOTHING: f64 = 2.0;

fn plan(_: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    let node_count = planner.node_count();
    planner.add("--balance", Balance::new(planner));
    planner.improve_for(Rounds {
        max: 100 + node_count as u64 / 8,
        max_without_gain: 200,
    });
    Ok(())
}

#[derive(Clone, Debug)]
struct Balance {
    /// Only patterns that appear in the map count.
    windows: Arc<Windows>,

    /// For each pattern, the part of all nodes that should hold it, and how many do.
    fair_shares: Vec<f64>,
    counts: Vec<u32>,
    /// For each node, its pattern as of the last update, if it was decided.
    held: Vec<Option<u16>>,
    decided_count: usize,
}

impl Balance {
    fn new(planner: &Planner<'_>) -> Self {
        let rules = &planner.model.rules;
        let weights: Vec<f64> = (0..rules.pattern_count())
            .map(|pattern| f64::from(rules.scaled_weight(pattern)))
            .collect();
        let total: f64 = weights.iter().sum();
        Self {
            windows: Arc::clone(&planner.cells.windows),
            fair_shares: weights.iter().map(|weight| weight / total).collect(),
            counts: vec![0; weights.len()],
            held: vec![None; planner.node_count()],
            decided_count: 0,
        }
    }

    /// How many doublings short of its fair count a pattern is.
    fn shortfall(&self, pattern: usize) -> f64 {
        let fair_count = self.fair_shares[pattern] * self.decided_count as f64;
        let count = f64::from(self.counts[pattern]);
        libm::log2((fair_count + SMOOTHING) / (count + SMOOTHING))
    }
}

impl Constraint for Balance {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        for &node in nodes {
            if !self.windows.is_whole(node as usize) {
                continue;
            }
            let held = &mut self.held[node as usize];
            if let Some(old) = held.take() {
                self.counts[usize::from(old)] -= 1;
                self.decided_count -= 1;
            }
            if let Some(new) = bits::single(wave.domain(node as usize)) {
                *held = Some(new as u16);
                self.counts[new] += 1;
                self.decided_count += 1;
            }
        }
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        for (bias, &pattern) in biases.iter_mut().zip(patterns) {
            *bias += GAIN * self.shortfall(pattern);
        }
    }

    /// The total variation distance from the weights.
    fn cost(&self) -> f64 {
        let total = self.decided_count.max(1) as f64;
        let mut gaps = 0.0;
        for (fair_share, &count) in self.fair_shares.iter().zip(&self.counts) {
            gaps += (fair_share - f64::from(count) / total).abs();
        }
        gaps / 2.0
    }
}
