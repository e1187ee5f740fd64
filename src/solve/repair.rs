//! Getting past a contradiction by erasing the area round it.

use rustc_hash::FxHashMap;

use super::contradiction::Contradiction;
use super::state::State;
use crate::grid::Point;

/// Repairs are counted in *patches*: squares of this side.
const PATCH_SIDE: usize = 6;
/// The radius that the first repair in a patch erases around the contradiction.
const MIN_RADIUS: usize = 2;
/// The radius that every repair erases around the node whose collapse failed.
const COLLAPSED_NODE_RADIUS: usize = 1;

#[derive(Clone, Debug, Default)]
pub struct Repairs {
    /// How many each patch of the grid has needed.
    counts: FxHashMap<Point, usize>,
    /// How many nodes they have all erased.
    pub erased_count: usize,
}

impl Repairs {
    /// Erases squares around a contradiction and the node whose collapse led to it, in a wave from
    /// which that collapse has been undone. The first square grows where contradictions recur.
    ///
    /// Returns how many repairs the contradiction's patch has needed, counting this one.
    pub fn make(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        collapsed_node: usize,
    ) -> usize {
        let grid = state.wave.grid;
        let patch = grid
            .size
            .point(contradiction.node)
            .map(|coordinate| coordinate / PATCH_SIDE);
        let count = self.counts.entry(patch).or_default();
        *count += 1;

        // Small squares stay in the mix: they are cheap, and often all that is needed.
        let radius = MIN_RADIUS + state.random.below(*count);
        let near_contradiction = grid.around(contradiction.node, radius);
        let near_collapse = grid.around(collapsed_node, COLLAPSED_NODE_RADIUS);
        let checkpoint = state.wave.checkpoint();
        self.erased_count += state.erase(near_contradiction.chain(near_collapse));

        let settled = state.settle();
        if settled.is_err() {
            // A constraint has found the wave poor, lazy propagation has come upon another
            // contradiction, or the time is up.
            state.undo(checkpoint);
        }
        *count
    }
}
