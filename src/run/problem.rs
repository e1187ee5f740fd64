//! A generator's model, template and plan become the solver's problem.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::custom::Custom;
use super::generator::{Generator, Pin};
use crate::error::{Error, Result};
use crate::grid::{Grid, Link, Location, Region, Side};
use crate::model::BoundaryKind;
use crate::solve::{Origin, Problem, Restrictions, Rounds};

/// The ends of each axis, low and high, past which a map goes on. No boundary holds there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Continuing(pub [[bool; 2]; 3]);

impl Continuing {
    /// At both ends of these axes.
    pub fn along(axes: [bool; 3]) -> Self {
        Self(axes.map(|continues| [continues; 2]))
    }

    /// Whether a step from `node` across `side` leaves the map for good. A hexagon's can leave it
    /// along either axis.
    fn is_end(self, grid: Grid, node: usize, side: Side) -> bool {
        let point = grid.size.point(node);
        let steps = grid.topology.displacement(point, side.offset());
        (0..3).any(|axis| {
            let moved = point[axis].checked_add_signed(steps[axis] as isize);
            let is_outside = moved.is_none_or(|it| it >= grid.size.axes()[axis]);
            is_outside && !grid.wrap[axis] && !self.0[axis][usize::from(steps[axis] > 0)]
        })
    }

    /// For a side of the map.
    fn includes(self, side: Side) -> bool {
        let axis = side.axis();
        let is_high = side.offset()[axis] > 0;
        self.0[axis][usize::from(is_high)]
    }
}

impl Generator {
    /// The solver's problem, with `pins` in the place of the template's own.
    pub(super) fn problem(&self, pins: &[Pin]) -> Problem {
        self.problem_within(self.restrictions(pins, Continuing::default()))
    }

    /// The first option that speaks of a side on which the map goes on, with the reason.
    pub(super) fn missing_side(&self, continuing: Continuing) -> Option<String> {
        let mut needed = self.plan.needed_sides.iter();
        let needed = needed.find(|needed| continuing.includes(needed.side))?;
        Some(format!(
            "{}, since the map has no end on that side",
            needed.flag
        ))
    }

    /// Fails if a user of the library has added what a map without end, called `what`, cannot keep
    /// to.
    pub(super) fn check_unbounded(&self, what: &str) -> Result<()> {
        let has_pins = self.source.template.is_some() && !self.source.given.is_on("template");
        let added = if !self.custom.is_empty() {
            "a custom constraint"
        } else if has_pins {
            "a set of pins"
        } else {
            return Ok(());
        };
        Err(Error::new(format!(
            "{added} speaks of a whole map, and {what} has no end"
        )))
    }

    pub(super) fn problem_within(&self, restrictions: Restrictions) -> Problem {
        let settings = &self.source.settings;
        let mut problem = Problem::new(Arc::clone(&self.model().rules), self.layout.nodes);
        problem.restrictions = restrictions;
        for planned in &self.plan.constraints {
            problem.constraints.push(planned.constraint.clone());
        }
        for custom in &self.custom {
            problem
                .constraints
                .push(Box::new(Custom::new(custom, self)));
        }

        problem.order = settings.search.order;
        if settings.search.timeout.is_some() {
            // The run's clock ends the search instead.
            problem.budget = u64::MAX;
        }
        problem.rounds = self.plan.rounds.unwrap_or(Rounds::NONE);
        if let Some(max) = settings.search.improve {
            problem.rounds.max = max;
            problem.rounds.max_without_gain = max;
        }
        problem
    }

    /// What every run's nodes are restricted to.
    pub(crate) fn all_restrictions(&self) -> Restrictions {
        self.restrictions(&self.pins, Continuing::default())
    }

    /// The restrictions with `pins`, for a map that may be part of a larger one.
    pub(super) fn restrictions(&self, pins: &[Pin], continuing: Continuing) -> Restrictions {
        let mut restrictions = Restrictions::default();
        self.restrict_boundaries(continuing, &mut restrictions);
        self.restrict_as_planned(continuing, &mut restrictions);
        self.restrict_pins(pins, &mut restrictions);
        if self.source.template.is_some() {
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

    fn restrict_boundaries(&self, continuing: Continuing, restrictions: &mut Restrictions) {
        for (index, boundary) in (0..).zip(&self.model().boundaries) {
            let nodes = if boundary.kind == BoundaryKind::WholeTilesAtHoles {
                self.nodes_facing_hole(boundary.sides[0])
            } else {
                let nodes = self.layout.nodes;
                let is_at_end = |&node: &usize| {
                    boundary
                        .sides
                        .iter()
                        .all(|&side| continuing.is_end(nodes, node, side))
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

    fn restrict_as_planned(&self, continuing: Continuing, restrictions: &mut Restrictions) {
        for (index, planned) in (0..).zip(&self.plan.restrictions) {
            let region = match planned.side {
                Some(side) if continuing.includes(side) => continue,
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
        let Some(template) = &self.source.template else {
            return;
        };
        // Pins with the same choice in the same slot share one set of patterns.
        let mut sets = FxHashMap::default();
        for pin in pins {
            let Location { node, slot } = self.layout.locate(pin.cell);
            let symbols = &template.choices[usize::from(pin.choice)].symbols;
            let is_chosen = |symbol: usize| symbols.contains(&(symbol as u16));
            let patterns = sets
                .entry((pin.choice, slot))
                .or_insert_with(|| self.model().patterns_having(slot, is_chosen));
            restrictions.restrict(node, patterns, Origin::Pin);
        }
    }
}
