//! The interface through which a rule for the whole map, or a preference, takes part in the search.

use super::choice::Choice;
use super::drifts::Drifts;
use super::random::Random;
use super::strategy::Strategy;
use super::wave::Wave;

/// The solver state that is passed to a constraint when it is enforced or asked for a suggestion.
pub struct Context<'a> {
    pub wave: &'a mut Wave,
    pub random: &'a mut Random,
    /// Whether the constraint may reject a legal but dull wave with `Objection::Poor`. This is
    /// false whenever the search is trying to prove that there is no solution.
    pub rejects_poor: bool,
    /// Whether a solution has been found, and an area of it is being solved again.
    pub is_improving: bool,
}

/// The position of a wave within the larger map that one seed generates.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub seed: u64,
    /// The x and y at which the wave's top left node lies in the larger map, such as the plane or
    /// an endless map. It is `[0, 0]` if the wave is the whole map.
    pub origin: [i128; 2],
}

/// The reason why a constraint rejects a wave. Each variant carries the node around which a repair
/// is most likely to help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objection {
    /// The constraint will be broken however the undecided nodes are filled.
    Broken(usize),
    /// The wave may still lead to valid maps, but only to dull ones, such as a map that is all wall
    /// except for one room.
    Poor(usize),
}

/// A rule or a preference that takes part in the search. A hard rule implements `enforce`, and a
/// preference implements `bias` and `cost`.
pub trait Constraint: dyn_clone::DynClone + Send + Sync {
    /// Returns whether this is a preference rather than a hard rule. A preference counts for less
    /// with each attempt that fails, so that it never prevents a map from being found.
    fn is_preference(&self) -> bool {
        false
    }

    /// Returns whether this is a *drift*: a preference whose bias depends only on the node and the
    /// pattern, and so is known before anything is decided.
    fn is_drift(&self) -> bool {
        false
    }

    /// Returns whether the constraint works just as well under lazy propagation, which leaves some
    /// patterns in the domains that full propagation would remove.
    fn suits_lazy_propagation(&self) -> bool {
        true
    }

    /// Tells the constraint where the wave lies in the larger map. The solver calls this once,
    /// before the search begins.
    fn place(&mut self, _site: Site) {}

    /// Shows the constraint what the drifts favour where. The solver calls this once, after `place`.
    fn survey(&mut self, _drifts: &Drifts<'_>) {}

    /// The solver calls this at the start of each attempt, before it passes any node to `update`.
    fn begin_attempt(&mut self, _strategy: Strategy) {}

    /// Returns whether the choices so far have left so little chance that beginning again is better
    /// than repairing. The solver asks after each step.
    fn is_hopeless(&self) -> bool {
        false
    }

    /// Tells the constraint that the domains of `nodes` have shrunk, or have grown after an undo or
    /// a repair. At the start of each attempt, every node is reported.
    fn update(&mut self, wave: &Wave, nodes: &[u32]);

    /// Returns what `update` costs for each node, in the unit of `Wave::work`. The solver scales
    /// this cost up for models with very many patterns.
    fn update_cost(&self) -> u64 {
        20
    }

    /// Removes the patterns that the constraint rules out, or returns an objection. The solver
    /// calls this again until it changes nothing. It must object to every finished wave that breaks
    /// the constraint. An implementation that scans the whole map must add that cost to
    /// `Wave::work`, or the search would take too long to give up.
    fn enforce(&mut self, _context: &mut Context<'_>) -> Result<(), Objection> {
        Ok(())
    }

    /// Adds to `nodes` the other nodes that must be erased with them, such as their mirror images.
    /// If the tied nodes stayed decided, they would at once force the erased nodes back to the same
    /// patterns.
    fn add_tied_nodes(&self, _nodes: &mut Vec<usize>) {}

    /// Suggests a node and a pattern to collapse next, ahead of the usual order. The node must be
    /// undecided, and the pattern must be possible there.
    fn suggest(&mut self, _context: &mut Context<'_>) -> Option<Choice> {
        None
    }

    /// Suggests a node to collapse next, ahead of the usual order. Its pattern is drawn as usual.
    /// The node must be undecided.
    fn suggest_node(&mut self, _context: &mut Context<'_>) -> Option<usize> {
        None
    }

    /// Suggests the nodes that the next round of improvement should redo, in place of a random area.
    fn suggest_area(&mut self, _random: &mut Random) -> Option<Vec<usize>> {
        None
    }

    /// The solver calls this before `bias`, with the same node. Put work here that only `bias` needs, and that would be
    /// repeated too often in `update`.
    fn prepare_draw(&mut self, _node: usize) {}

    /// Adjusts the odds of each of `patterns` at `node`, by adding to the matching entry of
    /// `biases`. Adding 1 doubles the pattern's weight, and adding -1 halves it.
    fn bias(&self, _node: usize, _patterns: &[usize], _biases: &mut [f64]) {}

    /// Returns how badly a finished wave meets this preference, from 0 (best) to about 1.
    fn cost(&self) -> f64 {
        0.0
    }
}

dyn_clone::clone_trait_object!(Constraint);
