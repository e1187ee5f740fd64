//! A constraint that forbids nothing, but has the search grow a network outward from one place.
//!
//! Pieces that start in separate places may be impossible to join: without a cycle, if the network
//! must be a tree, or within a count that limits its cells. A network that grows is always in one
//! piece. But where passages cannot end at will, growing walls in pockets that nothing fills. So
//! only every other attempt grows the network.

use super::network::Network;
use super::tracker::Answer;
use crate::solve::{Constraint, Context, Objection, Strategy, Wave, bits};

/// The number of times that a pattern's weight is doubled if it extends the network at the tip being
/// grown. Without this bias, most branches would be walled in early.
const GROWTH_BIAS: f64 = 2.5;

/// The network grows from a random one of its newest tips, and this is how many it chooses from. A
/// small number makes long corridors that still fork.
const RECENT_TIPS: usize = 3;

/// The first attempt of a search that grows the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    First,
    Second,
}

#[derive(Clone, Debug)]
pub struct Tips {
    network: Network,
    /// Whether the present attempt grows the network.
    grows: bool,
    /// Whether the next attempt that leaves the order of its nodes open will grow the network.
    grows_next: bool,
    /// The cells that have changed since `tips` was last brought up to date.
    changed: Vec<usize>,
    /// The cells next to the network into which it could grow, with the newest last.
    tips: Vec<usize>,
    /// The node that `suggest_node` last picked to grow into. `bias` applies only to this node.
    growing: Option<usize>,
}

impl Tips {
    pub fn new(network: Network, turn: Turn) -> Self {
        Self {
            network,
            grows: false,
            grows_next: turn == Turn::First,
            changed: Vec::new(),
            tips: Vec::new(),
            growing: None,
        }
    }
}

impl Constraint for Tips {
    fn begin_attempt(&mut self, strategy: Strategy) {
        self.tips.clear();
        self.changed.clear();
        self.grows = false;
        if matches!(strategy, Strategy::Quick | Strategy::Repair) {
            self.grows = self.grows_next;
            self.grows_next = !self.grows;
        }
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        if self.grows {
            let changed = &mut self.changed;
            self.network
                .update_fully(wave, nodes, |cell| changed.push(cell));
        }
    }

    fn update_cost(&self) -> u64 {
        self.network.update_cost() / 2
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let network = &self.network;
        let sides = network.cells().sides;
        self.changed.sort_unstable();
        self.changed.dedup();
        for cell in self
            .changed
            .drain(..)
            .rev()
            .filter(|&it| network.may_hold(it))
        {
            for side in context.random.tour(sides.len()).map(|index| sides[index]) {
                let Some(other) = network.across(cell, side) else {
                    continue;
                };
                if network.members.at(cell) == Answer::Yes {
                    self.tips.push(other);
                } else if network.members.at(other) == Answer::Yes {
                    self.tips.push(cell);
                }
            }
        }
        Ok(())
    }

    fn suggest_node(&mut self, context: &mut Context<'_>) -> Option<usize> {
        self.growing = None;
        while self.growing.is_none() && !self.tips.is_empty() {
            let skipped = context.random.below(RECENT_TIPS.min(self.tips.len()));
            let cell = self.tips.remove(self.tips.len() - 1 - skipped);
            let node = self.network.cells().locate(cell).node;
            let is_open = self.network.may_hold(cell) && bits::count(context.wave.domain(node)) > 1;
            self.growing = is_open.then_some(node);
        }
        self.growing
    }

    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        if self.growing == Some(node) {
            let property = &self.network.members.property;
            property.favour(GROWTH_BIAS, patterns, biases);
        }
    }
}
