//! Following one yes-or-no question, such as "is this a wall?", across the cells of a map.

use std::array;
use std::sync::Arc;

use super::cells::MapCells;
use crate::grid::Location;
use crate::model::Model;
use crate::solve::{Wave, bits};

/// The question, in the solver's terms.
#[derive(Clone, Debug)]
pub struct Property {
    /// For each slot, the set of patterns for which the answer there is yes.
    by_slot: Vec<Arc<[u64]>>,
}

impl Property {
    /// Whether a cell holds one of `members`, which has an entry for each symbol.
    pub fn new(model: &Model, members: &[bool]) -> Self {
        let by_slot = (0..model.pattern_size.count())
            .map(|slot| model.patterns_having(slot, |symbol| members[symbol]))
            .collect();
        Self { by_slot }
    }

    /// The patterns that have the property in `slot`.
    pub fn patterns(&self, slot: usize) -> &Arc<[u64]> {
        &self.by_slot[slot]
    }

    /// Whether any pattern has it.
    pub fn is_possible(&self) -> bool {
        self.by_slot.iter().any(|set| !bits::is_empty(set))
    }

    /// Biases each of `patterns` by `strength`, in proportion to the part of it that has the
    /// property.
    pub fn favour(&self, strength: f64, patterns: &[usize], biases: &mut [f64]) {
        let slot_count = self.by_slot.len() as f64;
        // An overlapping pattern differs from its rivals in a few slots at most, so larger
        // patterns need a stronger push for the same effect.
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

/// A cell whose answer is no longer what it was.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub cell: usize,
    pub old: Answer,
    pub new: Answer,
}

/// The answer at every cell as of the last update. At a hole it is always no.
#[derive(Clone, Debug)]
pub struct Tracker {
    pub cells: Arc<MapCells>,
    pub property: Property,
    /// Where the question is another at the start of the map: for each set of axes, as bits, the
    /// property of the cells that lie there along just those. Otherwise empty.
    at_start: Vec<Property>,
    answers: Vec<Answer>,
    /// For each answer.
    counts: [usize; 3],
}

impl Tracker {
    /// As `Constraint::update_cost`.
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

    /// Follows where the tiles among `members` begin, so that a large one counts once.
    pub fn of_whole_tiles(cells: &Arc<MapCells>, model: &Model, members: &[bool]) -> Self {
        let property = |axes: usize| {
            let is_at_start = array::from_fn(|axis| axes >> axis & 1 == 1);
            Property::new(model, &model.first_parts(members, is_at_start))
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

    /// How many cells give this answer, holes aside.
    pub fn count(&self, answer: Answer) -> usize {
        self.counts[answer as usize]
    }

    /// Asks again of the cells that `nodes` decide.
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

    /// Narrows the wave so that `cell` has the property. The answers follow at the next update.
    pub fn force_yes(&self, wave: &mut Wave, cell: usize) {
        let Location { node, slot } = self.cells.locate(cell);
        wave.keep(node, self.patterns_at(cell, slot));
    }

    /// Narrows the wave so that `cell` lacks the property. The answers follow at the next update.
    pub fn force_no(&self, wave: &mut Wave, cell: usize) {
        let Location { node, slot } = self.cells.locate(cell);
        wave.discard(node, self.patterns_at(cell, slot));
    }

    fn patterns_at(&self, cell: usize, slot: usize) -> &[u64] {
        property_at(&self.cells, cell, &self.property, &self.at_start).patterns(slot)
    }
}

/// Which of a tracker's properties is asked of `cell`.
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
