//! Networks that cannot branch. With one region, they are a single loop or, if they may end, a single path.

use super::connected::Network;
use super::tracker::{Tracker, Truth};
use crate::grid::Side;
use crate::solve::Wave;
use crate::solve::{Constraint, Context, Objection};

/// Rules out arms that lead nowhere, and *bridges*: links that a line could cross but never come back from.
///
/// A path counts as a loop whose two ends are joined through the outside. Connectivity alone would notice a third
/// end, or a line in a blind alley, only when the map was all but finished.
#[derive(Clone, Debug)]
pub struct Cycles {
    network: Network,
    /// The members that have a single arm, if the line may end: at one of those, or by leaving the map.
    stubs: Option<Tracker>,
    stale: bool,
}

/// A cell on the path of the depth-first search.
#[derive(Clone, Copy)]
struct Visit {
    cell: usize,
    /// The side by which the search came in.
    entry: Option<Side>,
    /// How many sides it has tried.
    tried: usize,
    /// The earliest cell that it or its descendants link to. Zero is the outside.
    earliest: u32,
}

impl Cycles {
    pub fn new(network: Network, stubs: Option<Tracker>) -> Self {
        Self {
            network,
            stubs,
            stale: true,
        }
    }

    fn leaves_map(&self, cell: usize, side: Side) -> bool {
        let cells = &self.network.members.cells;
        cells
            .beside(cell, side)
            .is_none_or(|near| cells.is_hole(near))
    }

    /// For each way in which the line could still end at `cell`, the question whether it does.
    fn ends(&self, cell: usize) -> impl Iterator<Item = &Tracker> {
        let sides = self
            .network
            .members
            .cells
            .sides
            .iter()
            .filter(move |&&side| self.stubs.is_some() && self.leaves_map(cell, side));
        sides
            .map(|&side| &self.network.arms[side.index()])
            .chain(&self.stubs)
            .filter(move |end| end.at(cell) != Truth::No)
    }

    /// Tarjan's bridge search over the piece around `root`. `found` numbers the cells in the order of discovery.
    fn search(&self, root: usize, found: &mut [u32], wave: &mut Wave) {
        let (network, mut clock) = (&self.network, 0);
        let mut visit = |cell: usize, entry: Option<Side>, found: &mut [u32]| {
            clock += 1;
            found[cell] = clock;
            Visit {
                cell,
                entry,
                tried: 0,
                earliest: if self.stubs.is_some() && self.ends(cell).next().is_some() {
                    0
                } else {
                    clock
                },
            }
        };
        let mut path = vec![visit(root, None, found)];
        while let Some(top) = path.last_mut() {
            let Visit {
                cell,
                entry,
                earliest,
                tried,
            } = *top;
            let Some(&side) = network.members.cells.sides.get(tried) else {
                path.pop();
                if let (Some(parent), Some(entry)) = (path.last_mut(), entry) {
                    parent.earliest = parent.earliest.min(earliest);
                    if earliest == found[cell] {
                        network.arms[entry.index()].force(wave, cell, false);
                    }
                }
                continue;
            };
            top.tried += 1;
            let arm = &network.arms[side.index()];
            if entry == Some(side) || arm.at(cell) == Truth::No {
                continue;
            }
            match network.across(cell, side) {
                None if self.stubs.is_some() && self.leaves_map(cell, side) => {}
                None => arm.force(wave, cell, false),
                Some(near) if found[near] != 0 => top.earliest = earliest.min(found[near]),
                Some(near) => path.push(visit(near, Some(side.opposite()), found)),
            }
        }
        // Charged in full on a small map. On a large one that would use up the budget before any search went wrong.
        wave.work += u64::from(clock.min(1000));
    }
}

impl Constraint for Cycles {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.network.update(wave, nodes, |_| self.stale = true);
        self.stubs
            .iter_mut()
            .for_each(|stubs| stubs.update(wave, nodes, |_, _, _| self.stale = true));
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if !self.stale {
            return Ok(());
        }
        let (cells, checkpoint) = (&self.network.members.cells, context.wave.checkpoint());
        let members = || (0..cells.count()).filter(|&cell| self.network.holds(cell));
        let ends: Vec<(usize, &Tracker)> = self
            .stubs
            .iter()
            .flat_map(|_| members())
            .flat_map(|cell| self.ends(cell).map(move |end| (cell, end)))
            .collect();
        let sure: Vec<usize> = ends
            .iter()
            .filter(|(cell, end)| end.at(*cell) == Truth::Yes)
            .map(|end| end.0)
            .collect();
        if sure.len() > 2 {
            return Err(Objection::Broken(
                cells.locate(sure[context.random.below(sure.len())]).node,
            ));
        }
        for (cell, end) in ends
            .iter()
            .filter(|(cell, end)| sure.len() == 2 && end.at(*cell) == Truth::Open)
        {
            end.force(context.wave, *cell, false);
        }
        // Searching from an end puts the outside before everything else, where its number says that it is.
        let mut found = vec![0; cells.count()];
        for root in ends.iter().map(|end| end.0).chain(members()) {
            if found[root] == 0 {
                self.search(root, &mut found, context.wave);
            }
        }
        self.stale = context.wave.checkpoint() > checkpoint;
        Ok(())
    }
}
