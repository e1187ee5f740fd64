//! Tracks the answer to one yes-or-no question, such as "is this a wall?", for every cell of a map
//! while the map is being solved.

use std::array;
use std::sync::Arc;

use super::cells::MapCells;
use crate::grid::Location;
use crate::model::Model;
use crate::solve::{Choice, Context, Wave, bits};

/// A yes-or-no question about a cell, such as "is this a wall?", stored as the sets of patterns for
/// which the answer is yes.
#[derive(Clone, Debug)]
pub struct Property {
    /// One bit set of patterns for each slot (position within a pattern). It holds the patterns
    /// whose symbol in that slot has the property.
    by_slot: Vec<Arc<[u64]>>,
}

impl Property {
    /// Creates the property "the cell holds a symbol that is set in `members`". `members` has a
    /// flag for each symbol of the model.
    pub fn new(model: &Model, members: &[bool]) -> Self {
        let by_slot = (0..model.pattern_size.count())
            .map(|slot| model.patterns_having(slot, |symbol| members[symbol]))
            .collect();
        Self { by_slot }
    }

    /// Returns the bit set of the patterns whose symbol at position `slot` has the property.
    pub fn patterns(&self, slot: usize) -> &Arc<[u64]> {
        &self.by_slot[slot]
    }

    /// Returns whether any pattern contains a symbol that has this property.
    pub fn is_possible(&self) -> bool {
        self.by_slot.iter().any(|set| !bits::is_empty(set))
    }

    /// Adds a bias to `biases` for each of `patterns`. The bias is proportional to `strength`, and
    /// to the share of the pattern's cells that have the property.
    pub fn favour(&self, strength: f64, patterns: &[usize], biases: &mut [f64]) {
        let slot_count = self.by_slot.len() as f64;
        // The overlapping patterns that compete for a node differ in only a few slots, so larger
        // patterns need a stronger bias for the same effect.
        let gain = strength * slot_count.sqrt();
        for (bias, &pattern) in biases.iter_mut().zip(patterns) {
            let slots = self.by_slot.iter();
            let matching = slots.filter(|set| bits::contains(set, pattern)).count();
            *bias += gain * (matching as f64 / slot_count);
        }
    }

    fn answer(&self, slot: usize, domain: &[u64]) -> Answer {
        let mut with = 0;
        let mut without = 0;
        for (word, having) in domain.iter().zip(&*self.by_slot[slot]) {
            with |= word & having;
            without |= word & !having;
        }
        if with == 0 {
            Answer::No
        } else if without == 0 {
            Answer::Yes
        } else {
            Answer::Maybe
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    No,
    Maybe,
    Yes,
}

/// A report that the tracked answer (yes, no or maybe) for one cell has changed from `old` to
/// `new`.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub cell: usize,
    pub old: Answer,
    pub new: Answer,
}

/// Stores whether each cell of the map has a property, as yes, no or maybe, as of the last update.
/// The answer for a hole is always no.
#[derive(Clone, Debug)]
pub struct Tracker {
    pub cells: Arc<MapCells>,
    pub property: Property,
    /// The properties to use instead of `property` for cells on the map's first column, row or
    /// layer, where the edge can cut off the start of a large tile. The index is a bit mask of the
    /// axes on which the cell's coordinate is 0. The list is empty unless `by_place` made the
    /// tracker.
    at_start: Vec<Property>,
    answers: Vec<Answer>,
    /// The number of cells that currently have each answer, indexed by `Answer`. Holes are not
    /// counted.
    counts: [usize; 3],
}

impl Tracker {
    /// The cost of updating one tracker for one changed node, in the units of `Wave::work`.
    /// Constraints use it to compute `Constraint::update_cost`.
    pub const UPDATE_COST: u64 = 20;

    pub fn new(cells: &Arc<MapCells>, property: Property) -> Self {
        let mut counts = [0; 3];
        counts[Answer::No as usize] = cells.present_count();
        Self {
            cells: Arc::clone(cells),
            property,
            at_start: Vec::new(),
            answers: vec![Answer::No; cells.count()],
            counts,
        }
    }

    /// Creates a tracker whose symbols depend on whether a cell lies where the map's edge can cut off
    /// the start of a large tile. `members` is told whether the cell is in the first column, the first
    /// row and the first layer, and returns a flag for each symbol.
    pub fn by_place(
        cells: &Arc<MapCells>,
        model: &Model,
        members: &dyn Fn([bool; 3]) -> Vec<bool>,
    ) -> Self {
        let property = |axes: usize| {
            let is_at_start = array::from_fn(|axis| axes >> axis & 1 == 1);
            Property::new(model, &members(is_at_start))
        };
        Self {
            at_start: (0..1 << 3).map(property).collect(),
            ..Self::new(cells, property(0))
        }
    }

    #[inline]
    pub fn at(&self, cell: usize) -> Answer {
        self.answers[cell]
    }

    /// Returns the number of cells that currently have this answer, not counting holes.
    pub fn count(&self, answer: Answer) -> usize {
        self.counts[answer as usize]
    }

    /// Recomputes the answers for the cells whose symbols are decided by the changed wave nodes
    /// `nodes`.
    pub fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.update_and_report(wave, nodes, |_| {});
    }

    pub fn update_and_report(
        &mut self,
        wave: &Wave,
        nodes: &[u32],
        mut report: impl FnMut(Change),
    ) {
        self.cells.visit(wave, nodes, |cell, slot, domain| {
            let old = self.answers[cell];
            let new =
                property_at(&self.cells, cell, &self.property, &self.at_start).answer(slot, domain);
            if old != new {
                self.answers[cell] = new;
                self.counts[old as usize] -= 1;
                self.counts[new as usize] += 1;
                report(Change { cell, old, new });
            }
        });
    }

    /// Removes patterns from the wave so that `cell` must have the property. The tracker's stored
    /// answers do not change until the next update.
    pub fn force_yes(&self, wave: &mut Wave, cell: usize) {
        let Location { node, slot } = self.cells.locate(cell);
        wave.keep(node, self.patterns_at(cell, slot));
    }

    /// Removes patterns from the wave so that `cell` cannot have the property. The tracker's stored
    /// answers do not change until the next update.
    pub fn force_no(&self, wave: &mut Wave, cell: usize) {
        let Location { node, slot } = self.cells.locate(cell);
        wave.discard(node, self.patterns_at(cell, slot));
    }

    /// Draws a pattern that gives `cell` the property. The cell's answer must be maybe.
    pub fn choose_yes(&self, cell: usize, context: &mut Context<'_>) -> Choice {
        let Location { node, slot } = self.cells.locate(cell);
        let mut patterns = context.wave.domain(node).to_vec();
        bits::intersect(&mut patterns, self.patterns_at(cell, slot));
        let pattern = context.wave.rules.draw(&patterns, context.random);
        Choice { node, pattern }
    }

    fn patterns_at(&self, cell: usize, slot: usize) -> &[u64] {
        property_at(&self.cells, cell, &self.property, &self.at_start).patterns(slot)
    }
}

/// Returns the property to test at `cell`. That is `usual`, unless the tracker has special
/// properties in `at_start` for cells on the map's first column, row or layer.
#[inline]
fn property_at<'a>(
    cells: &MapCells,
    cell: usize,
    usual: &'a Property,
    at_start: &'a [Property],
) -> &'a Property {
    if at_start.is_empty() {
        return usual;
    }
    let grid = cells.layout.cells;
    let point = grid.size.point(cell);
    let axes = (0..3).filter(|&axis| point[axis] == 0 && !grid.wrap[axis]);
    &at_start[axes.map(|axis| 1 << axis).sum::<usize>()]
}
