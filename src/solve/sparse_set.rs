//! A set of patterns that is small whether it has few members or nearly all.

use super::bits;

/// A set of patterns, as those of its words that are not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SparseSet {
    words: Box<[SparseWord]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct SparseWord {
    index: u16,
    bits: u64,
}

impl SparseSet {
    /// From patterns in rising order.
    pub fn from_list(patterns: &[u32]) -> Self {
        let by_word = || patterns.chunk_by(|a, b| a / 64 == b / 64);
        // A large sample has a set for nearly every pattern, so each gets one allocation.
        let mut words = Vec::with_capacity(by_word().count());
        for in_one_word in by_word() {
            let index = (in_one_word[0] / 64) as u16;
            let mut bits = 0;
            for pattern in in_one_word {
                bits |= 1 << (pattern % 64);
            }
            words.push(SparseWord { index, bits });
        }
        Self {
            words: words.into_boxed_slice(),
        }
    }

    /// From a set with all its words.
    pub fn from_bits(set: &[u64]) -> Self {
        let words = (0..)
            .zip(set)
            .map(|(index, &bits)| SparseWord { index, bits });
        Self {
            words: words.filter(|word| word.bits != 0).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn count(&self) -> usize {
        let counts = self.words.iter().map(|word| word.bits.count_ones());
        counts.sum::<u32>() as usize
    }

    /// In rising order.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.words.iter().flat_map(|word| {
            let first = usize::from(word.index) * 64;
            bits::ones(word.bits).map(move |bit| first + bit)
        })
    }

    #[inline(always)]
    pub fn overlaps(&self, set: &[u64]) -> bool {
        self.words
            .iter()
            .any(|word| set[word.index as usize] & word.bits != 0)
    }

    #[inline(always)]
    pub fn add_to(&self, set: &mut [u64]) {
        for word in &self.words {
            set[word.index as usize] |= word.bits;
        }
    }
}
