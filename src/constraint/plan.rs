//! What the constraints add to a problem, gathered once for all the runs of a generator.

use std::sync::Arc;

use super::definition::{Kind, Request};
use super::parts::{MapCells, Property, Tracker};
use crate::error::{Error, Result};
use crate::grid::Side;
use crate::model::Model;
use crate::solve::{Constraint, Rounds};
use crate::timer::Timer;

/// The phase, as `Timer::check` takes it.
pub const PLANNING: &str = "preparing it";

#[derive(Clone, Default)]
pub struct Plan {
    pub restrictions: Vec<PlannedRestriction>,
    /// In the order in which they are enforced. Each run starts from clones of them.
    pub constraints: Vec<PlannedConstraint>,
    /// How long a solution is improved, unless `--improve` says.
    pub rounds: Option<Rounds>,
    /// The furthest apart, along any axis, that two cells lie which a rule looks at together.
    pub reach: usize,
    pub needed_sides: Vec<NeededSide>,
}

/// A side that a map must have, which one that goes on there does not.
#[derive(Clone)]
pub struct NeededSide {
    /// The option that asked for it, as messages quote it.
    pub flag: String,
    pub side: Side,
}

/// A property that some cells must have.
#[derive(Clone)]
pub struct PlannedRestriction {
    /// The option that asked for it, as messages quote it.
    pub flag: String,
    /// The cells along this side of the map, or else all of them.
    pub side: Option<Side>,
    pub property: Property,
}

#[derive(Clone)]
pub struct PlannedConstraint {
    /// The option that asked for it, as messages quote it.
    pub flag: String,
    pub kind: Kind,
    pub constraint: Box<dyn Constraint>,
}

/// What each constraint's `plan` function works with.
pub struct Planner<'a> {
    pub model: &'a Arc<Model>,
    pub cells: Arc<MapCells>,
    pub timer: Timer,
    plan: Plan,
    /// Of the request in hand.
    kind: Kind,
}

impl<'a> Planner<'a> {
    pub fn new(model: &'a Arc<Model>, cells: MapCells, timer: Timer) -> Self {
        Self {
            model,
            cells: Arc::new(cells),
            timer,
            plan: Plan::default(),
            kind: Kind::Local,
        }
    }

    pub fn include(&mut self, request: &Request<'_>) -> Result<()> {
        self.kind = request.definition.kind;
        (request.definition.plan)(request, self)
    }

    pub fn finish(self) -> Plan {
        self.plan
    }

    pub fn node_count(&self) -> usize {
        self.cells.layout.nodes.size.count()
    }

    /// Follows which cells hold one of `members`, which has an entry for each symbol.
    pub fn track(&self, members: &[bool]) -> Result<Tracker> {
        self.timer.check(PLANNING)?;
        Ok(Tracker::new(
            &self.cells,
            Property::new(self.model, members),
        ))
    }

    /// Follows which cells hold what the user calls `symbol`.
    pub fn track_symbol(&self, symbol: &str) -> Result<Tracker> {
        let members = self.model.select(symbol)?;
        self.track(&members)
    }

    /// Has `constraint` take part in the search. A failure is blamed on `flag`.
    pub fn add(&mut self, flag: &str, constraint: impl Constraint + 'static) {
        self.plan.constraints.push(PlannedConstraint {
            flag: flag.to_owned(),
            kind: self.kind,
            constraint: Box::new(constraint),
        });
    }

    /// Gives `property` to the cells along `side` of the map, or else to all, before the search.
    pub fn restrict(&mut self, flag: &str, side: Option<Side>, property: &Property) {
        self.plan.restrictions.push(PlannedRestriction {
            flag: flag.to_owned(),
            side,
            property: property.clone(),
        });
    }

    /// Says that `flag` speaks of this side of the map. Fails if no map of the model has it.
    pub fn need_side(&mut self, flag: &str, side: Side) -> Result<()> {
        if side.axis() >= self.model.topology.dimensions() {
            return Err(Error::new(format!(
                "a map in two dimensions has no side `{}`",
                side.name()
            )));
        }
        let flag = flag.to_owned();
        self.plan.needed_sides.push(NeededSide { flag, side });
        Ok(())
    }

    /// Asks for the first solution to be improved. The longest wish wins.
    pub fn improve_for(&mut self, rounds: Rounds) {
        if self.plan.rounds.is_none_or(|other| other.max < rounds.max) {
            self.plan.rounds = Some(rounds);
        }
    }

    /// Says that a rule looks at cells this far apart, so that the bands of an endless map and the
    /// parts of the plane see as far into their neighbours.
    pub fn reach(&mut self, distance: usize) {
        self.plan.reach = self.plan.reach.max(distance);
    }
}
