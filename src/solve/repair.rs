//! Local repair: the search gets past a contradiction by erasing the area round it.

use rustc_hash::FxHashMap;

use super::contradiction::Contradiction;
use super::state::State;
use crate::grid::Point;

/// The side of a *zone*, in nodes. The grid is divided into square zones, and repairs are counted
/// for each zone, so that they can erase more where contradictions keep recurring.
const ZONE_SIDE: usize = 6;
/// The smallest radius that a repair erases around a contradiction. The first repair in a zone of
/// the grid always uses this radius.
const MIN_RADIUS: usize = 2;
/// The radius that every repair erases around the node whose collapse failed.
const COLLAPSED_NODE_RADIUS: usize = 1;

#[derive(Clone, Debug, Default)]
pub struct Repairs {
    /// The number of repairs that each zone of the grid has needed.
    counts: FxHashMap<Point, usize>,
    /// The total number of nodes that all repairs have erased.
    pub erased_count: usize,
}

impl Repairs {
    /// Erases one square around the contradiction, and another around the node whose collapse led
    /// to it. The caller must have undone that collapse. The square around the contradiction tends
    /// to be larger in a zone of the grid where contradictions recur.
    ///
    /// Returns how many repairs the contradiction's zone has needed, including the new repair.
    pub fn make(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        collapsed_node: usize,
    ) -> usize {
        let grid = state.wave.grid;
        let zone = grid
            .size
            .point(contradiction.node)
            .map(|coordinate| coordinate / ZONE_SIDE);
        let count = self.counts.entry(zone).or_default();
        *count += 1;

        // The radius is random so that small squares are still tried: they are cheap, and often all
        // that is needed.
        let radius = MIN_RADIUS + state.random.below(*count);
        let near_contradiction = grid.around(contradiction.node, radius);
        let near_collapse = grid.around(collapsed_node, COLLAPSED_NODE_RADIUS);
        let checkpoint = state.wave.checkpoint();
        self.erased_count += state.erase(near_contradiction.chain(near_collapse));

        let settled = state.settle();
        if settled.is_err() {
            // The repair is undone if a constraint has rejected the wave as dull, lazy propagation
            // has found another contradiction, or the time is up.
            state.undo(checkpoint);
        }
        *count
    }
}
