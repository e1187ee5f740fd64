//! What to do when banning the last choice is not enough: erase around the trouble, or start again another way.

use rustc_hash::FxHashMap;

use super::agenda::Order;
use super::state::{Contradiction, State};

/// A way to search. They take turns, and each round has twice the patience of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The order that was asked for, with local repair. It finishes nearly everything.
    Repair,
    /// Row by row, with local repair. It never encloses a hole that nothing can fill.
    Sweep,
    /// Backtracking, which is slow but misses nothing: only this can prove that there is no solution.
    Exhaustive,
}

/// Backtracking over more nodes than this never gets back to its early mistakes.
const MAX_EXHAUSTIVE_NODES: usize = 1 << 16;
const MAX_HISTORY_BYTES: usize = 128 << 20;
/// Trouble is counted in squares of this side.
const PATCH: usize = 6;

/// One try at the whole problem.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub strategy: Strategy,
    round: u32,
    /// How many repairs each patch of the grid has needed.
    trouble: FxHashMap<[usize; 3], usize>,
    erased: usize,
    /// The fewest undecided nodes at any repair, and how many had been erased by then.
    best: (usize, usize),
    /// The wave's clock when the attempt began.
    began: u64,
}

impl Attempt {
    pub fn first() -> Self {
        Self::new(Strategy::Repair, 0, 0)
    }

    fn new(strategy: Strategy, round: u32, began: u64) -> Self {
        Self {
            strategy,
            round,
            trouble: FxHashMap::default(),
            erased: 0,
            best: (usize::MAX, 0),
            began,
        }
    }

    pub fn successor(&self, state: &State) -> Self {
        let (strategy, round) = match self.strategy {
            Strategy::Repair => (Strategy::Sweep, self.round),
            Strategy::Sweep if state.wave.node_count() <= MAX_EXHAUSTIVE_NODES => {
                (Strategy::Exhaustive, self.round)
            }
            _ => (Strategy::Repair, (self.round + 1).min(24)),
        };
        Self::new(strategy, round, state.wave.work)
    }

    pub fn order(&self, asked: Order) -> Order {
        match self.strategy {
            Strategy::Repair => asked,
            Strategy::Sweep => Order::Scanline,
            Strategy::Exhaustive => Order::Fewest,
        }
    }

    /// How far this attempt heeds preferences.
    pub fn preference_strength(&self) -> f64 {
        match (self.round, self.strategy) {
            (0, Strategy::Repair) => 1.0,
            (0, _) => 0.25,
            (1, _) => 0.05,
            _ => 0.0,
        }
    }

    /// Whether this attempt has had its chance.
    pub fn is_spent(&self, state: &State) -> bool {
        if self.strategy == Strategy::Exhaustive {
            // It gets as much work as everything before it, so neither kind of search starves the other for long.
            let worked = state.wave.work - self.began;
            return worked > self.began / 2 + 50_000
                || state.wave.history_bytes() > MAX_HISTORY_BYTES;
        }
        let patience = (state.wave.node_count() / 2 + 4000).saturating_mul(1 << self.round);
        self.erased - self.best.1 > patience || self.erased / 16 > patience
    }

    /// Erases squares around a contradiction and the node whose collapse led to it. They grow where trouble recurs.
    /// Returns how many repairs that part of the grid has needed.
    pub fn repair(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        decided: usize,
    ) -> usize {
        if state.agenda.undecided_count() < self.best.0 {
            self.best = (state.agenda.undecided_count(), self.erased);
        }
        let patch = state
            .wave
            .grid
            .size
            .point(contradiction.node)
            .map(|at| at / PATCH);
        let trouble = self.trouble.entry(patch).or_default();
        *trouble += 1;
        // Small squares stay in the mix: they are cheap, and often all that is needed.
        let radius = 2 + state.random.below(*trouble);
        let checkpoint = state.wave.checkpoint();
        self.erased += state.wave.erase(contradiction.node, radius) + state.wave.erase(decided, 1);
        if state.settle().is_err() {
            // Only a picky constraint objects to a wave that has more choices than before.
            state.undo(checkpoint);
        }
        *trouble
    }
}
