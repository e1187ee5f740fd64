//! What the solver is told: a weight for each pattern, and which patterns may meet at each offset.

use std::sync::OnceLock;

use super::bits;
use super::cpu::Cpu;
use super::entropy::Entropy;
use super::kernel::{self, Kernel, Propagation};
use super::random::Random;
use super::relation::Relation;
use super::work::Costs;
use crate::grid::Offset;

/// A rule set, with the tables that make it quick to apply. Many runs may share one.
#[derive(Debug)]
pub struct Rules {
    /// The weights as given.
    pub weights: Vec<f64>,
    /// Where a node's neighbours lie. A *direction* is an index into these.
    pub offsets: Vec<Offset>,
    /// One for each offset.
    pub relations: Vec<Relation>,
    /// Words in a set of patterns.
    pub words: usize,
    /// The set of all patterns.
    pub all: Vec<u64>,
    /// Whether some pattern has no neighbour at some offset. If none does, an untouched wave needs
    /// no propagation.
    pub(super) has_dead_end: bool,
    pub(super) costs: Costs,
    pub(super) entropy: Entropy,
    /// Each is built when it is first needed.
    pub(super) full_kernel: OnceLock<Kernel>,
    pub(super) lazy_kernel: OnceLock<Kernel>,
}

impl Rules {
    /// Every offset must come with its opposite, and their relations must mirror each other.
    pub fn new(weights: Vec<f64>, offsets: Vec<Offset>, relations: Vec<Relation>) -> Self {
        let words = weights.len().div_ceil(64);
        Self {
            all: bits::collect(words, 0..weights.len()),
            has_dead_end: relations.iter().any(Relation::has_dead_end),
            costs: Costs::new(words, &relations),
            entropy: Entropy::new(&weights),
            full_kernel: OnceLock::new(),
            lazy_kernel: OnceLock::new(),
            weights,
            offsets,
            relations,
            words,
        }
    }

    pub(super) fn kernel(&self, propagation: Propagation) -> &Kernel {
        let Self {
            words,
            offsets,
            relations,
            ..
        } = self;
        match propagation {
            Propagation::Full => self
                .full_kernel
                .get_or_init(|| kernel::fastest(*words, offsets, relations)),
            Propagation::Lazy => self
                .lazy_kernel
                .get_or_init(|| kernel::lazy::build(*words, relations, Cpu::best())),
        }
    }

    pub fn pattern_count(&self) -> usize {
        self.weights.len()
    }

    /// The work that a search of `node_count` nodes may spend in vain.
    pub fn budget(&self, node_count: usize) -> u64 {
        self.costs.budget(node_count)
    }

    /// What so many revisions usually cost.
    pub fn work_of_revisions(&self, count: u64) -> u64 {
        self.costs.usual_revision().saturating_mul(count)
    }

    /// The set of patterns that pass `test`.
    pub fn patterns_where(&self, test: impl Fn(usize) -> bool) -> Vec<u64> {
        let passing = (0..self.pattern_count()).filter(|&pattern| test(pattern));
        bits::collect(self.words, passing)
    }

    /// The patterns that some member of `domain` allows in `direction`.
    pub fn support(&self, domain: &[u64], direction: usize) -> Vec<u64> {
        let mut support = vec![0; self.words];
        for pattern in bits::members(domain) {
            let allowed = self.relations[direction].allowed(pattern);
            allowed.add_to(&mut support);
        }
        support
    }

    /// The Shannon entropy of a choice among `domain`, in bits.
    pub fn entropy(&self, domain: &[u64]) -> f32 {
        self.entropy.sums(domain).entropy()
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
