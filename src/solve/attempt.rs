//! One try at the whole problem: how it searches, how it repairs, and when it makes way for the
//! next.

use super::contradiction::Contradiction;
use super::kernel::Propagation;
use super::order::Order;
use super::repair::Repairs;
use super::state::State;
use super::wave::Wave;

/// Backtracking over more nodes than this never gets back to its early mistakes.
const MAX_EXHAUSTIVE_NODES: usize = 1 << 16;
/// A search that keeps all its history stops when that takes more memory than this.
pub const MAX_HISTORY_BYTES: usize = 128 << 20;
/// The work that backtracking gets however little came before it.
const MIN_EXHAUSTIVE_WORK: u64 = 2_500_000;

/// The patience of the first cycle is this, plus half the number of nodes.
const BASE_PATIENCE: usize = 4000;
/// Patience stops doubling at this cycle.
const MAX_CYCLE: u32 = 24;
/// Even while it makes progress, an attempt may erase only this many times its patience.
const MAX_ERASED_PER_PATIENCE: usize = 16;

/// A way to search. After the first they take turns in this order, and one turn of each is a
/// *cycle*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strategy {
    /// As `Repair`, but with lazy propagation. It finishes most problems, several times as fast.
    Quick,
    /// The order that was asked for, with local repair. It finishes nearly everything.
    Repair,
    /// Row by row, with local repair. It never encloses a gap that nothing can fill.
    Sweep,
    /// Backtracking, which is slow but misses nothing: given the time, it finds a solution or
    /// proves that there is none.
    Exhaustive,
}

/// How far an attempt had got at one of its repairs.
#[derive(Clone, Copy, Debug)]
struct Progress {
    undecided_count: usize,
    /// How many nodes earlier repairs had erased.
    erased_count: usize,
}

/// One try at the whole problem, from a fresh wave.
#[derive(Clone, Debug)]
pub struct Attempt {
    strategy: Strategy,
    /// Counts from 0. Each cycle has twice the patience of the one before.
    cycle: u32,
    repairs: Repairs,
    /// The first repair to find as few nodes undecided as any has.
    best: Progress,
    /// The wave's `work` when the attempt began.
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

    /// An attempt that has a solution to follow, and so needs little propagation.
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

    /// The attempt to make after this one.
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

    /// Whether it backtracks. The other attempts commit each step, and repair.
    pub fn is_exhaustive(&self) -> bool {
        self.strategy == Strategy::Exhaustive
    }

    pub fn propagation(&self) -> Propagation {
        match self.strategy {
            Strategy::Quick => Propagation::Lazy,
            _ => Propagation::Full,
        }
    }

    /// The order that it collapses nodes in, if the problem's is `requested`.
    pub fn order(&self, requested: Order) -> Order {
        match self.strategy {
            Strategy::Quick | Strategy::Repair => requested,
            Strategy::Sweep => Order::Scanline,
            Strategy::Exhaustive => Order::Fewest,
        }
    }

    /// How far it heeds preferences. They fade, so that they are never why there is no map.
    pub fn preference_strength(&self) -> f64 {
        match self.cycle {
            0 if matches!(self.strategy, Strategy::Quick | Strategy::Repair) => 1.0,
            0 => 0.25,
            1 => 0.05,
            _ => 0.0,
        }
    }

    /// Whether this attempt has had its chance.
    pub fn is_spent(&self, wave: &Wave) -> bool {
        if self.is_exhaustive() {
            self.is_backtracking_spent(wave)
        } else {
            self.is_repairing_spent(wave)
        }
    }

    fn is_backtracking_spent(&self, wave: &Wave) -> bool {
        // It gets half as much work as everything before it, so neither kind of search starves the
        // other for long.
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

    /// How many nodes its repairs may erase without getting any nearer to a finished wave.
    fn patience(&self, wave: &Wave) -> usize {
        let first_cycle_patience = BASE_PATIENCE + wave.node_count() / 2;
        first_cycle_patience.saturating_mul(1 << self.cycle)
    }

    /// As `Repairs::make`.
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
