//! One try at the whole problem: how it searches, how it repairs, and when it makes way for the
//! next.

use rustc_hash::FxHashMap;

use super::contradiction::Contradiction;
use super::order::Order;
use super::state::State;
use super::wave::Wave;
use crate::grid::Point;

/// Backtracking over more nodes than this never gets back to its early mistakes.
const MAX_EXHAUSTIVE_NODES: usize = 1 << 16;
/// Backtracking keeps all its history, and stops when that takes more memory than this.
const MAX_HISTORY_BYTES: usize = 128 << 20;
/// The work that backtracking gets however little came before it.
const MIN_EXHAUSTIVE_WORK: u64 = 2_500_000;

/// The patience of the first cycle is this, plus half the number of nodes.
const BASE_PATIENCE: usize = 4000;
/// Patience stops doubling at this cycle.
const MAX_CYCLE: u32 = 24;
/// Even while it makes progress, an attempt may erase only this many times its patience.
const MAX_ERASED_PER_PATIENCE: usize = 16;

/// Repairs are counted in *patches*: squares of this side.
const PATCH_SIDE: usize = 6;
/// The radius that the first repair in a patch erases around the contradiction.
const MIN_REPAIR_RADIUS: usize = 2;
/// The radius that every repair erases around the node whose collapse failed.
const COLLAPSED_NODE_RADIUS: usize = 1;

/// A way to search. They take turns in this order, and one turn of each is a *cycle*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strategy {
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
    /// How many repairs each patch of the grid has needed.
    repair_counts: FxHashMap<Point, usize>,
    /// How many nodes all its repairs have erased.
    erased_count: usize,
    /// The first repair to find as few nodes undecided as any has.
    best: Progress,
    /// The wave's `work` when the attempt began.
    work_before: u64,
}

impl Attempt {
    pub fn first() -> Self {
        Self::new(Strategy::Repair, 0, 0)
    }

    fn new(strategy: Strategy, cycle: u32, work_before: u64) -> Self {
        Self {
            strategy,
            cycle,
            repair_counts: FxHashMap::default(),
            erased_count: 0,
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

    /// The order that it collapses nodes in, if the problem's is `requested`.
    pub fn order(&self, requested: Order) -> Order {
        match self.strategy {
            Strategy::Repair => requested,
            Strategy::Sweep => Order::Scanline,
            Strategy::Exhaustive => Order::Fewest,
        }
    }

    /// How far it heeds preferences. They fade, so that they are never why there is no map.
    pub fn preference_strength(&self) -> f64 {
        match self.cycle {
            0 if self.strategy == Strategy::Repair => 1.0,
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
        let erased_since_best = self.erased_count - self.best.erased_count;
        erased_since_best > patience || self.erased_count / MAX_ERASED_PER_PATIENCE > patience
    }

    /// How many nodes its repairs may erase without getting any nearer to a finished wave.
    fn patience(&self, wave: &Wave) -> usize {
        let first_cycle_patience = BASE_PATIENCE + wave.node_count() / 2;
        first_cycle_patience.saturating_mul(1 << self.cycle)
    }

    /// Erases squares around a contradiction and the node whose collapse led to it, in a wave from
    /// which that collapse has been undone. The first square grows where contradictions recur.
    ///
    /// Returns how many repairs the contradiction's patch has needed, counting this one.
    pub fn repair(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        collapsed_node: usize,
    ) -> usize {
        self.note_progress(state.agenda.undecided_count());
        let point = state.wave.grid.size.point(contradiction.node);
        let repair_count = self.count_repair_at(point);

        // Small squares stay in the mix: they are cheap, and often all that is needed.
        let radius = MIN_REPAIR_RADIUS + state.random.below(repair_count);
        let checkpoint = state.wave.checkpoint();
        let grid = state.wave.grid;
        let near_collapse = grid.around(collapsed_node, COLLAPSED_NODE_RADIUS);
        self.erased_count += state
            .wave
            .erase(grid.around(contradiction.node, radius).chain(near_collapse));

        let settled = state.settle();
        if settled.is_err() {
            // The wave has more choices than before, so either a constraint has found it poor or
            // the time is up.
            state.undo(checkpoint);
        }
        repair_count
    }

    fn note_progress(&mut self, undecided_count: usize) {
        if undecided_count < self.best.undecided_count {
            self.best = Progress {
                undecided_count,
                erased_count: self.erased_count,
            };
        }
    }

    /// Adds one to the repairs of the patch that holds `point`, and returns their number.
    fn count_repair_at(&mut self, point: Point) -> usize {
        let patch = point.map(|coordinate| coordinate / PATCH_SIDE);
        let repair_count = self.repair_counts.entry(patch).or_default();
        *repair_count += 1;
        *repair_count
    }
}
