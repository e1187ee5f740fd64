//! Local repair: the search gets past a contradiction by erasing the area round it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::contradiction::{Contradiction, Halt};
use super::state::State;
use super::wave::Wave;
use crate::grid::Point;

/// The side of a *zone*, in nodes. The grid is divided into square zones, and repairs are counted
/// for each zone, so that they can erase more where contradictions keep recurring.
const ZONE_SIDE: usize = 6;
/// The smallest radius of the larger square that a repair erases. The first repair in a zone of the
/// grid always uses this radius.
const MIN_RADIUS: usize = 2;
/// The radius of the smaller square that a repair erases.
const MINOR_RADIUS: usize = 1;
/// The chance that the larger square lies round the node whose collapse failed, and not round the
/// contradiction. Where structures are long, the two are far apart, and either may be at fault.
const COLLAPSE_CHANCE: f64 = 0.3;
/// A repair also erases up to this many undecided nodes for each node of its squares.
const UNDECIDED_PER_ERASED: usize = 1;
/// The most squares that one repair adds because erasing has brought another contradiction to light.
const MAX_EXTENSIONS: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Repairs {
    /// The number of repairs that each zone of the grid has needed.
    counts: FxHashMap<Point, usize>,
    /// The total number of nodes that the squares of all repairs have covered.
    pub erased_count: usize,
}

impl Repairs {
    /// Returns the factor by which preferences are weakened for the next step.
    ///
    /// A preference picks the same pattern each time that an area is erased, even if that pattern is
    /// the cause of the trouble. So it counts for less with each repair of the step's zone.
    pub fn weakening(&self, state: &State) -> f64 {
        let node = state.agenda.next().filter(|_| !self.counts.is_empty());
        let count = node.and_then(|node| self.counts.get(&zone_of(&state.wave, node)));
        count.map_or(1.0, |&count| 1.0 / (1 + count) as f64)
    }

    /// Erases one square around the contradiction, and another around the node whose collapse led
    /// to it. The caller must have undone that collapse. One of the squares tends to be larger in a
    /// zone of the grid where contradictions recur, or has `clearing_radius` if that is given.
    ///
    /// Returns how many repairs the more troubled of the two zones has needed, including this one.
    pub fn make(
        &mut self,
        state: &mut State,
        contradiction: Contradiction,
        collapsed_node: usize,
        clearing_radius: Option<usize>,
    ) -> usize {
        let mut centres = [contradiction.node, collapsed_node];
        let count = self.note_repair(centres.map(|node| zone_of(&state.wave, node)));
        if state.random.fraction() < COLLAPSE_CHANCE {
            centres.reverse();
        }

        // The radius is random so that small squares are still tried: they are cheap, and often all
        // that is needed.
        let radius = clearing_radius.unwrap_or_else(|| MIN_RADIUS + state.random.below(count));
        let grid = state.wave.grid;
        let mut area = Area::default();
        area.extend(grid.around(centres[0], radius));
        area.extend(grid.around(centres[1], MINOR_RADIUS));
        self.erased_count += area.nodes.len();
        area.add_undecided_surroundings(&state.wave);

        let checkpoint = state.wave.checkpoint();
        for _ in 0..=MAX_EXTENSIONS {
            state.erase(area.nodes.iter().copied());
            let Err(halt) = state.settle() else {
                break;
            };
            // Lazy propagation has found a contradiction that was there all along, a constraint has
            // rejected the wave as dull, or the time is up.
            state.undo(checkpoint);
            let Halt::Contradiction(next) = halt else {
                break;
            };
            let count_before = area.nodes.len();
            area.extend(grid.around(next.node, radius));
            if area.nodes.len() == count_before {
                break;
            }
            self.erased_count += area.nodes.len() - count_before;
        }
        count
    }

    /// Counts a repair in each of `zones`, and returns the higher count.
    fn note_repair(&mut self, zones: [Point; 2]) -> usize {
        let counts = zones.map(|zone| self.counts.get(&zone).map_or(1, |count| count + 1));
        self.counts.extend(zones.into_iter().zip(counts));
        counts[0].max(counts[1])
    }
}

fn zone_of(wave: &Wave, node: usize) -> Point {
    let point = wave.grid.size.point(node);
    point.map(|coordinate| coordinate / ZONE_SIDE)
}

/// The nodes that one repair erases, each listed once.
#[derive(Default)]
struct Area {
    nodes: Vec<usize>,
    members: FxHashSet<usize>,
}

impl Area {
    fn extend(&mut self, nodes: impl Iterator<Item = usize>) {
        let new_nodes = nodes.filter(|&node| self.members.insert(node));
        self.nodes.extend(new_nodes);
    }

    /// Adds the nearest undecided nodes that have lost patterns. They may have lost them to the very
    /// choices that are being erased, and would force those choices back.
    fn add_undecided_surroundings(&mut self, wave: &Wave) {
        let max_count = self.nodes.len() * (1 + UNDECIDED_PER_ERASED);
        let mut head = 0;
        while head < self.nodes.len() && self.nodes.len() < max_count {
            let node = self.nodes[head];
            head += 1;
            let directions = 0..wave.rules.offsets.len();
            let neighbours = directions.filter_map(|it| wave.neighbour(node, it));
            self.extend(
                neighbours.filter(|&it| wave.pattern(it).is_none() && wave.is_narrowed(it)),
            );
        }
    }
}
