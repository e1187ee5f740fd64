//! The rules that the solver is given: a weight for each pattern, and which patterns may be
//! neighbours at each offset.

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
    /// The weight of each pattern, as it was given, before any scaling.
    pub weights: Vec<f64>,
    /// The offsets from a node to its neighbours. A *direction* is an index into this list.
    pub offsets: Vec<Offset>,
    /// The rules for which patterns may be neighbours, with one relation for each of `offsets`.
    pub relations: Vec<Relation>,
    /// The number of 64-bit words in a bit set of patterns.
    pub words: usize,
    /// The set of all patterns.
    pub all: Vec<u64>,
    /// Whether some pattern allows no neighbour at all at some offset. If there is no such pattern,
    /// a wave in which every node may hold every pattern needs no propagation.
    pub(super) has_dead_end: bool,
    pub(super) costs: Costs,
    pub(super) entropy: Entropy,
    /// The kernels for full and for lazy propagation. Each is built when it is first needed.
    pub(super) full_kernel: OnceLock<Kernel>,
    pub(super) lazy_kernel: OnceLock<Kernel>,
}

impl Rules {
    /// Creates a rule set. `offsets` must hold the opposite of each offset, and the relations must
    /// be symmetric: if A allows B on its right, then B must allow A on its left.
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

    /// Returns the work that a search of `node_count` nodes may do without progress before it gives
    /// up.
    pub fn budget(&self, node_count: usize) -> u64 {
        self.costs.budget(node_count)
    }

    /// Returns the typical work of `count` revisions. A revision narrows the neighbours of one
    /// node.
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

    /// Returns whether the weight of `pattern` is above zero. A pattern of weight zero is placed
    /// only where nothing else fits.
    pub fn has_weight(&self, pattern: usize) -> bool {
        self.entropy.shares[pattern] > 0
    }

    /// Picks a random pattern of `domain`, in proportion to its weight.
    pub fn draw(&self, domain: &[u64], random: &mut Random) -> usize {
        self.entropy.draw(domain, random)
    }

    /// Returns a pattern's weight as the solver uses it: scaled to an integer, and at least 1.
    pub fn scaled_weight(&self, pattern: usize) -> u32 {
        self.entropy.shares[pattern].max(1)
    }
}
