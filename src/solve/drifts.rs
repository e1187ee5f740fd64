//! What the drifts say of each node before anything is decided. A *drift* is a preference whose bias
//! depends only on the node and the pattern, such as `--biomes`.

use super::bits;
use super::constraint::Constraint;
use super::rules::Rules;

pub struct Drifts<'a> {
    rules: &'a Rules,
    patterns: Vec<usize>,
    drifts: Vec<Box<dyn Constraint>>,
}

impl<'a> Drifts<'a> {
    /// Collects the drifts among `constraints`.
    pub(super) fn among(constraints: &[Box<dyn Constraint>], rules: &'a Rules) -> Self {
        let drifts = constraints.iter().filter(|it| it.is_drift());
        Self {
            rules,
            patterns: (0..rules.pattern_count()).collect(),
            drifts: drifts.cloned().collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.drifts.is_empty()
    }

    /// Returns the chance that a draw among all the patterns at `node` gives one of `set`.
    pub fn chance(&self, node: usize, set: &[u64]) -> f64 {
        let mut biases = vec![0.0; self.patterns.len()];
        for drift in &self.drifts {
            drift.bias(node, &self.patterns, &mut biases);
        }
        let max_bias = biases.iter().copied().fold(f64::MIN, f64::max);
        let [mut in_set, mut total] = [0.0; 2];
        for (pattern, bias) in biases.into_iter().enumerate() {
            let weight = libm::exp2(bias - max_bias) * f64::from(self.rules.scaled_weight(pattern));
            total += weight;
            if bits::contains(set, pattern) {
                in_set += weight;
            }
        }
        in_set / total
    }
}
