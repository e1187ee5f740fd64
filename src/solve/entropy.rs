//! Stores the weights of the patterns in fixed point, and computes the entropy of a set of
//! patterns.
//!
//! Only integer sums and exactly rounded `f32` arithmetic are used, so every CPU gets the same
//! bits.
//!
//! A pattern's *share* is its weight, scaled so that the shares of all patterns add up to `SCALE`.
//! Its *surprise* is `log2(SCALE / share)`. The entropy of a domain follows from two sums over its
//! patterns: the sum of the shares, and the sum of each share times its surprise.

use std::ops::{Add, AddAssign};

use super::bits;
use super::random::Random;

/// The weights of all patterns are scaled to add up to 2 to this power. It is small enough that
/// both sums from which entropy is computed fit in 31 bits.
const SCALE_BITS: u32 = 26;
const SCALE: f64 = (1u32 << SCALE_BITS) as f64;

/// An estimate for choosing between two ways to sum weights. The eight table lookups for one word
/// of a domain cost as much as counting the bits of this many runs of equally weighted patterns.
const RUNS_PER_TABLED_WORD: usize = 5;

/// The two sums from which the entropy of a set of patterns is computed. They are packed into one
/// `u64`, so that one addition updates both. The low half is the sum of the shares (scaled
/// weights), and the high half is the sum of `share * log2(SCALE / share)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sums(u64);

impl Sums {
    pub const ZERO: Self = Self(0);

    /// Returns the sums for a single pattern with this share (scaled weight). A share of 0 is
    /// treated as 1.
    fn of_share(share: u32) -> Self {
        let share = share.max(1);
        let surprise = libm::log2(SCALE / f64::from(share));
        let weighted_surprise = (f64::from(share) * surprise).round() as u64;
        Self((weighted_surprise << 32) | u64::from(share))
    }

    #[inline(always)]
    fn times(self, count: u32) -> Self {
        Self(self.0 * u64::from(count))
    }

    /// Returns the entropy in bits, to within a thousandth.
    #[inline(always)]
    pub fn entropy(self) -> f32 {
        let share = (self.0 as i32).max(1) as f32;
        let weighted_surprise = (self.0 >> 32) as i32 as f32;
        let entropy = log2(share) - SCALE_BITS as f32 + weighted_surprise / share;
        if entropy > 0.0 { entropy } else { 0.0 }
    }
}

impl Add for Sums {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Sums {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Lookup tables for one 64-bit word of a domain. `tables[i][byte]` holds the entropy sums of the
/// patterns whose bits are set when byte `i` of the word has that value.
type WordTables = [[Sums; 256]; 8];

/// A run of consecutive patterns that have the same weight and lie in the same word of a domain.
#[derive(Clone, Copy, Debug)]
struct Run {
    word: usize,
    mask: u64,
    /// The entropy sums of a single pattern of the run.
    each: Sums,
}

/// The scaled weights of the patterns, with precomputed data for summing them quickly over a
/// domain.
#[derive(Debug)]
pub struct Entropy {
    /// The weight of each pattern, scaled to an integer. It is zero only if the weight is zero.
    pub shares: Vec<u32>,
    /// The lookup tables that sum the weights in the first few words of a domain.
    tables: Vec<WordTables>,
    /// The runs of equally weighted patterns in the words that `tables` does not cover. Samples
    /// list their patterns heaviest first, which leaves few runs, and counting the bits of a run is
    /// cheaper than eight lookups.
    runs: Vec<Run>,
}

impl Entropy {
    pub fn new(weights: &[f64]) -> Self {
        let shares = shares_of(weights);
        let pattern_sums: Vec<Sums> = shares.iter().copied().map(Sums::of_share).collect();

        let mut runs = find_runs(&pattern_sums);
        let tabled_words = cheapest_tabled_word_count(&runs, weights.len().div_ceil(64));
        runs.retain(|run| run.word >= tabled_words);

        Self {
            shares,
            tables: build_tables(&pattern_sums, tabled_words),
            runs,
        }
    }

    #[inline(always)]
    pub fn sums(&self, domain: &[u64]) -> Sums {
        let mut sums = Sums::ZERO;
        for (word, tables) in domain.iter().zip(&self.tables) {
            for (&byte, table) in word.to_le_bytes().iter().zip(tables) {
                sums += table[byte as usize];
            }
        }
        for run in &self.runs {
            let present = domain[run.word] & run.mask;
            sums += run.each.times(present.count_ones());
        }
        sums
    }

    /// Picks a random pattern of `domain`, in proportion to its weight. A pattern of weight zero is
    /// picked only if all the patterns of the domain have weight zero.
    #[inline]
    pub fn draw(&self, domain: &[u64], random: &mut Random) -> usize {
        let total: usize = bits::members(domain)
            .map(|pattern| self.shares[pattern] as usize)
            .sum();
        if total == 0 {
            return draw_evenly(domain, random);
        }

        let mut left = random.below(total);
        for pattern in bits::members(domain) {
            let share = self.shares[pattern] as usize;
            if left < share {
                return pattern;
            }
            left -= share;
        }
        unreachable!("the draw is below the sum of the shares")
    }
}

fn draw_evenly(domain: &[u64], random: &mut Random) -> usize {
    let index = random.below(bits::count(domain));
    bits::members(domain)
        .nth(index)
        .expect("the domain is not empty")
}

fn shares_of(weights: &[f64]) -> Vec<u32> {
    // Dividing by the largest weight first keeps the sum finite for any finite weights.
    let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let total: f64 = weights.iter().map(|weight| weight / largest).sum();

    let share_of = |&weight: &f64| {
        if weight > 0.0 {
            let share = weight / largest / total * SCALE;
            share.round().max(1.0) as u32
        } else {
            0
        }
    };
    weights.iter().map(share_of).collect()
}

/// Splits the patterns into runs of consecutive patterns that have equal weight and share a word.
fn find_runs(pattern_sums: &[Sums]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (pattern, &each) in pattern_sums.iter().enumerate() {
        let word = pattern / 64;
        let mask = 1 << (pattern % 64);
        match runs.last_mut() {
            Some(run) if run.word == word && run.each == each => run.mask |= mask,
            _ => runs.push(Run { word, mask, each }),
        }
    }
    runs
}

/// Returns how many leading words of a domain should be summed with lookup tables for the lowest
/// cost. The remaining words are summed by counting the bits of `runs`.
fn cheapest_tabled_word_count(runs: &[Run], words: usize) -> usize {
    let cost = |&tabled_words: &usize| {
        let replaced_runs = runs.partition_point(|run| run.word < tabled_words);
        RUNS_PER_TABLED_WORD * tabled_words + runs.len() - replaced_runs
    };
    (0..=words).min_by_key(cost).unwrap_or(0)
}

/// Builds the lookup tables of entropy sums for the first `words` words of a domain.
fn build_tables(pattern_sums: &[Sums], words: usize) -> Vec<WordTables> {
    let mut tables = vec![[[Sums::ZERO; 256]; 8]; words];
    let byte_tables = tables.as_flattened_mut();
    for (table, patterns) in byte_tables.iter_mut().zip(pattern_sums.chunks(8)) {
        for (position, &sums) in patterns.iter().enumerate() {
            // The entry for a byte whose highest set bit is `bit` is the entry without that bit,
            // which is already filled in, plus the sums of the pattern that `bit` stands for.
            let bit = 1 << position;
            for lower in 0..bit {
                table[lower | bit] = table[lower] + sums;
            }
        }
    }
    tables
}

/// Approximates the base-2 logarithm to within 0.001, with a cubic polynomial of the mantissa.
/// Unlike the standard library's `log2`, it gives the same result on every platform.
#[inline(always)]
fn log2(value: f32) -> f32 {
    const MANTISSA_BITS: u32 = 23;
    const MANTISSA_MASK: u32 = (1 << MANTISSA_BITS) - 1;
    const EXPONENT_BIAS: i32 = 127;
    const LINEAR: f32 = 1.422_865;
    const QUADRATIC: f32 = -0.582_085;
    const CUBIC: f32 = 0.159_22;

    let exponent = (value.to_bits() >> MANTISSA_BITS) as i32 - EXPONENT_BIAS;
    // Replacing the exponent with that of 1.0 gives a value between 1 and 2.
    let mantissa = f32::from_bits((value.to_bits() & MANTISSA_MASK) | 1f32.to_bits());
    let x = mantissa - 1.0;
    exponent as f32 + x * (LINEAR + x * (QUADRATIC + x * CUBIC))
}
