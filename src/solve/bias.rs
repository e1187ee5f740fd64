//! Drawing a pattern when constraints have a say in the odds.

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
        constraint.prepare_draw();
    }
    let biases = total_biases(node, &patterns, constraints, preference_strength);
    // Only their differences matter, and taking away the largest keeps the powers finite.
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

/// The bias for each of `patterns`. That of the hard constraints counts in full, whatever the
/// preference strength.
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

/// An index into `weights`, drawn by weight.
fn draw_index(weights: &[f64], random: &mut Random) -> usize {
    let total: f64 = weights.iter().sum();
    let mut left = random.fraction() * total;
    for (index, weight) in weights.iter().enumerate() {
        left -= weight;
        if left < 0.0 {
            return index;
        }
    }
    // Rounding can leave a little over.
    weights.len() - 1
}
