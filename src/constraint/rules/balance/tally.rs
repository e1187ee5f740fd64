//! How often each of some things appears, against how often it should.

use std::sync::Arc;

/// Added to a count and to its fair value, so that their ratio is defined and steady while both
/// are small.
const SMOOTHING: f64 = 1.0;

#[derive(Clone, Debug)]
pub struct Tally {
    /// They add up to 1.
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

    /// About how many doublings short of its fair count `item` is.
    #[inline]
    pub fn shortfall(&self, item: usize) -> f64 {
        let fair_count = self.fair_shares[item] * self.total as f64;
        let count = f64::from(self.counts[item]);
        rough_log2((fair_count + SMOOTHING) / (count + SMOOTHING))
    }

    /// The total variation distance from the fair shares.
    pub fn distance(&self) -> f64 {
        let total = self.total.max(1) as f64;
        let mut gaps = 0.0;
        for (fair_share, &count) in self.fair_shares.iter().zip(&self.counts) {
            gaps += (fair_share - f64::from(count) / total).abs();
        }
        gaps / 2.0
    }
}

/// Within 0.01 of the logarithm of a positive number, and exact at powers of two. A draw needs one
/// for each slot of each candidate, for which the real one is too slow.
#[inline]
fn rough_log2(number: f64) -> f64 {
    const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const EXPONENT_BIAS: i64 = 1023;
    /// How far the logarithm bulges above the straight line between two powers of two.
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
