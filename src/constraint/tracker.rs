//! Following one yes-or-no question, such as "is this a wall?", across the cells of a map.

use std::sync::Arc;

use crate::grid::{Layout, Location, Neighbours, Side};
use crate::model::Model;
use crate::solve::Wave;
use crate::solve::bits;

/// The cells of a map, which is what constraints speak of.
#[derive(Debug)]
pub struct MapCells {
    pub layout: Layout,
    pub sides: &'static [Side],
    holes: Vec<bool>,
    neighbours: Neighbours,
}

impl MapCells {
    /// `holes` has an entry for each cell.
    pub fn new(layout: Layout, sides: &'static [Side], holes: Vec<bool>) -> Self {
        let offsets: Vec<_> = sides.iter().map(|side| side.offset()).collect();
        Self {
            layout,
            sides,
            holes,
            neighbours: Neighbours::new(layout.cells, &offsets),
        }
    }

    /// The number of cells, holes included.
    pub fn count(&self) -> usize {
        self.holes.len()
    }

    pub fn is_hole(&self, cell: usize) -> bool {
        self.holes[cell]
    }

    /// The number of cells that are not holes.
    pub fn present(&self) -> usize {
        self.holes.iter().filter(|hole| !**hole).count()
    }

    #[inline]
    pub fn beside(&self, cell: usize, side: Side) -> Option<usize> {
        self.neighbours.at(cell, side.index())
    }

    /// The node and slot that decide `cell`.
    pub fn locate(&self, cell: usize) -> Location {
        self.layout.locate(self.layout.cells.size.point(cell))
    }

    /// Calls `visit` with each cell that `nodes` decide, its slot and the domain of its node. Leaves holes out.
    #[inline]
    pub fn visit(&self, wave: &Wave, nodes: &[u32], mut visit: impl FnMut(usize, usize, &[u64])) {
        for &node in nodes {
            for point in self.layout.cells_of(node as usize).points() {
                let cell = self.layout.cells.size.index(point);
                if !self.holes[cell] {
                    visit(
                        cell,
                        self.layout.locate(point).slot,
                        wave.domain(node as usize),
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
    /// The question whether a cell holds one of `members`.
    pub fn new(model: &Model, members: &[bool]) -> Self {
        let slots = 0..model.pattern_size.count();
        Self(
            slots
                .map(|slot| model.having(slot, |symbol| members[symbol]))
                .collect(),
        )
    }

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

/// The answer at every cell as of the last `update`. At a hole it is always no.
#[derive(Clone, Debug)]
pub struct Tracker {
    pub cells: Arc<MapCells>,
    pub property: Property,
    truths: Vec<Truth>,
    counts: [usize; 3],
}

impl Tracker {
    pub fn new(cells: &Arc<MapCells>, property: Property) -> Self {
        let (truths, counts) = (vec![Truth::No; cells.count()], [cells.present(), 0, 0]);
        Self {
            cells: Arc::clone(cells),
            property,
            truths,
            counts,
        }
    }

    #[inline]
    pub fn at(&self, cell: usize) -> Truth {
        self.truths[cell]
    }

    /// How many cells give this answer, holes aside.
    pub fn count(&self, truth: Truth) -> usize {
        self.counts[truth as usize]
    }

    /// Calls `changed` with each cell whose answer changed, the old answer and the new one.
    pub fn update(
        &mut self,
        wave: &Wave,
        nodes: &[u32],
        mut changed: impl FnMut(usize, Truth, Truth),
    ) {
        self.cells.visit(wave, nodes, |cell, slot, domain| {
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
            let old = std::mem::replace(&mut self.truths[cell], truth);
            if old != truth {
                self.counts[old as usize] -= 1;
                self.counts[truth as usize] += 1;
                changed(cell, old, truth);
            }
        });
    }

    /// Narrows the wave so that `cell` gives this answer.
    pub fn force(&self, wave: &mut Wave, cell: usize, answer: bool) {
        let Location { node, slot } = self.cells.locate(cell);
        let set = &self.property.0[slot];
        if answer {
            wave.keep(node, set)
        } else {
            wave.discard(node, set)
        };
    }
}
