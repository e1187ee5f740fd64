//! A set of patterns that takes little memory, whether it has few members or nearly all of them.

use super::bits;

/// A bit set of patterns that stores only its non-zero 64-bit words, each with its index.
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
    /// Builds a set from a list of patterns, which must be in ascending order.
    pub fn from_list(patterns: &[u32]) -> Self {
        let by_word = || patterns.chunk_by(|a, b| a / 64 == b / 64);
        // A large sample has a set for nearly every pattern, so the words are counted first to
        // allocate each set only once.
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

    /// Builds a sparse set from an ordinary bit set.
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

    /// Iterates over the patterns in the set, in ascending order.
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
