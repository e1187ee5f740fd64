//! An attempt is one try at solving the whole problem. This module sets how each attempt searches,
//! how it repairs contradictions, and when the solver abandons it for the next one.

use super::contradiction::Contradiction;
use super::diligence::{Debt, Diligence};
use super::kernel::Propagation;
use super::order::Order;
use super::repair::Repairs;
use super::stall::{Progress, Stall};
use super::state::State;
use super::strategy::Strategy;
use super::wave::Wave;

/// The largest number of nodes for which the solver tries backtracking. On a larger grid,
/// backtracking would never get back to its early mistakes.
const MAX_EXHAUSTIVE_NODES: usize = 1 << 16;
/// The memory limit for undo history. A search that keeps all its history stops at this limit.
pub const MAX_HISTORY_BYTES: usize = 128 << 20;
/// The work that a backtracking attempt is always allowed, on top of an allowance that grows with
/// the work of the earlier attempts.
const MIN_EXHAUSTIVE_WORK: u64 = 2_500_000;
/// Up to this many nodes, backtracking gets half as much work as all earlier attempts together. On a
/// larger grid its chance of a proof is smaller, and so is its share.
const MAX_PROVABLE_NODES: usize = 100;

/// An attempt's *patience* is the number of nodes that its repairs may erase without making
/// progress. In the first cycle of attempts, it is this number plus half the number of nodes.
const BASE_PATIENCE: usize = 1000;
/// On a large grid, a stall may cost as much as deciding every node this many times. By then its
/// clearings have grown to the size of the grid, and beginning again loses nothing.
const LARGE_PATIENCE_PER_NODE: usize = 2;
/// Each cycle multiplies the patience by this. A bad start seldom comes right, so many short
/// attempts finish sooner than a few long ones.
const PATIENCE_GROWTH: f64 = 1.2;
const MAX_CYCLE: u32 = 64;
/// Preferences count half as much in each cycle, and not at all after this many.
const MAX_PREFERRING_CYCLES: u32 = 5;
/// A cap on the total number of nodes that an attempt may erase, as a multiple of its patience. The
/// cap applies even while the attempt makes progress.
const MAX_ERASED_PER_PATIENCE: usize = 4;

/// An attempt that a constraint finds hopeless begins again, until it has taken this much work for
/// each node, or `MAX_RETRYING_WORK` in all. After that it is left to its repairs, in case the
/// problem is so tight that every start looks hopeless.
const RETRYING_WORK_PER_NODE: u64 = 500_000;
const MAX_RETRYING_WORK: u64 = 500_000_000;

/// One try at the whole problem, from a fresh wave.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub strategy: Strategy,
    /// The number of times that the solver has been through all its strategies before this attempt.
    cycle: u32,
    pub propagation: Propagation,
    least_diligence: Diligence,
    /// The number of nodes that repairs may erase without getting nearer to a finished wave.
    patience: usize,
    repairs: Repairs,
    /// The progress that repairs have seen, or `None` until the first repair.
    stall: Option<Stall>,
    debt: Debt,
    /// The value of the wave's `work` counter when the attempt first began.
    work_before: u64,
    /// The value of the wave's `work` counter when the attempt last began again.
    work_before_retry: u64,
}

impl Attempt {
    /// Creates the first attempt, or one that copies a known solution where it can.
    pub fn first(state: &State) -> Self {
        Self::new(Strategy::Quick, 0, state)
    }

    fn new(strategy: Strategy, cycle: u32, state: &State) -> Self {
        Self {
            strategy,
            cycle,
            propagation: propagation(strategy, state),
            least_diligence: least_diligence(strategy, state),
            patience: patience(cycle, state),
            repairs: Repairs::default(),
            stall: None,
            debt: Debt::default(),
            work_before: state.wave.work,
            work_before_retry: state.wave.work,
        }
    }

    /// Returns a fresh start of this attempt, unless it has been retried for too long.
    pub fn retried(&self, state: &State) -> Option<Self> {
        let wave = &state.wave;
        let max_work = MAX_RETRYING_WORK.min(RETRYING_WORK_PER_NODE * wave.node_count() as u64);
        let may_retry = wave.work - self.work_before < max_work && !self.is_exhaustive();
        may_retry.then(|| Self {
            work_before: self.work_before,
            ..Self::new(self.strategy, self.cycle, state)
        })
    }

    /// Returns the attempt to make next, once `self` has been abandoned.
    pub fn successor(&self, state: &State) -> Self {
        let can_backtrack = state.wave.node_count() <= MAX_EXHAUSTIVE_NODES;
        // Without lazy propagation or constraints, `Repair` would only do what `Quick` has done.
        let is_repair_new = self.propagation == Propagation::Lazy || state.has_constraints();
        let (strategy, cycle) = match self.strategy {
            Strategy::Quick if is_repair_new => (Strategy::Repair, self.cycle),
            Strategy::Quick | Strategy::Repair => (Strategy::Sweep, self.cycle),
            Strategy::Sweep if can_backtrack => (Strategy::Exhaustive, self.cycle),
            Strategy::Sweep | Strategy::Exhaustive => {
                (Strategy::Repair, (self.cycle + 1).min(MAX_CYCLE))
            }
        };
        Self::new(strategy, cycle, state)
    }

    /// Returns whether this attempt backtracks. Other attempts make each step permanent, and get
    /// past contradictions by erasing the area round them.
    pub fn is_exhaustive(&self) -> bool {
        self.strategy == Strategy::Exhaustive
    }

    /// Sets how the next step propagates and follows preferences.
    pub fn prepare_step(&mut self, state: &mut State) {
        self.debt.note_step();
        let diligence = self.debt.diligence().max(self.least_diligence);
        state.wave.set_diligence(diligence);
        if state.has_constraints() {
            let in_zone = self.repairs.weakening(state);
            let in_stall = self.stall.map_or(1.0, |stall| stall.weakening(state));
            state.preference_strength = self.preference_strength() * in_zone * in_stall;
            state.preferences_may_suggest = self.preference_strength() == 1.0;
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
    fn preference_strength(&self) -> f64 {
        match self.cycle {
            0 if matches!(self.strategy, Strategy::Quick | Strategy::Repair) => 1.0,
            0..MAX_PREFERRING_CYCLES => 0.5 / f64::from(1 << self.cycle),
            _ => 0.0,
        }
    }

    /// Returns whether this attempt has used up its allowance and should be abandoned.
    pub fn is_spent(&self, wave: &Wave) -> bool {
        if self.is_exhaustive() {
            return self.is_backtracking_spent(wave);
        }
        let Some(stall) = &self.stall else {
            return false;
        };
        let length = if wave.is_large() {
            stall.cost_in_nodes(wave) as usize
        } else {
            stall.erased_count()
        };
        length > self.patience
            || self.repairs.erased_count / MAX_ERASED_PER_PATIENCE > self.patience
    }

    fn is_backtracking_spent(&self, wave: &Wave) -> bool {
        let divisor = 2 * wave.node_count().div_ceil(MAX_PROVABLE_NODES) as u64;
        let max_work = self.work_before / divisor + MIN_EXHAUSTIVE_WORK;
        let work = wave.work - self.work_before;
        work > max_work || wave.history_bytes() > MAX_HISTORY_BYTES
    }

    /// Erases the area round a contradiction, or clears a far larger one if the attempt has stalled.
    /// Returns how many repairs that zone of the grid has needed in this attempt, including this one.
    pub fn repair(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        collapsed_node: usize,
    ) -> usize {
        let erased_before = self.repairs.erased_count;
        let progress = Progress {
            undecided_count: state.agenda.undecided_count(),
            erased_count: erased_before,
            work: state.wave.work - self.work_before_retry,
        };
        let stall = self.stall.get_or_insert(Stall::new(progress));
        stall.note(progress);
        let radius = if state.wave.is_large() {
            stall.take_clearing(&state.wave)
        } else {
            None
        };
        let count_in_zone = self
            .repairs
            .make(state, contradiction, collapsed_node, radius);
        self.debt
            .note_repair(self.repairs.erased_count - erased_before);
        count_in_zone
    }
}

/// Full propagation reaches further the more room it has, so its cost grows faster than the grid. A
/// large grid therefore uses it only for backtracking.
fn propagation(strategy: Strategy, state: &State) -> Propagation {
    let wants_lazy = match strategy {
        Strategy::Quick => true,
        Strategy::Repair | Strategy::Sweep => state.wave.is_large(),
        Strategy::Exhaustive => false,
    };
    if wants_lazy && state.suits_lazy_propagation() {
        Propagation::Lazy
    } else {
        Propagation::Full
    }
}

fn least_diligence(strategy: Strategy, state: &State) -> Diligence {
    // Patterns that fit only at an edge mark a sample whose structures run from edge to edge. On a
    // large grid, anything less than care is sure to walk into a trap that they set.
    let has_traps = state.wave.is_large() && state.wave.rules.has_dead_end;
    if strategy != Strategy::Quick || has_traps {
        Diligence::Careful
    } else if state.has_constraints() {
        // Rules and preferences read the domains, and need them to be fairly exact.
        Diligence::Usual
    } else {
        Diligence::Hasty
    }
}

fn patience(cycle: u32, state: &State) -> usize {
    let wave = &state.wave;
    // A few plain tiles stall only on a gap that nothing fills. No clearing mends that short of the
    // grid's edge, and a sweep is sure to avoid it, so waiting would gain nothing.
    let is_plain = !state.suits_lazy_propagation() && !state.has_constraints();
    let first = if wave.is_large() && !is_plain {
        LARGE_PATIENCE_PER_NODE * wave.node_count()
    } else {
        BASE_PATIENCE + wave.node_count() / 2
    };
    (first as f64 * libm::pow(PATIENCE_GROWTH, cycle.into())) as usize
}
