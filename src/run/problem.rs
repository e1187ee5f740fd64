//! A generator's plan becomes the solver's problem.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::custom::Custom;
use super::generator::Generator;
use crate::grid::{Point, Region, Side};
use crate::input::Mark;
use crate::solve::{Givens, Problem, Rounds};

impl Generator {
    /// The solver's problem with these `pins`.
    pub(super) fn problem(&self, pins: &[(Point, u16)]) -> Problem {
        let settings = &self.source.settings;
        let mut problem = Problem::new(Arc::clone(&self.model().rules), self.layout.cells);
        problem.givens = self.givens(pins, &[]);
        problem.constraints = self
            .plan
            .constraints
            .iter()
            .map(|(_, constraint)| constraint.clone())
            .collect();
        problem
            .constraints
            .extend(self.custom.iter().map(|custom| Custom::boxed(custom, self)));
        problem.order = settings.order;
        problem.budget = if settings.timeout.is_some() {
            u64::MAX
        } else {
            problem.budget
        };
        let cells = self.layout.cells.size.count() as u64;
        problem.rounds = match settings.improve {
            Some(most) => Rounds {
                most,
                most_in_vain: most,
            },
            None if settings.maximize.is_some() => Rounds {
                most: 4000 + cells / 4,
                most_in_vain: 1000,
            },
            None if settings.balance => Rounds {
                most: 100 + cells / 8,
                most_in_vain: 200,
            },
            None => Rounds::NONE,
        };
        problem
    }

    /// Everything that is demanded of single cells.
    pub(crate) fn all_givens(&self) -> Givens {
        self.givens(&self.plan.pins, &[])
    }

    /// What is demanded of single cells, leaving out the edges of the map on the `open` sides.
    pub(super) fn givens(&self, pins: &[(Point, u16)], open: &[Side]) -> Givens {
        let (model, layout, mut givens) = (self.model(), self.layout, Givens::default());
        let is_hole = |point: Point| self.is_hole(point);
        let is_gone = |cell: usize| {
            self.source.template.is_some() && layout.sites_of(cell).points().all(is_hole)
        };
        for (side, set) in model.rims.iter().filter(|rim| !open.contains(&rim.0)) {
            layout
                .cells
                .rim(*side)
                .filter(|&cell| !is_gone(cell))
                .for_each(|cell| givens.limit(cell, set));
        }
        for demand in self
            .plan
            .demands
            .iter()
            .filter(|demand| demand.side.is_none_or(|side| !open.contains(&side)))
        {
            let region = demand
                .side
                .map_or(Region::whole(self.size()), |side| side.face(self.size()));
            for (cell, slot) in region
                .points()
                .filter(|&point| !is_hole(point))
                .map(|point| layout.locate(point))
            {
                givens.limit(cell, &demand.property.0[slot]);
            }
        }
        if let Some(template) = &self.source.template {
            let mut sets = FxHashMap::default();
            for &(point, choice) in pins {
                let ((cell, slot), symbols) =
                    (layout.locate(point), &template.choices[choice as usize].1);
                givens.limit(
                    cell,
                    sets.entry((choice, slot)).or_insert_with(|| {
                        model.having(slot, |symbol| symbols.contains(&(symbol as u16)))
                    }),
                );
            }
            (0..layout.cells.size.count())
                .filter(|&cell| is_gone(cell))
                .for_each(|cell| givens.remove(cell));
        }
        givens
    }

    pub(crate) fn is_hole(&self, point: Point) -> bool {
        self.source
            .template
            .as_ref()
            .is_some_and(|template| template.marks[point] == Mark::Hole)
    }
}
