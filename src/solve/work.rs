//! What the search costs, and when it has cost too much.
//!
//! Giving up must not depend on the machine, so cost is counted and not timed. The unit of *work*
//! is about a nanosecond of a recent CPU. The figures need only be right to a factor of two.

use super::kernel::GROUP_SIZE;
use super::relation::Relation;

/// A few seconds, which a search of any size may spend in vain.
pub const BASE_BUDGET: u64 = 2_500_000_000;
/// Each node adds this many revisions to the budget, which is enough to go over the map dozens of
/// times, but no more work than `MAX_BUDGET_PER_NODE`.
const REVISIONS_PER_NODE: u64 = 2000;
const MAX_BUDGET_PER_NODE: u64 = 500_000;
/// Work that brings the first solution nearer is added to the budget this many times: once for
/// itself, and the rest for starting again.
const PROGRESS_CREDIT: u64 = 2;

/// Trying one choice or ban, apart from its propagation.
pub const DECISION: u64 = 120;
/// Giving one node its patterns back, apart from its propagation.
pub const ERASURE: u64 = 60;
/// Asking a constraint that has nothing to do.
pub const IDLE_CONSTRAINT: u64 = 10;
/// Biasing one pattern of a draw, for each constraint.
pub const BIAS: u64 = 20;

/// Up to this many words, a revision costs the same whatever the domain holds, on some CPUs at
/// least. With more, every CPU walks the patterns one by one.
const MAX_FIXED_COST_WORDS: u64 = 16;
/// A domain of more words than this is too wide for the tables.
const MAX_TABLE_WORDS: u64 = 8;
/// How many patterns a walk visits in a usual revision.
const USUAL_WALK: u64 = 24;

/// What propagation costs under one set of rules.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// One revision, with the node's share of the agenda and of undoing.
    pub revision: u64,
    /// The same in lazy propagation, on average over the nodes that are revised and those that are
    /// not.
    pub lazy_revision: u64,
    /// More, for each pattern that the revision walks.
    pub walked_pattern: u64,
}

impl Costs {
    pub fn new(words: usize, relations: &[Relation]) -> Self {
        let words = words as u64;
        let directions = relations.len() as u64;
        let groups = directions.div_ceil(GROUP_SIZE as u64);
        let lazy_revision = 30 + 8 * groups * words;
        if words <= MAX_TABLE_WORDS {
            return Self {
                revision: 20 + groups * words * (10 + 4 * words),
                lazy_revision,
                walked_pattern: 0,
            };
        }

        let revision = 100 + directions * words;
        let mut walked_pattern = 0;
        for relation in relations {
            let mean_allowed = relation.pair_count() / relation.pattern_count() as u64;
            // Where classes overlap, each pattern may add a whole set of its own.
            let max_set_cost = if relation.is_partition() { 8 } else { words };
            // The more patterns there are, the fewer of them stay in the caches.
            let cache_cost = words / 20;
            walked_pattern += 5 + mean_allowed.min(max_set_cost) + cache_cost;
        }
        if words <= MAX_FIXED_COST_WORDS {
            Self {
                revision: revision + USUAL_WALK * walked_pattern,
                lazy_revision,
                walked_pattern: 0,
            }
        } else {
            Self {
                revision,
                lazy_revision,
                walked_pattern,
            }
        }
    }

    pub fn usual_revision(self) -> u64 {
        self.revision + USUAL_WALK * self.walked_pattern
    }

    /// The work that a search of `node_count` nodes may spend in vain.
    pub fn budget(self, node_count: usize) -> u64 {
        let per_node = (REVISIONS_PER_NODE * self.usual_revision()).min(MAX_BUDGET_PER_NODE);
        BASE_BUDGET + per_node * node_count as u64
    }
}

/// The work after which a search gives up. It grows for as long as the search gets anywhere, so
/// a large or costly problem is never given up for its size alone.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    max_work: u64,
    /// The fewest undecided nodes that any attempt has had.
    record: usize,
}

impl Budget {
    pub fn new(max_work: u64) -> Self {
        Self {
            max_work,
            record: usize::MAX,
        }
    }

    /// Takes note of a step, or a reset, that cost `work` and left so many nodes undecided.
    pub fn note(&mut self, work: u64, undecided_count: usize) {
        if undecided_count < self.record {
            self.record = undecided_count;
            self.max_work = self.max_work.saturating_add(PROGRESS_CREDIT * work);
        }
    }

    pub fn is_spent(self, work: u64) -> bool {
        work > self.max_work
    }
}
