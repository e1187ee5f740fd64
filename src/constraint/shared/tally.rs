//! Counts how often each pattern or symbol appears, and compares that with how often its weight
//! says it should appear.

use std::sync::Arc;

/// The amount that is added to both the actual and the expected count before they are divided. It
/// avoids division by zero, and keeps the ratio steady while the counts are small.
const SMOOTHING: f64 = 1.0;

#[derive(Clone, Debug)]
pub struct Tally {
    /// The share of the total that each item should have. The shares add up to 1.
    fair_shares: Arc<[f64]>,
    counts: Vec<u32>,
    total: usize,
}

impl Tally {
    pub fn new(weights: &[f64]) -> Self {
        let sum: f64 = weights.iter().sum();
        Self {
            fair_shares: weights.iter().map(|weight| weight / sum).collect(),
            counts: vec![0; weights.len()],
            total: 0,
        }
    }

    pub fn add(&mut self, item: usize) {
        self.counts[item] += 1;
        self.total += 1;
    }

    pub fn remove(&mut self, item: usize) {
        self.counts[item] -= 1;
        self.total -= 1;
    }

    /// Returns roughly log2(expected count / actual count) for `item`. So 1 means that the item
    /// appears half as often as it should, and -1 twice as often.
    #[inline]
    pub fn shortfall(&self, item: usize) -> f64 {
        let fair_count = self.fair_shares[item] * self.total as f64;
        let count = f64::from(self.counts[item]);
        rough_log2((fair_count + SMOOTHING) / (count + SMOOTHING))
    }

    /// Returns how far the actual shares are from the wanted shares, from 0 (equal) to 1. This is
    /// their total variation distance.
    pub fn distance(&self) -> f64 {
        let total = self.total.max(1) as f64;
        let mut gaps = 0.0;
        for (fair_share, &count) in self.fair_shares.iter().zip(&self.counts) {
            gaps += (fair_share - f64::from(count) / total).abs();
        }
        gaps / 2.0
    }
}

/// Returns log2 of a positive number to within 0.01, and exactly at powers of two. Every draw needs
/// a logarithm for each slot of each possible pattern, and `f64::log2` is too slow for that.
#[inline]
fn rough_log2(number: f64) -> f64 {
    const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const EXPONENT_BIAS: i64 = 1023;
    /// The size of the quadratic correction for how log2 curves above the straight line between two
    /// powers of two.
    const BULGE: f64 = 0.3466;

    let bits = number.to_bits();
    let exponent = (bits >> MANTISSA_BITS) as i64 - EXPONENT_BIAS;
    let unit = 1 << MANTISSA_BITS;
    let fraction = (bits % unit) as f64 / unit as f64;
    exponent as f64 + fraction + BULGE * fraction * (1.0 - fraction)
}

#[cfg(test)]
mod tests {
    use super::rough_log2;

    #[test]
    fn the_rough_logarithm_is_within_a_hundredth() {
        for step in -2000..2000 {
            let logarithm = f64::from(step) / 97.0;
            assert!((rough_log2(logarithm.exp2()) - logarithm).abs() < 0.01);
        }
    }
}
