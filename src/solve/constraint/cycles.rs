//! Networks that cannot branch. With one region, they are a single loop or, if they may end, a single path.

use super::connected::Network;
use super::tracker::{Tracker, Truth};
use super::{Constraint, Context, Objection};
use crate::grid::Side;
use crate::solve::wave::Wave;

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

/// A site on the path of the depth-first search.
#[derive(Clone, Copy)]
struct Visit {
    site: usize,
    /// The side by which the search came in.
    entry: Option<Side>,
    /// How many sides it has tried.
    tried: usize,
    /// The earliest site that it or its descendants link to. Zero is the outside.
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

    fn leaves_map(&self, site: usize, side: Side) -> bool {
        let sites = &self.network.members.sites;
        sites
            .beside(site, side)
            .is_none_or(|near| sites.is_hole(near))
    }

    /// For each way in which the line could still end at `site`, the question whether it does.
    fn ends(&self, site: usize) -> impl Iterator<Item = &Tracker> {
        let sides = self
            .network
            .members
            .sites
            .sides
            .iter()
            .filter(move |&&side| self.stubs.is_some() && self.leaves_map(site, side));
        sides
            .map(|&side| &self.network.arms[side as usize])
            .chain(&self.stubs)
            .filter(move |end| end.at(site) != Truth::No)
    }

    /// Tarjan's bridge search over the piece around `root`. `found` numbers the sites in the order of discovery.
    fn search(&self, root: usize, found: &mut [u32], wave: &mut Wave) {
        let (network, mut clock) = (&self.network, 0);
        let mut visit = |site: usize, entry: Option<Side>, found: &mut [u32]| {
            clock += 1;
            found[site] = clock;
            Visit {
                site,
                entry,
                tried: 0,
                earliest: if self.stubs.is_some() && self.ends(site).next().is_some() {
                    0
                } else {
                    clock
                },
            }
        };
        let mut path = vec![visit(root, None, found)];
        while let Some(top) = path.last_mut() {
            let Visit {
                site,
                entry,
                earliest,
                tried,
            } = *top;
            let Some(&side) = network.members.sites.sides.get(tried) else {
                path.pop();
                if let (Some(parent), Some(entry)) = (path.last_mut(), entry) {
                    parent.earliest = parent.earliest.min(earliest);
                    if earliest == found[site] {
                        network.arms[entry as usize].force(wave, site, false);
                    }
                }
                continue;
            };
            top.tried += 1;
            let arm = &network.arms[side as usize];
            if entry == Some(side) || arm.at(site) == Truth::No {
                continue;
            }
            match network.across(site, side) {
                None if self.stubs.is_some() && self.leaves_map(site, side) => {}
                None => arm.force(wave, site, false),
                Some(near) if found[near] != 0 => top.earliest = earliest.min(found[near]),
                Some(near) => path.push(visit(near, Some(side.opposite()), found)),
            }
        }
        // Charged in full on a small map. On a large one that would use up the budget before any search went wrong.
        wave.work += u64::from(clock.min(1000));
    }
}

impl Constraint for Cycles {
    fn update(&mut self, wave: &Wave, cells: &[u32]) {
        self.network.update(wave, cells, |_| self.stale = true);
        self.stubs
            .iter_mut()
            .for_each(|stubs| stubs.update(wave, cells, |_, _, _| self.stale = true));
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if !self.stale {
            return Ok(());
        }
        let (sites, mark) = (&self.network.members.sites, context.wave.mark());
        let members = || (0..sites.count()).filter(|&site| self.network.holds(site));
        let ends: Vec<(usize, &Tracker)> = self
            .stubs
            .iter()
            .flat_map(|_| members())
            .flat_map(|site| self.ends(site).map(move |end| (site, end)))
            .collect();
        let sure: Vec<usize> = ends
            .iter()
            .filter(|(site, end)| end.at(*site) == Truth::Yes)
            .map(|end| end.0)
            .collect();
        if sure.len() > 2 {
            return Err(Objection::Broken(
                sites.locate(sure[context.random.below(sure.len())]).0,
            ));
        }
        for (site, end) in ends
            .iter()
            .filter(|(site, end)| sure.len() == 2 && end.at(*site) == Truth::Open)
        {
            end.force(context.wave, *site, false);
        }
        // Searching from an end puts the outside before everything else, where its number says that it is.
        let mut found = vec![0; sites.count()];
        for root in ends.iter().map(|end| end.0).chain(members()) {
            if found[root] == 0 {
                self.search(root, &mut found, context.wave);
            }
        }
        self.stale = context.wave.mark() > mark;
        Ok(())
    }
}
