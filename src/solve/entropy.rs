//! Weights in fixed point, and the entropy of a set of patterns.
//!
//! Only integer sums and exactly rounded `f32` arithmetic are used, so every CPU gets the same bits.

use super::bits;
use super::random::Random;

/// What the weights add up to, as a power of two. Small enough that the sum of weight times surprise fits 32 bits.
const SCALE_BITS: u32 = 27;

#[derive(Debug)]
pub struct Entropy {
    /// The weights, scaled. Only a weight of zero becomes zero.
    pub shares: Vec<u32>,
    /// For each byte of a domain and each value of it: the sum of the shares in the low half, and the sum of
    /// share times surprise in the high half.
    sums: Vec<[[u64; 256]; 8]>,
}

impl Entropy {
    pub fn new(weights: &[f64]) -> Self {
        let scale = f64::from(1u32 << SCALE_BITS);
        // Dividing by the largest first keeps the sum finite for any finite weights.
        let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let total: f64 = weights.iter().map(|weight| weight / largest).sum();
        let scaled = |&weight: &f64| match weight > 0.0 {
            true => (weight / largest / total * scale).round().max(1.0) as u32,
            false => 0,
        };
        let shares: Vec<u32> = weights.iter().map(scaled).collect();

        let mut sums = vec![[[0; 256]; 8]; weights.len().div_ceil(64)];
        for (table, shares) in sums.as_flattened_mut().iter_mut().zip(shares.chunks(8)) {
            for (bit, &share) in shares.iter().enumerate() {
                let share = f64::from(share.max(1));
                let packed = share as u64 | ((share * libm::log2(scale / share)).round() as u64) << 32;
                for lower in 0..1 << bit {
                    table[lower | 1 << bit] = table[lower] + packed;
                }
            }
        }
        Self { shares, sums }
    }

    #[inline(always)]
    fn sum(&self, domain: &[u64]) -> u64 {
        let mut sum = 0;
        for (&word, tables) in domain.iter().zip(&self.sums) {
            // A large domain is mostly zeros, while in a small one the test would cost more than it saves.
            if domain.len() <= 8 || word != 0 {
                sum += word.to_le_bytes().iter().zip(tables).map(|(&byte, table)| table[byte as usize]).sum::<u64>();
            }
        }
        sum
    }

    /// The entropy in bits, to within a thousandth.
    #[inline(always)]
    pub fn of(&self, domain: &[u64]) -> f32 {
        let sum = self.sum(domain);
        let (weight, surprise) = ((sum as u32).max(1) as f32, (sum >> 32) as u32 as f32);
        (log2(weight) - SCALE_BITS as f32 + surprise / weight).max(0.0)
    }

    /// A member of `domain`, drawn by weight. One of weight zero is drawn only if there is no other.
    #[inline]
    pub fn draw(&self, domain: &[u64], random: &mut Random) -> usize {
        let total: usize = bits::members(domain).map(|pattern| self.shares[pattern] as usize).sum();
        let share = |pattern: usize| if total == 0 { 1 } else { self.shares[pattern] as usize };
        let mut left = random.below(if total == 0 { bits::count(domain) } else { total });
        let drawn = bits::members(domain).find(|&pattern| {
            let here = left < share(pattern);
            left = left.wrapping_sub(share(pattern));
            here
        });
        drawn.expect("the draw is below the sum of the shares")
    }
}

/// A cubic through the mantissa: within 0.001 of the truth, and unlike the standard library's the same everywhere.
#[inline(always)]
fn log2(value: f32) -> f32 {
    let exponent = (value.to_bits() >> 23) as i32 - 127;
    let rest = f32::from_bits(value.to_bits() & 0x007f_ffff | 0x3f80_0000) - 1.0;
    exponent as f32 + rest * (1.422_865 + rest * (-0.582_085 + rest * 0.159_22))
}
