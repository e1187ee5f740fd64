//! Prefer as many cells with a property as possible.

use super::tracker::{Tracker, Truth};
use crate::solve::Constraint;
use crate::solve::Wave;

/// Enough to fill most of a map at the first go, but not so much that every area is refilled the same way.
const LEANING: f64 = 4.0;

#[derive(Clone, Debug)]
pub struct Maximize(pub Tracker);

impl Constraint for Maximize {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.0.update(wave, nodes, |_, _, _| {});
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        let property = &self.0.property;
        let gain = LEANING * (property.0.len() as f64).sqrt();
        biases
            .iter_mut()
            .zip(patterns)
            .for_each(|(lean, &pattern)| *lean += gain * property.fraction(pattern));
    }

    fn cost(&self) -> f64 {
        self.0.count(Truth::No) as f64 / self.0.cells.count() as f64
    }
}
