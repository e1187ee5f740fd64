//! Prefer patterns to appear in proportion to their weights.
//!
//! Drawing by weight does not achieve that, because most nodes are settled by propagation and not by a draw.

use crate::solve::Constraint;
use crate::solve::Rules;
use crate::solve::Wave;
use crate::solve::bits;

const UNDECIDED: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Balance {
    /// For each pattern, its fair part of all nodes.
    fair: Vec<f64>,
    counts: Vec<u32>,
    /// For each node, its pattern as of the last update.
    held: Vec<u32>,
    decided: usize,
}

impl Balance {
    pub fn new(rules: &Rules, nodes: usize) -> Self {
        let shares =
            || (0..rules.pattern_count()).map(|pattern| f64::from(rules.scaled_weight(pattern)));
        let total: f64 = shares().sum();
        let fair = shares().map(|share| share / total).collect();
        Self {
            fair,
            counts: vec![0; rules.pattern_count()],
            held: vec![UNDECIDED; nodes],
            decided: 0,
        }
    }

    /// How many doublings short of its fair count a pattern is.
    fn shortfall(&self, pattern: usize) -> f64 {
        let cushion = 2.0;
        libm::log2(
            (self.fair[pattern] * self.decided as f64 + cushion)
                / (f64::from(self.counts[pattern]) + cushion),
        )
    }
}

impl Constraint for Balance {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        for &node in nodes {
            let new = bits::single(wave.domain(node as usize))
                .map_or(UNDECIDED, |pattern| pattern as u32);
            let old = std::mem::replace(&mut self.held[node as usize], new);
            self.counts
                .get_mut(old as usize)
                .into_iter()
                .for_each(|count| *count -= 1);
            self.counts
                .get_mut(new as usize)
                .into_iter()
                .for_each(|count| *count += 1);
            self.decided =
                self.decided + usize::from(new != UNDECIDED) - usize::from(old != UNDECIDED);
        }
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        const GAIN: f64 = 10.0;
        biases
            .iter_mut()
            .zip(patterns)
            .for_each(|(lean, &pattern)| *lean += GAIN * self.shortfall(pattern));
    }

    /// The total variation distance from the weights.
    fn cost(&self) -> f64 {
        let gap = |(fair, &count): (&f64, &u32)| {
            (fair - f64::from(count) / self.decided.max(1) as f64).abs()
        };
        self.fair.iter().zip(&self.counts).map(gap).sum::<f64>() / 2.0
    }
}
