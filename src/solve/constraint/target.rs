//! Prefer, at each site, a look close to the one wanted there. A look is a point in a space of three dimensions.

use std::sync::Arc;

use super::Constraint;
use super::tracker::Sites;
use crate::solve::bits;
use crate::solve::wave::Wave;

/// Scaled so that black and white are 100 apart.
pub type Look = [f32; 3];

/// Distances are summed in these fractions of a unit, as integers, so that the total never drifts.
const PRECISION: f32 = 256.0;
/// Doublings of weight for each unit by which a pattern is closer on average.
const GAIN: f64 = 0.6;

#[derive(Clone, Debug)]
pub struct Target {
    sites: Arc<Sites>,
    /// For each site; `None` where anything will do.
    wanted: Arc<[Option<Look>]>,
    /// For each pattern, the look of each of its slots.
    looks: Arc<[Look]>,
    /// For each decided site, how far it is from what is wanted.
    errors: Vec<u32>,
    total: u64,
}

impl Target {
    pub fn new(sites: &Arc<Sites>, wanted: Vec<Option<Look>>, looks: Vec<Look>) -> Self {
        Self {
            sites: Arc::clone(sites),
            errors: vec![0; wanted.len()],
            wanted: wanted.into(),
            looks: looks.into(),
            total: 0,
        }
    }
}

fn distance(a: Look, b: Look) -> f32 {
    (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum::<f32>().sqrt()
}

impl Constraint for Target {
    fn update(&mut self, wave: &Wave, cells: &[u32]) {
        let slots = self.sites.layout.pattern.count();
        self.sites.visit(wave, cells, |site, slot, domain| {
            let look = bits::single(domain).map(|pattern| self.looks[pattern * slots + slot]);
            let error =
                look.zip(self.wanted[site]).map_or(0, |(look, wanted)| (distance(look, wanted) * PRECISION) as u32);
            self.total = self.total + u64::from(error) - u64::from(std::mem::replace(&mut self.errors[site], error));
        });
    }

    fn lean(&self, cell: usize, patterns: &[usize], leanings: &mut [f64]) {
        let wanted: Vec<Option<Look>> = self.sites.layout.window(cell).map(|site| self.wanted[site?]).collect();
        for (lean, &pattern) in leanings.iter_mut().zip(patterns) {
            let pairs = self.looks[pattern * wanted.len()..].iter().zip(&wanted);
            let error: f32 = pairs.filter_map(|(&look, &wanted)| Some(distance(look, wanted?))).sum();
            *lean -= GAIN * f64::from(error) / wanted.len() as f64;
        }
    }

    fn cost(&self) -> f64 {
        self.total as f64 / f64::from(100.0 * PRECISION) / self.errors.len() as f64
    }
}
