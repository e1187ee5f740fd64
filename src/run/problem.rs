//! A generator's plan becomes the solver's problem.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::custom::Custom;
use super::generator::Generator;
use crate::grid::{Location, Point, Region, Side};
use crate::model::Boundary;
use crate::model::Cell;
use crate::solve::{Origin, Problem, Restrictions, Rounds};

impl Generator {
    /// The solver's problem with these `pins`.
    pub(super) fn problem(&self, pins: &[(Point, u16)]) -> Problem {
        let settings = &self.source.settings;
        let mut problem = Problem::new(Arc::clone(&self.model().rules), self.layout.nodes);
        problem.restrictions = self.restrictions(pins, &[]);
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
        let nodes = self.layout.nodes.size.count() as u64;
        problem.rounds = match settings.improve {
            Some(max) => Rounds {
                max,
                max_in_vain: max,
            },
            None if settings.maximize.is_some() => Rounds {
                max: 4000 + nodes / 4,
                max_in_vain: 1000,
            },
            None if settings.balance => Rounds {
                max: 100 + nodes / 8,
                max_in_vain: 200,
            },
            None => Rounds::NONE,
        };
        problem
    }

    /// Everything that is demanded of single nodes.
    pub(crate) fn all_restrictions(&self) -> Restrictions {
        self.restrictions(&self.plan.pins, &[])
    }

    /// What is demanded of single nodes, leaving out the edges of the map on the `open` sides.
    pub(super) fn restrictions(&self, pins: &[(Point, u16)], open: &[Side]) -> Restrictions {
        let (model, layout, mut restrictions) =
            (self.model(), self.layout, Restrictions::default());
        let is_hole = |point: Point| self.is_hole(point);
        let is_gone = |node: usize| {
            self.source.template.is_some() && layout.cells_of(node).points().all(is_hole)
        };
        for (
            Boundary {
                side,
                patterns: set,
            },
            index,
        ) in model
            .boundaries
            .iter()
            .zip(0..)
            .filter(|(rim, _)| !open.contains(&rim.side))
        {
            layout
                .nodes
                .boundary(*side)
                .filter(|&node| !is_gone(node))
                .for_each(|node| restrictions.restrict(node, set, Origin::Boundary(index)));
        }
        for (demand, index) in self
            .plan
            .demands
            .iter()
            .zip(0..)
            .filter(|(demand, _)| demand.side.is_none_or(|side| !open.contains(&side)))
        {
            let region = demand
                .side
                .map_or(Region::whole(self.size()), |side| side.face(self.size()));
            for Location { node, slot } in region
                .points()
                .filter(|&point| !is_hole(point))
                .map(|point| layout.locate(point))
            {
                restrictions.restrict(node, &demand.property.0[slot], Origin::Constraint(index));
            }
        }
        if let Some(template) = &self.source.template {
            let mut sets = FxHashMap::default();
            for &(point, choice) in pins {
                let (Location { node, slot }, symbols) =
                    (layout.locate(point), &template.choices[choice as usize].1);
                restrictions.restrict(
                    node,
                    sets.entry((choice, slot)).or_insert_with(|| {
                        model.having(slot, |symbol| symbols.contains(&(symbol as u16)))
                    }),
                    Origin::Pin,
                );
            }
            (0..layout.nodes.size.count())
                .filter(|&node| is_gone(node))
                .for_each(|node| restrictions.add_hole(node));
        }
        restrictions
    }

    pub(crate) fn is_hole(&self, point: Point) -> bool {
        self.source
            .template
            .as_ref()
            .is_some_and(|template| template.cells[point] == Cell::Hole)
    }
}
