//! Retouching a finished map: making a part of it anew, and taking that back.

use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::map::Scene;
use super::search::Search;
use crate::grid::{Location, Point, Region};
use crate::solve::{Change, Origin, Restriction, Slack};
use crate::timer::Timer;

/// How far round its region a retouch may reach, in the order in which they are tried. One that
/// fails may work with other draws.
const MARGINS: [usize; 8] = [1, 2, 4, 4, 8, 8, 16, 32];
/// The view waits for a retouch.
const MAX_TIME: Duration = Duration::from_millis(300);

/// The nodes that one retouch changed.
#[derive(Debug, Default)]
pub struct Retouch {
    changes: Vec<Change>,
}

impl Retouch {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }
}

/// What a retouch must keep to.
pub struct Retouching<'a> {
    /// The symbol that a cell is pinned to, if it is.
    pub pin_at: &'a dyn Fn(Point) -> Option<u16>,
    /// Of the same problem without any of those pins.
    pub slack: &'a Slack,
}

impl Search {
    /// Makes `region` of a solved map anew, with as little round it as it takes for `is_enough` to
    /// hold of the result. If nothing will do, the map stays as it is.
    pub(crate) fn retouch(
        &mut self,
        region: Region,
        retouching: &Retouching<'_>,
        is_enough: impl Fn(&Retouch) -> bool,
    ) -> Option<Retouch> {
        self.stop_watching();
        let timer = Timer::start(Some(MAX_TIME));
        self.solver.set_timer(timer);
        for margin in MARGINS {
            let nodes = self
                .solver
                .with_tied_nodes(self.nodes_round(region, margin));
            let restrictions = self.restrictions_on(&nodes, retouching);
            let changes = self.solver.redo(&nodes, &restrictions, retouching.slack);
            let retouch = changes.map(|changes| Retouch { changes });
            if retouch.as_ref().is_some_and(&is_enough) {
                return retouch;
            }
            if timer.is_up() {
                break;
            }
        }
        None
    }

    /// Makes a retouch again, on the map from which it was first made.
    pub(crate) fn apply(&mut self, retouch: &Retouch) {
        self.stop_watching();
        self.solver.replay(&retouch.changes);
    }

    /// Takes back the latest retouch.
    pub(crate) fn revert(&mut self, retouch: &Retouch) {
        let changes = retouch.changes.iter().map(|change| change.reversed());
        self.solver.replay(&changes.collect::<Vec<Change>>());
    }

    /// Those whose windows are within `margin` of a cell of `region`.
    fn nodes_round(&self, region: Region, margin: usize) -> Vec<usize> {
        let layout = &self.generator.layout;
        let longest = |lengths: [usize; 3]| lengths.into_iter().max().unwrap_or(1);
        let reach = margin + longest(layout.pattern.axes()) / 2;

        // The squares round a lattice of its cells cover it.
        let is_on_lattice = |cell: &Point| {
            (0..3).all(|axis| {
                (cell[axis] - region.start[axis]).is_multiple_of(reach)
                    || cell[axis] + 1 == region.end[axis]
            })
        };
        let centres = region
            .points()
            .filter(is_on_lattice)
            .map(|cell| layout.locate(cell).node);
        let nodes: FxHashSet<usize> = centres
            .flat_map(|it| layout.nodes.around(it, reach))
            .collect();
        let mut nodes = Vec::from_iter(nodes);
        nodes.sort_unstable();
        nodes
    }

    fn restrictions_on(&self, nodes: &[usize], retouching: &Retouching<'_>) -> Vec<Restriction> {
        let layout = &self.generator.layout;
        let mut sets = FxHashMap::default();
        let mut restrictions = Vec::new();
        for cell in nodes
            .iter()
            .flat_map(|&node| layout.cells_of(node).points())
        {
            let Some(symbol) = (retouching.pin_at)(cell).map(usize::from) else {
                continue;
            };
            let Location { node, slot } = layout.locate(cell);
            let patterns = sets
                .entry((symbol, slot))
                .or_insert_with(|| self.model().patterns_having(slot, |it| it == symbol));
            restrictions.push(Restriction {
                node: node as u32,
                patterns: patterns.clone(),
                origin: Origin::Pin,
            });
        }
        restrictions
    }
}
