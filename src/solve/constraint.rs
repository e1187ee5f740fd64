//! How a rule for the whole map, or a preference, takes part in the search.

use super::choice::Choice;
use super::random::Random;
use super::wave::Wave;

/// What a constraint works with.
pub struct Context<'a> {
    pub wave: &'a mut Wave,
    pub random: &'a mut Random,
    /// Whether `Objection::Poor` may be raised. It is false wherever the search is after a proof.
    pub rejects_poor: bool,
    /// Whether a solution has been found, and an area of it is being solved again.
    pub is_improving: bool,
}

/// Where a wave lies in all that one seed makes.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub seed: u64,
    /// The x and y of its first node.
    pub origin: [i128; 2],
}

/// Why a constraint rejects a wave. Each carries the node around which a repair is most likely to
/// help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objection {
    /// No completion of this wave obeys the constraint.
    Broken(usize),
    /// Some might, but only dull ones, such as a map that is all wall but for one room.
    Poor(usize),
}

/// A hard constraint implements `enforce`, and a preference `bias` and `cost`.
pub trait Constraint: dyn_clone::DynClone + Send + Sync {
    /// A preference is heeded less with each attempt that fails, so that it is never why there is
    /// no map.
    fn is_preference(&self) -> bool {
        false
    }

    /// Whether it does as well with domains that are larger than they need be.
    fn suits_lazy_propagation(&self) -> bool {
        false
    }

    /// Called once, before anything else.
    fn place(&mut self, _site: Site) {}

    /// Called at the start of each attempt, before any node is reported.
    fn begin_attempt(&mut self) {}

    /// These nodes' domains have shrunk or, after an undo or a repair, grown. At the start of each
    /// attempt, every node is reported.
    fn update(&mut self, wave: &Wave, nodes: &[u32]);

    /// What `update` costs for each node with a narrow domain, in the unit of `Wave::work`.
    fn update_cost(&self) -> u64 {
        20
    }

    /// Narrows domains by whatever follows from the constraint, or objects. It is called again
    /// until it changes nothing, and must object to every finished wave that breaks the constraint.
    /// If it looks over the whole map, it adds that to `Wave::work`, or giving up would take long.
    fn enforce(&mut self, _context: &mut Context<'_>) -> Result<(), Objection> {
        Ok(())
    }

    /// Adds to `nodes` those that they would at once be decided by again, if only they were erased.
    fn add_tied_nodes(&self, _nodes: &mut Vec<usize>) {}

    /// A collapse to make ahead of the usual order. The node must be undecided and the pattern
    /// possible there.
    fn suggest(&mut self, _context: &mut Context<'_>) -> Option<Choice> {
        None
    }

    /// A node to collapse ahead of the usual order, with a pattern drawn as usual. It must be
    /// undecided.
    fn suggest_node(&mut self, _context: &mut Context<'_>) -> Option<usize> {
        None
    }

    /// Called before `bias`, for work that `update` would do more often than it is needed.
    fn prepare_draw(&mut self) {}

    /// Adds to `biases` how many times to double the weight of each of `patterns` in `node`.
    fn bias(&self, _node: usize, _patterns: &[usize], _biases: &mut [f64]) {}

    /// How bad a finished wave is, from 0 to about 1.
    fn cost(&self) -> f64 {
        0.0
    }
}

dyn_clone::clone_trait_object!(Constraint);
