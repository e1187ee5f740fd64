//! Random numbers that are the same on every platform and with every version of `rand`.
//!
//! `rand` promises stable output from its named generators but not from its distributions, so this
//! module does its own sampling.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Hashes `seed` and `values` into a number that looks random. The same inputs always give the
    /// same number.
    pub fn hash(seed: u64, values: &[u64]) -> u64 {
        let mut hash = Self::new(seed).next_u64();
        for &value in values {
            hash = Self::new(hash ^ value).next_u64();
        }
        hash
    }

    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Returns a random integer from 0 up to, but not including, `bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let product = u128::from(self.next_u64()) * bound as u128;
        (product >> u64::BITS) as usize
    }

    /// Returns a random number from 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        let numerator = self.next_u64() >> (u64::BITS - f64::MANTISSA_DIGITS);
        let denominator = 1u64 << f64::MANTISSA_DIGITS;
        numerator as f64 / denominator as f64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Iterates over every number below `bound`, starting from a random one and wrapping round.
    pub fn tour(&mut self, bound: usize) -> impl Iterator<Item = usize> + use<> {
        let start = self.below(bound);
        (start..bound).chain(0..start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_gives_the_reference_xoshiro_stream() {
        let mut random = Random::new(0);
        assert_eq!(random.next_u64(), 5987356902031041503);
        assert_eq!(random.below(1000), 382);
    }
}
