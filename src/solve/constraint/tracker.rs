//! Following one yes-or-no question, such as "is this a wall?", across the sites of a map.

use std::sync::Arc;

use crate::grid::{Layout, Neighbours, Side};
use crate::solve::bits;
use crate::solve::wave::Wave;

/// The sites of a map, which is what constraints speak of.
#[derive(Debug)]
pub struct Sites {
    pub layout: Layout,
    pub sides: &'static [Side],
    holes: Vec<bool>,
    neighbours: Neighbours,
}

impl Sites {
    /// `holes` has an entry for each site.
    pub fn new(layout: Layout, sides: &'static [Side], holes: Vec<bool>) -> Self {
        let offsets: Vec<_> = sides.iter().map(|side| side.offset()).collect();
        Self {
            layout,
            sides,
            holes,
            neighbours: Neighbours::new(layout.sites, &offsets),
        }
    }

    /// The number of sites, holes included.
    pub fn count(&self) -> usize {
        self.holes.len()
    }

    pub fn is_hole(&self, site: usize) -> bool {
        self.holes[site]
    }

    /// The number of sites that are not holes.
    pub fn present(&self) -> usize {
        self.holes.iter().filter(|hole| !**hole).count()
    }

    #[inline]
    pub fn beside(&self, site: usize, side: Side) -> Option<usize> {
        self.neighbours.at(site, side as usize)
    }

    /// The cell and slot that decide `site`.
    pub fn locate(&self, site: usize) -> (usize, usize) {
        self.layout.locate(self.layout.sites.size.point(site))
    }

    /// Calls `visit` with each site that `cells` decide, its slot and the domain of its cell. Leaves holes out.
    #[inline]
    pub fn visit(&self, wave: &Wave, cells: &[u32], mut visit: impl FnMut(usize, usize, &[u64])) {
        for &cell in cells {
            for point in self.layout.sites_of(cell as usize).points() {
                let site = self.layout.sites.size.index(point);
                if !self.holes[site] {
                    visit(
                        site,
                        self.layout.locate(point).1,
                        wave.domain(cell as usize),
                    );
                }
            }
        }
    }
}

/// The question: for each slot, the set of patterns for which the answer there is yes.
#[derive(Clone, Debug)]
pub struct Property(pub Vec<Arc<[u64]>>);

impl Property {
    /// The part of `pattern` that has the property, from 0 to 1.
    pub fn fraction(&self, pattern: usize) -> f64 {
        self.0
            .iter()
            .filter(|set| bits::contains(set, pattern))
            .count() as f64
            / self.0.len() as f64
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    No,
    Open,
    Yes,
}

/// The answer at every site as of the last `update`. At a hole it is always no.
#[derive(Clone, Debug)]
pub struct Tracker {
    pub sites: Arc<Sites>,
    pub property: Property,
    truths: Vec<Truth>,
    counts: [usize; 3],
}

impl Tracker {
    pub fn new(sites: &Arc<Sites>, property: Property) -> Self {
        let (truths, counts) = (vec![Truth::No; sites.count()], [sites.present(), 0, 0]);
        Self {
            sites: Arc::clone(sites),
            property,
            truths,
            counts,
        }
    }

    #[inline]
    pub fn at(&self, site: usize) -> Truth {
        self.truths[site]
    }

    /// How many sites give this answer, holes aside.
    pub fn count(&self, truth: Truth) -> usize {
        self.counts[truth as usize]
    }

    /// Calls `changed` with each site whose answer changed, the old answer and the new one.
    pub fn update(
        &mut self,
        wave: &Wave,
        cells: &[u32],
        mut changed: impl FnMut(usize, Truth, Truth),
    ) {
        self.sites.visit(wave, cells, |site, slot, domain| {
            let split = |(yes, no), (word, set): (&u64, &u64)| (yes | word & set, no | word & !set);
            let truth = match domain
                .iter()
                .zip(&*self.property.0[slot])
                .fold((0, 0), split)
            {
                (0, _) => Truth::No,
                (_, 0) => Truth::Yes,
                _ => Truth::Open,
            };
            let old = std::mem::replace(&mut self.truths[site], truth);
            if old != truth {
                self.counts[old as usize] -= 1;
                self.counts[truth as usize] += 1;
                changed(site, old, truth);
            }
        });
    }

    /// Narrows the wave so that `site` gives this answer.
    pub fn force(&self, wave: &mut Wave, site: usize, answer: bool) {
        let (cell, slot) = self.sites.locate(site);
        let set = &self.property.0[slot];
        if answer {
            wave.keep(cell, set)
        } else {
            wave.discard(cell, set)
        };
    }
}
