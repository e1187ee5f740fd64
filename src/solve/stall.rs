//! Notices when repairs have stopped bringing an attempt nearer to a finished wave.
//!
//! Such a *stall* comes from a structure that is larger than any repair, such as two horizons that
//! were begun at different heights. On a large grid the answer is a *clearing*: one repair of a far
//! larger square, which is a restart of that area alone. The clearings grow until the stall ends.

use super::state::State;
use super::wave::Wave;

/// The number of nodes in the first clearing of a stall.
const FIRST_CLEARING: u64 = 1500;
/// Each clearing has this many times the nodes of the one before.
const CLEARING_GROWTH: u64 = 3;
/// Preferences count half once a stall has cost as much as deciding this many nodes.
const HALVING_COST: f64 = 50.0;
/// The cost of deciding a node is estimated as if at least one node in this many were decided, since
/// the first few nodes bear the cost of starting.
const NODES_PER_ASSUMED: usize = 8;

/// How far an attempt had got at one of its repairs.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub undecided_count: usize,
    /// The number of nodes that the attempt's repairs had erased.
    pub erased_count: usize,
    /// The work that the attempt had taken.
    pub work: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Stall {
    /// The progress at the first repair that saw the fewest undecided nodes.
    best: Progress,
    latest: Progress,
    next_clearing: u64,
}

impl Stall {
    pub fn new(best: Progress) -> Self {
        Self {
            best,
            latest: best,
            next_clearing: FIRST_CLEARING,
        }
    }

    pub fn note(&mut self, progress: Progress) {
        if progress.undecided_count < self.best.undecided_count {
            *self = Self::new(progress);
        }
        self.latest = progress;
    }

    /// Returns how many nodes repairs have erased since they last made progress.
    pub fn erased_count(&self) -> usize {
        self.latest.erased_count - self.best.erased_count
    }

    /// Returns how many nodes the attempt could have decided, at its usual pace, with the work that
    /// the stall has taken.
    pub fn cost_in_nodes(&self, wave: &Wave) -> u64 {
        let decided_count = wave.node_count() - self.best.undecided_count;
        let assumed_count = decided_count.max(wave.node_count().div_ceil(NODES_PER_ASSUMED));
        let work_per_node = 1 + self.best.work / assumed_count as u64;
        (self.latest.work - self.best.work) / work_per_node
    }

    /// Returns the factor by which preferences are weakened until the stall is over. They may well be
    /// its cause, since they ask for what is rare, and that is often what is hard to fit.
    pub fn weakening(&self, state: &State) -> f64 {
        let wave = &state.wave;
        if !wave.is_large() || state.agenda.undecided_count() < self.best.undecided_count {
            return 1.0;
        }
        1.0 / (1.0 + self.cost_in_nodes(wave) as f64 / HALVING_COST)
    }

    /// Returns the radius of a clearing, if the stall has by now cost as much as that clearing will.
    pub fn take_clearing(&mut self, wave: &Wave) -> Option<usize> {
        let node_count = self.next_clearing;
        if self.cost_in_nodes(wave) < node_count {
            return None;
        }
        self.next_clearing *= CLEARING_GROWTH;
        let lengths = wave.grid.size.axes();
        let dimensions = lengths.iter().filter(|&&length| length > 1).count();
        let side = libm::pow(node_count as f64, 1.0 / dimensions as f64);
        Some(side as usize / 2)
    }
}
