//! Makes the solver's problem from an instance: its model, its template and its plan.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pins::Pin;
use super::prepared::Instance;
use crate::grid::{Link, Location, Region, Side};
use crate::model::BoundaryKind;
use crate::solve::{Origin, Problem, Restrictions, Rounds};

impl Instance {
    /// Returns the solver's problem. The caller may restrict it further before the search.
    pub fn problem(&self) -> Problem {
        self.problem_with(&self.pins.list)
    }

    /// Returns the solver's problem with only `pins`, which stand in for the instance's own.
    pub fn problem_with(&self, pins: &[Pin]) -> Problem {
        let settings = self.spec.settings.search;
        let mut problem = Problem::new(Arc::clone(&self.model().rules), self.layout.nodes);
        problem.restrictions = self.restrictions(pins);
        for planned in &self.plan.constraints {
            problem.constraints.push(planned.constraint.clone());
        }
        problem.constraints.extend(self.custom.iter().cloned());

        problem.order = settings.order;
        if settings.timeout.is_some() {
            // A timeout replaces the work budget, so the search goes on until the time is up.
            problem.budget = u64::MAX;
        }
        problem.rounds = self.plan.rounds.unwrap_or(Rounds::NONE);
        if let Some(max) = settings.improve {
            problem.rounds.max = max;
            problem.rounds.max_without_gain = max;
        }
        problem
    }

    /// Returns what each node is limited to before the search, by the model's boundaries, the plan,
    /// the holes and `pins`.
    pub fn restrictions(&self, pins: &[Pin]) -> Restrictions {
        let mut restrictions = Restrictions::default();
        self.restrict_boundaries(&mut restrictions);
        self.restrict_as_planned(&mut restrictions);
        self.restrict_pins(pins, &mut restrictions);
        if self.template.is_some() {
            self.restrict_holes(&mut restrictions);
        }
        restrictions
    }

    fn restrict_holes(&self, restrictions: &mut Restrictions) {
        for node in 0..self.layout.nodes.size.count() {
            if self.windows.is_left_out(node) {
                restrictions.add_hole(node);
            } else if !self.windows.is_whole(node) {
                self.cut_separated_links(node, restrictions);
            }
        }
    }

    fn cut_separated_links(&self, node: usize, restrictions: &mut Restrictions) {
        for (direction, &offset) in self.model().rules.offsets.iter().enumerate() {
            if self.windows.are_separated(node, offset) {
                restrictions.cut(Link {
                    place: node,
                    direction,
                });
            }
        }
    }

    fn restrict_boundaries(&self, restrictions: &mut Restrictions) {
        for (index, boundary) in (0..).zip(&self.model().boundaries) {
            let nodes = if boundary.kind == BoundaryKind::WholeTilesAtHoles {
                self.nodes_facing_hole(boundary.sides[0])
            } else {
                let nodes = self.layout.nodes;
                let is_at_end = |&node: &usize| {
                    boundary
                        .sides
                        .iter()
                        .all(|&side| self.continuing.is_end(nodes, node, side))
                };
                nodes
                    .common_boundary(&boundary.sides)
                    .filter(is_at_end)
                    .collect()
            };
            for node in nodes {
                if !self.windows.is_left_out(node) {
                    restrictions.restrict(node, &boundary.patterns, Origin::Boundary(index));
                }
            }
        }
    }

    fn nodes_facing_hole(&self, side: Side) -> Vec<usize> {
        let nodes = self.layout.nodes;
        let holes = (0..nodes.size.count()).filter(|&node| self.windows.is_left_out(node));
        holes
            .filter_map(|hole| nodes.neighbour(hole, side.opposite().offset()))
            .collect()
    }

    fn restrict_as_planned(&self, restrictions: &mut Restrictions) {
        for (index, planned) in (0..).zip(&self.plan.restrictions) {
            let region = match planned.side {
                Some(side) if self.continuing.includes(side) => continue,
                Some(side) => side.face(self.size()),
                None => Region::whole(self.size()),
            };
            for cell in region.points().filter(|&cell| !self.is_hole(cell)) {
                let Location { node, slot } = self.layout.locate(cell);
                let patterns = planned.property.patterns(slot);
                restrictions.restrict(node, patterns, Origin::Constraint(index));
            }
        }
    }

    fn restrict_pins(&self, pins: &[Pin], restrictions: &mut Restrictions) {
        // Pins with the same choice in the same slot share one set of patterns.
        let mut sets = FxHashMap::default();
        for pin in pins {
            let Location { node, slot } = self.layout.locate(pin.cell);
            let symbols = &self.pins.choice(*pin).symbols;
            let is_chosen = |symbol: usize| symbols.contains(&(symbol as u16));
            let patterns = sets
                .entry((pin.choice, slot))
                .or_insert_with(|| self.model().patterns_having(slot, is_chosen));
            restrictions.restrict(node, patterns, Origin::Pin);
        }
    }
}
