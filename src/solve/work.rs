//! Measures the work that a search does, and decides when the search should give up.
//!
//! Giving up must not depend on the machine, so cost is counted and not timed. The unit of *work*
//! is about a nanosecond of a recent CPU. The figures need only be right to a factor of two.

use super::kernel::GROUP_SIZE;
use super::relation::Relation;

/// The work that a search of any size may do without progress before it gives up. It amounts to a
/// few seconds.
pub const BASE_BUDGET: u64 = 2_500_000_000;
/// Each node adds the cost of this many revisions (propagation updates) to the work budget, which
/// is enough to go over the map dozens of times. `MAX_BUDGET_PER_NODE` caps that amount.
const REVISIONS_PER_NODE: u64 = 2000;
const MAX_BUDGET_PER_NODE: u64 = 500_000;
/// Work that brings the search nearer to its first solution is refunded to the budget this many
/// times: once to pay for that work, and the rest to pay for a possible restart.
const PROGRESS_CREDIT: u64 = 2;

/// The work charged for trying one choice or ban, not counting its propagation.
pub const DECISION: u64 = 120;
/// The work charged for erasing one node, not counting the propagation that follows.
pub const ERASURE: u64 = 60;
/// The work charged for calling a constraint, even when it has nothing to do.
pub const IDLE_CONSTRAINT: u64 = 10;
/// The work charged for each pattern and each constraint when constraints adjust the odds of a
/// random draw.
pub const BIAS: u64 = 20;

/// The widest domain, in 64-bit words, for which a revision costs the same whatever the domain
/// holds, at least on some CPUs. For wider domains, every CPU visits the patterns one by one.
const MAX_FIXED_COST_WORDS: u64 = 16;
/// The widest domain, in 64-bit words, that the lookup-table kernel can handle.
const MAX_TABLE_WORDS: u64 = 8;
/// The number of patterns that the `walk` kernel visits in a typical revision of a node.
const USUAL_WALK: u64 = 24;

/// The estimated costs of propagation under one set of rules, in units of work.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// The cost of revising one node (narrowing its neighbours), including that node's share of
    /// updating the agenda and of undoing.
    pub revision: u64,
    /// The cost of handling one queued node in lazy propagation, averaged over the nodes that are
    /// revised and the nodes that are skipped.
    pub lazy_revision: u64,
    /// The extra cost for each pattern that a revision visits one by one.
    pub walked_pattern: u64,
    /// The extra cost for each pattern of a large domain that lazy propagation revises.
    pub lazy_pattern: u64,
}

impl Costs {
    pub fn new(words: usize, relations: &[Relation]) -> Self {
        let words = words as u64;
        let directions = relations.len() as u64;
        let groups = directions.div_ceil(GROUP_SIZE as u64);
        let lazy_revision = 30 + 8 * groups * words;
        let lazy_pattern = (1 + groups * words / 2).min(5 * directions);
        if words <= MAX_TABLE_WORDS {
            return Self {
                revision: 20 + groups * words * (10 + 4 * words),
                lazy_revision,
                lazy_pattern,
                walked_pattern: 0,
            };
        }

        let revision = 100 + directions * words;
        let mut walked_pattern = 0;
        for relation in relations {
            let mean_allowed = relation.pair_count() / relation.pattern_count() as u64;
            // If several classes allow the same pattern, each visited pattern may have to add a
            // whole set of allowed neighbours.
            let max_set_cost = if relation.is_partition() { 8 } else { words };
            // The more patterns there are, the fewer of them stay in the caches.
            let cache_cost = words / 20;
            walked_pattern += 5 + mean_allowed.min(max_set_cost) + cache_cost;
        }
        if words <= MAX_FIXED_COST_WORDS {
            Self {
                revision: revision + USUAL_WALK * walked_pattern,
                lazy_revision,
                lazy_pattern,
                walked_pattern: 0,
            }
        } else {
            Self {
                revision,
                lazy_revision,
                lazy_pattern: walked_pattern,
                walked_pattern,
            }
        }
    }

    pub fn usual_revision(self) -> u64 {
        self.revision + USUAL_WALK * self.walked_pattern
    }

    /// Returns the work that a search of `node_count` nodes may do without progress before it gives
    /// up.
    pub fn budget(self, node_count: usize) -> u64 {
        let per_node = (REVISIONS_PER_NODE * self.usual_revision()).min(MAX_BUDGET_PER_NODE);
        BASE_BUDGET + per_node * node_count as u64
    }
}

/// The amount of work after which a search gives up. The limit grows for as long as the search
/// makes progress, so a large or costly problem is never given up for its size alone.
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

    /// Records a step or a reset that cost `work` and left `undecided_count` nodes undecided. The
    /// budget grows if that is the lowest count so far.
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
