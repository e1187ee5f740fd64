//! An attempt is one try at solving the whole problem. This module sets how each attempt searches,
//! how it repairs contradictions, and when the solver abandons it for the next one.

use super::contradiction::Contradiction;
use super::kernel::Propagation;
use super::order::Order;
use super::repair::Repairs;
use super::state::State;
use super::wave::Wave;

/// The largest number of nodes for which the solver tries backtracking. On a larger grid,
/// backtracking would never get back to its early mistakes.
const MAX_EXHAUSTIVE_NODES: usize = 1 << 16;
/// The memory limit for undo history. A search that keeps all its history stops at this limit.
pub const MAX_HISTORY_BYTES: usize = 128 << 20;
/// The work that a backtracking attempt is always allowed, on top of an allowance that grows with
/// the work of the earlier attempts.
const MIN_EXHAUSTIVE_WORK: u64 = 2_500_000;

/// An attempt's *patience* is the number of nodes that its repairs may erase without making
/// progress. In the first cycle of attempts, it is this number plus half the number of nodes.
const BASE_PATIENCE: usize = 4000;
/// Each cycle of attempts may erase twice as many nodes as the one before, up to this cycle.
const MAX_CYCLE: u32 = 24;
/// A cap on the total number of nodes that an attempt may erase, as a multiple of its patience (the
/// number that it may erase without progress). The cap applies even while it makes progress.
const MAX_ERASED_PER_PATIENCE: usize = 16;

/// The way in which an attempt searches. `Quick` is used only at the start. The other strategies
/// then take turns in the order listed, and one turn of each is called a *cycle*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strategy {
    /// Searches like `Repair`, but with lazy propagation, which skips minor updates. This solves
    /// most problems, and is several times as fast.
    Quick,
    /// Collapses nodes in the order that the user asked for, and repairs a contradiction by erasing
    /// the area round it. This solves nearly every problem.
    Repair,
    /// Collapses nodes row by row, and repairs a contradiction by erasing the area round it. Going
    /// row by row never encloses a gap that nothing can fill.
    Sweep,
    /// Backtracking, which is slow but misses nothing: given the time, it finds a solution or
    /// proves that there is none.
    Exhaustive,
}

/// A snapshot of how far an attempt had got, taken when it made a repair.
#[derive(Clone, Copy, Debug)]
struct Progress {
    undecided_count: usize,
    /// The number of nodes that the attempt's repairs had erased before this snapshot.
    erased_count: usize,
}

/// One try at the whole problem, from a fresh wave.
#[derive(Clone, Debug)]
pub struct Attempt {
    strategy: Strategy,
    /// The number of times that the solver has been through all its strategies before this attempt.
    /// Each cycle doubles the number of nodes that repairs may erase without progress.
    cycle: u32,
    repairs: Repairs,
    /// The attempt's best progress so far: the snapshot from the repair that saw the fewest
    /// undecided nodes. On a tie, the earlier snapshot is kept.
    best: Progress,
    /// The value of the wave's `work` counter when the attempt began.
    work_before: u64,
}

impl Attempt {
    pub fn first(may_be_lazy: bool) -> Self {
        let strategy = if may_be_lazy {
            Strategy::Quick
        } else {
            Strategy::Repair
        };
        Self::new(strategy, 0, 0)
    }

    /// Creates an attempt that copies a known solution where it can, and so needs little
    /// propagation.
    pub fn guided(may_be_lazy: bool, wave: &Wave) -> Self {
        Self {
            work_before: wave.work,
            ..Self::first(may_be_lazy)
        }
    }

    fn new(strategy: Strategy, cycle: u32, work_before: u64) -> Self {
        Self {
            strategy,
            cycle,
            repairs: Repairs::default(),
            best: Progress {
                undecided_count: usize::MAX,
                erased_count: 0,
            },
            work_before,
        }
    }

    /// Returns the attempt to make next, once `self` has been abandoned.
    pub fn successor(&self, wave: &Wave) -> Self {
        let can_backtrack = wave.node_count() <= MAX_EXHAUSTIVE_NODES;
        match self.strategy {
            Strategy::Quick => Self::new(Strategy::Repair, self.cycle, wave.work),
            Strategy::Repair => Self::new(Strategy::Sweep, self.cycle, wave.work),
            Strategy::Sweep if can_backtrack => {
                Self::new(Strategy::Exhaustive, self.cycle, wave.work)
            }
            Strategy::Sweep | Strategy::Exhaustive => {
                let next_cycle = (self.cycle + 1).min(MAX_CYCLE);
                Self::new(Strategy::Repair, next_cycle, wave.work)
            }
        }
    }

    /// Returns whether this attempt backtracks. Other attempts make each step permanent, and get
    /// past contradictions by erasing the area round them.
    pub fn is_exhaustive(&self) -> bool {
        self.strategy == Strategy::Exhaustive
    }

    pub fn propagation(&self) -> Propagation {
        match self.strategy {
            Strategy::Quick => Propagation::Lazy,
            _ => Propagation::Full,
        }
    }

    /// Returns the order in which this attempt collapses nodes. `requested` is the order that the
    /// problem asks for, which some strategies override.
    pub fn order(&self, requested: Order) -> Order {
        match self.strategy {
            Strategy::Quick | Strategy::Repair => requested,
            Strategy::Sweep => Order::Scanline,
            Strategy::Exhaustive => Order::Fewest,
        }
    }

    /// Returns how strongly this attempt follows preferences, from 0 to 1. The strength drops as
    /// attempts fail, so that a preference never prevents a map from being found.
    pub fn preference_strength(&self) -> f64 {
        match self.cycle {
            0 if matches!(self.strategy, Strategy::Quick | Strategy::Repair) => 1.0,
            0 => 0.25,
            1 => 0.05,
            _ => 0.0,
        }
    }

    /// Returns whether this attempt has used up its allowance and should be abandoned.
    pub fn is_spent(&self, wave: &Wave) -> bool {
        if self.is_exhaustive() {
            self.is_backtracking_spent(wave)
        } else {
            self.is_repairing_spent(wave)
        }
    }

    fn is_backtracking_spent(&self, wave: &Wave) -> bool {
        // Backtracking gets half as much work as all earlier attempts together, so that neither
        // backtracking nor repairing starves the other for long.
        let max_work = self.work_before / 2 + MIN_EXHAUSTIVE_WORK;
        let work = wave.work - self.work_before;
        work > max_work || wave.history_bytes() > MAX_HISTORY_BYTES
    }

    fn is_repairing_spent(&self, wave: &Wave) -> bool {
        let patience = self.patience(wave);
        let erased_since_best = self.repairs.erased_count - self.best.erased_count;
        erased_since_best > patience
            || self.repairs.erased_count / MAX_ERASED_PER_PATIENCE > patience
    }

    /// Returns how many nodes this attempt's repairs may erase without getting any nearer to a
    /// finished wave.
    fn patience(&self, wave: &Wave) -> usize {
        let first_cycle_patience = BASE_PATIENCE + wave.node_count() / 2;
        first_cycle_patience.saturating_mul(1 << self.cycle)
    }

    /// Records the attempt's progress, and then erases the area round a contradiction. Returns how
    /// many repairs that zone of the grid has needed in this attempt, including the new repair.
    pub fn repair(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        collapsed_node: usize,
    ) -> usize {
        self.note_progress(state.agenda.undecided_count());
        self.repairs.make(state, contradiction, collapsed_node)
    }

    fn note_progress(&mut self, undecided_count: usize) {
        if undecided_count < self.best.undecided_count {
            self.best = Progress {
                undecided_count,
                erased_count: self.repairs.erased_count,
            };
        }
    }
}
