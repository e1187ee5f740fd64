//! What the solver is told: a weight for each pattern, and which patterns may meet at each offset.

use rustc_hash::FxHashMap;

use super::bits;
use super::entropy::Entropy;
use super::kernel::{self, Kernel};
use super::random::Random;
use crate::grid::Offset;

/// Which patterns may lie at one offset from each pattern.
///
/// Patterns that allow the same neighbours form a *class*. For overlapping patterns a class is a shared strip of
/// pixels, so a relation takes space in proportion to the number of patterns, not to its square.
#[derive(Clone, Debug)]
pub struct Relation {
    pub(super) class_of: Vec<u32>,
    /// For each class, the patterns that it allows, in rising order.
    pub(super) allowed: Vec<Vec<u32>>,
}

impl Relation {
    pub fn from_classes(class_of: Vec<u32>, allowed: Vec<Vec<u32>>) -> Self {
        Self { class_of, allowed }
    }

    /// From each pattern's list of allowed neighbours, in any order.
    pub fn from_lists(lists: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut classes: FxHashMap<Vec<u32>, u32> = FxHashMap::default();
        let mut class_of = Vec::new();
        for mut list in lists {
            list.sort_unstable();
            let next = classes.len() as u32;
            class_of.push(*classes.entry(list).or_insert(next));
        }
        let mut allowed = vec![Vec::new(); classes.len()];
        classes
            .into_iter()
            .for_each(|(list, class)| allowed[class as usize] = list);
        Self { class_of, allowed }
    }

    pub fn allowed(&self, pattern: usize) -> &[u32] {
        &self.allowed[self.class_of[pattern] as usize]
    }

    /// The number of allowed pairs.
    pub fn pairs(&self) -> u64 {
        self.class_of
            .iter()
            .map(|&class| self.allowed[class as usize].len() as u64)
            .sum()
    }

    /// For each class, the patterns in it, in rising order.
    pub fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.allowed.len()];
        self.class_of
            .iter()
            .zip(0..)
            .for_each(|(&class, pattern)| members[class as usize].push(pattern));
        members
    }

    /// Whether no pattern is allowed by two classes, as is so for overlaps and for plain edge labels.
    pub(super) fn is_partition(&self) -> bool {
        let mut seen = vec![false; self.class_of.len()];
        self.allowed
            .iter()
            .flatten()
            .all(|&pattern| !std::mem::replace(&mut seen[pattern as usize], true))
    }
}

/// A rule set, with the tables that make it quick to apply. Many runs may share one.
#[derive(Debug)]
pub struct Rules {
    /// The weights as given.
    pub weights: Vec<f64>,
    pub offsets: Vec<Offset>,
    /// One for each offset.
    pub relations: Vec<Relation>,
    /// Words in a set of patterns.
    pub words: usize,
    /// The set of all patterns.
    pub all: Vec<u64>,
    /// Whether every pattern has some neighbour at every offset, so that an untouched wave needs no propagation.
    pub(super) consistent: bool,
    pub(super) entropy: Entropy,
    pub(super) kernel: Kernel,
}

impl Rules {
    /// Every offset must come with its opposite, and their relations must mirror each other.
    pub fn new(weights: Vec<f64>, offsets: Vec<Offset>, relations: Vec<Relation>) -> Self {
        let words = weights.len().div_ceil(64);
        Self {
            all: bits::collect(words, 0..weights.len()),
            consistent: relations
                .iter()
                .all(|r| (0..weights.len()).all(|pattern| !r.allowed(pattern).is_empty())),
            entropy: Entropy::new(&weights),
            kernel: kernel::fastest(words, &offsets, &relations),
            weights,
            offsets,
            relations,
            words,
        }
    }

    pub fn pattern_count(&self) -> usize {
        self.weights.len()
    }

    /// The set of patterns that pass `test`.
    pub fn patterns_where(&self, test: impl Fn(usize) -> bool) -> Vec<u64> {
        bits::collect(
            self.words,
            (0..self.pattern_count()).filter(|&pattern| test(pattern)),
        )
    }

    /// The patterns that some member of `domain` allows at the `direction`th offset.
    pub fn support(&self, domain: &[u64], direction: usize) -> Vec<u64> {
        let allowed =
            bits::members(domain).flat_map(|pattern| self.relations[direction].allowed(pattern));
        bits::collect(self.words, allowed.map(|&pattern| pattern as usize))
    }

    /// The Shannon entropy of a choice among `domain`, in bits.
    pub fn entropy(&self, domain: &[u64]) -> f32 {
        Entropy::bits_of(self.entropy.sums(domain))
    }

    /// A pattern of weight zero is placed only where nothing else fits.
    pub fn has_weight(&self, pattern: usize) -> bool {
        self.entropy.shares[pattern] > 0
    }

    /// A member of `domain`, drawn by weight.
    pub fn draw(&self, domain: &[u64], random: &mut Random) -> usize {
        self.entropy.draw(domain, random)
    }

    /// A pattern's weight as the solver uses it: a whole number, and never quite zero.
    pub fn scaled_weight(&self, pattern: usize) -> u32 {
        self.entropy.shares[pattern].max(1)
    }
}
