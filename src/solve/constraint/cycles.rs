//! Every arm lies on a closed path. With two arms to a member, and one region, that makes a single loop.

use super::connected::Network;
use super::tracker::Truth;
use super::{Constraint, Context, Objection};
use crate::grid::Side;
use crate::solve::wave::Wave;

/// Rules out arms that lead nowhere, and *bridges*: links that a path could cross but never come back from.
#[derive(Clone, Debug)]
pub struct Cycles {
    network: Network,
    stale: bool,
}

/// A site on the path of the depth-first search.
struct Visit {
    site: usize,
    /// The side by which the search came in.
    entry: Option<Side>,
    /// How many sides it has tried.
    tried: usize,
    /// The earliest site that it or its descendants link to.
    earliest: u32,
}

impl Cycles {
    pub fn new(network: Network) -> Self {
        Self { network, stale: true }
    }

    /// Tarjan's bridge search over the piece around `root`. `found` numbers the sites in the order of discovery.
    fn search(&self, root: usize, found: &mut [u32], wave: &mut Wave) {
        let (network, mut clock) = (&self.network, 1);
        found[root] = clock;
        let mut path = vec![Visit { site: root, entry: None, tried: 0, earliest: clock }];
        while let Some(visit) = path.last_mut() {
            let Some(&side) = network.members.sites.sides.get(visit.tried) else {
                let Visit { site, entry, earliest, .. } = *visit;
                path.pop();
                if let (Some(parent), Some(entry)) = (path.last_mut(), entry) {
                    parent.earliest = parent.earliest.min(earliest);
                    if earliest == found[site] {
                        network.arms[entry as usize].force(wave, site, false);
                    }
                }
                continue;
            };
            visit.tried += 1;
            let arm = &network.arms[side as usize];
            if visit.entry == Some(side) || arm.at(visit.site) == Truth::No {
                continue;
            }
            match network.across(visit.site, side) {
                None => arm.force(wave, visit.site, false),
                Some(near) if found[near] != 0 => visit.earliest = visit.earliest.min(found[near]),
                Some(near) => {
                    clock += 1;
                    found[near] = clock;
                    path.push(Visit { site: near, entry: Some(side.opposite()), tried: 0, earliest: clock });
                }
            }
        }
        wave.work += u64::from(clock);
    }
}

impl Constraint for Cycles {
    fn update(&mut self, wave: &Wave, cells: &[u32]) {
        self.network.update(wave, cells, |_| self.stale = true);
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if self.stale {
            let mark = context.wave.mark();
            let mut found = vec![0; self.network.members.sites.count()];
            for root in 0..found.len() {
                if found[root] == 0 && self.network.holds(root) {
                    self.search(root, &mut found, context.wave);
                }
            }
            self.stale = context.wave.mark() > mark;
        }
        Ok(())
    }
}
