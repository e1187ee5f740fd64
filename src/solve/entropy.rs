//! Weights in fixed point, and the entropy of a set of patterns.
//!
//! Only integer sums and exactly rounded `f32` arithmetic are used, so every CPU gets the same bits.

use super::bits;
use super::random::Random;

/// What the weights add up to, as a power of two. Small enough that the sum of weight times surprise fits 31 bits.
const SCALE_BITS: u32 = 26;

#[derive(Debug)]
pub struct Entropy {
    /// The weights, scaled. Only a weight of zero becomes zero.
    pub shares: Vec<u32>,
    /// For each byte of the first few words of a domain, and each value of it, the `sums` of its patterns.
    tables: Vec<[[u64; 256]; 8]>,
    /// The other words, as runs of patterns of one weight. Samples list their patterns heaviest first, which leaves
    /// few runs, and counting a run is cheaper than eight lookups.
    runs: Vec<Streak>,
}

#[derive(Clone, Copy, Debug)]
struct Streak {
    word: usize,
    mask: u64,
    /// The `sums` of one of its patterns.
    each: u64,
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
        let packed =
            |share: f64| share as u64 | ((share * libm::log2(scale / share)).round() as u64) << 32;
        let each: Vec<u64> = shares
            .iter()
            .map(|&share| packed(share.max(1).into()))
            .collect();

        let mut runs: Vec<Streak> = Vec::new();
        for (pattern, &each) in each.iter().enumerate() {
            match runs
                .last_mut()
                .filter(|run| run.word == pattern / 64 && run.each == each)
            {
                Some(run) => run.mask |= 1 << (pattern % 64),
                None => runs.push(Streak {
                    word: pattern / 64,
                    mask: 1 << (pattern % 64),
                    each,
                }),
            }
        }
        let cost = |&tabled: &usize| {
            5 * tabled + runs.len() - runs.partition_point(|run| run.word < tabled)
        };
        let mut tables = vec![
            [[0; 256]; 8];
            (0..=weights.len().div_ceil(64))
                .min_by_key(cost)
                .unwrap_or(0)
        ];
        runs.retain(|run| run.word >= tables.len());
        for (table, each) in tables.as_flattened_mut().iter_mut().zip(each.chunks(8)) {
            for (bit, each) in each.iter().enumerate() {
                (0..1 << bit).for_each(|lower| table[lower | 1 << bit] = table[lower] + each);
            }
        }
        Self {
            shares,
            tables,
            runs,
        }
    }

    /// The sum of the shares of `domain` in the low half, and the sum of share times surprise in the high half.
    #[inline(always)]
    pub fn sums(&self, domain: &[u64]) -> u64 {
        let mut sum = 0;
        for (word, tables) in domain.iter().zip(&self.tables) {
            sum += word
                .to_le_bytes()
                .iter()
                .zip(tables)
                .map(|(&byte, table)| table[byte as usize])
                .sum::<u64>();
        }
        self.runs.iter().fold(sum, |sum, run| {
            sum + u64::from((domain[run.word] & run.mask).count_ones()) * run.each
        })
    }

    /// The entropy in bits, to within a thousandth. It has no branches, so a loop over it becomes vector code.
    #[inline(always)]
    pub fn bits_of(sums: u64) -> f32 {
        let (weight, surprise) = ((sums as i32).max(1) as f32, (sums >> 32) as i32 as f32);
        let bits = log2(weight) - SCALE_BITS as f32 + surprise / weight;
        if bits > 0.0 { bits } else { 0.0 }
    }

    /// A member of `domain`, drawn by weight. One of weight zero is drawn only if there is no other.
    #[inline]
    pub fn draw(&self, domain: &[u64], random: &mut Random) -> usize {
        let total: usize = bits::members(domain)
            .map(|pattern| self.shares[pattern] as usize)
            .sum();
        let share = |pattern: usize| {
            if total == 0 {
                1
            } else {
                self.shares[pattern] as usize
            }
        };
        let mut left = random.below(if total == 0 {
            bits::count(domain)
        } else {
            total
        });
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
