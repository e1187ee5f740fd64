//! Draws a random pattern for a node, with odds that the constraints have adjusted.

use super::bits;
use super::constraint::Constraint;
use super::random::Random;
use super::wave::Wave;

/// Draws a pattern for `node` by weight, with each weight doubled once for each unit of bias that
/// the constraints give its pattern.
pub fn draw(
    wave: &Wave,
    node: usize,
    constraints: &mut [Box<dyn Constraint>],
    preference_strength: f64,
    random: &mut Random,
) -> usize {
    let rules = &wave.rules;
    let domain = wave.domain(node);
    let patterns: Vec<usize> = bits::members(domain)
        .filter(|&pattern| rules.has_weight(pattern))
        .collect();
    if patterns.is_empty() {
        return rules.draw(domain, random);
    }

    for constraint in constraints.iter_mut() {
        constraint.prepare_draw(node);
    }
    let biases = total_biases(node, &patterns, constraints, preference_strength);
    // Only the differences between biases matter. Subtracting the largest bias keeps `exp2` from
    // overflowing.
    let max_bias = biases.iter().copied().fold(f64::MIN, f64::max);
    let weights: Vec<f64> = biases
        .into_iter()
        .zip(&patterns)
        .map(|(bias, &pattern)| {
            let weight = f64::from(rules.scaled_weight(pattern));
            libm::exp2(bias - max_bias) * weight
        })
        .collect();

    patterns[draw_index(&weights, random)]
}

/// Returns the total bias that the constraints give each of `patterns`. The bias from preferences
/// is multiplied by `preference_strength`, and the bias from hard constraints counts in full.
fn total_biases(
    node: usize,
    patterns: &[usize],
    constraints: &[Box<dyn Constraint>],
    preference_strength: f64,
) -> Vec<f64> {
    let mut biases = vec![0.0; patterns.len()];
    for constraint in constraints {
        if constraint.is_preference() {
            constraint.bias(node, patterns, &mut biases);
        }
    }
    for bias in &mut biases {
        *bias *= preference_strength;
    }

    for constraint in constraints {
        if !constraint.is_preference() {
            constraint.bias(node, patterns, &mut biases);
        }
    }
    biases
}

/// Picks a random index into `weights`, in proportion to the weight at that index.
fn draw_index(weights: &[f64], random: &mut Random) -> usize {
    let total: f64 = weights.iter().sum();
    let mut left = random.fraction() * total;
    for (index, weight) in weights.iter().enumerate() {
        left -= weight;
        if left < 0.0 {
            return index;
        }
    }
    // Rounding errors can leave a small remainder, in which case the last index is picked.
    weights.len() - 1
}
