//! The *plan*: what the rules add to the solver's problem. It is made once for a model and a size,
//! and every seed then starts from it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::shared::{MapCells, Property, Tracker};
use crate::error::{Error, Result};
use crate::grid::{Raster, Side};
use crate::model::{Color, Model};
use crate::solve::{Constraint, Rounds};
use crate::timer::Timer;

/// The words with which a timeout says that it ran out during planning.
pub const PLANNING: &str = "preparing the rules";

/// The images that the rules' options name, by their paths.
pub type Pictures = BTreeMap<PathBuf, Raster<Color>>;

/// What a rule is about, which sets when it is enforced and how its failure is worded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule about each cell and the cells near it.
    Local,
    /// A rule about how often something occurs, so that no single cell is to blame if it fails.
    Count,
    /// A rule about which cells are joined to which.
    Network,
    /// A preference, which steers the choices and scores finished maps, but forbids nothing.
    Preference,
    /// A preference that steers the choices, but cannot say which of two maps is better.
    Drift,
}

impl Kind {
    /// Returns the kind's place in the order of enforcement. Cheap rules go first, so that the
    /// rules which walk the whole map see what the cheap ones have deduced.
    pub(super) fn turn(self) -> u8 {
        match self {
            Self::Local | Self::Count => 0,
            Self::Network => 1,
            Self::Preference | Self::Drift => 2,
        }
    }
}

#[derive(Clone, Default)]
pub struct Plan {
    pub restrictions: Vec<PlannedRestriction>,
    /// The constraints, in the order in which they are enforced. Each run starts from clones.
    pub constraints: Vec<PlannedConstraint>,
    /// How long the preferences want a solution to be improved. `--improve` overrules this.
    pub rounds: Option<Rounds>,
    /// The greatest distance, along any axis, between two cells that one rule compares.
    pub reach: usize,
    pub needed_sides: Vec<NeededSide>,
    /// The axes along which one half of the map is the mirror image of the other.
    pub mirrored_axes: Vec<usize>,
}

/// A side of the map that a rule refers to. A map that has no end on that side refuses the rule.
#[derive(Clone)]
pub struct NeededSide {
    /// The option with its value, such as `--side down=water`, for messages to quote.
    pub flag: String,
    pub side: Side,
}

/// A property that some cells must have.
#[derive(Clone)]
pub struct PlannedRestriction {
    /// The option with its value, such as `--side down=water`, for messages to quote.
    pub flag: String,
    /// The side of the map whose cells are restricted. With `None`, every cell is restricted.
    pub side: Option<Side>,
    pub property: Property,
}

#[derive(Clone)]
pub struct PlannedConstraint {
    /// The option with its value, such as `--side down=water`, for messages to quote.
    pub flag: String,
    pub kind: Kind,
    pub constraint: Box<dyn Constraint>,
}

/// What `Rule::plan` reads the model and the map from, and adds its constraints to.
pub struct Planner<'a> {
    pub model: &'a Arc<Model>,
    pub cells: Arc<MapCells>,
    pub timer: Timer,
    /// The kind of the rule that is being planned, which each added constraint is marked with.
    pub kind: Kind,
    /// Whether the cells reach from the top of the map to its bottom. A band or a part of the plane may
    /// not, and a map that wraps vertically has neither.
    pub has_top_and_bottom: bool,
    pictures: &'a Pictures,
    plan: Plan,
}

impl<'a> Planner<'a> {
    pub fn new(
        model: &'a Arc<Model>,
        pictures: &'a Pictures,
        cells: MapCells,
        has_top_and_bottom: bool,
        timer: Timer,
    ) -> Self {
        Self {
            model,
            cells: Arc::new(cells),
            timer,
            has_top_and_bottom,
            pictures,
            plan: Plan::default(),
            kind: Kind::Local,
        }
    }

    /// Returns the image at `path`, which must be one that `Rule::pictures` has listed.
    pub fn picture(&self, path: &Path) -> &'a Raster<Color> {
        &self.pictures[path]
    }

    pub fn finish(self) -> Plan {
        self.plan
    }

    pub fn node_count(&self) -> usize {
        self.cells.layout.nodes.size.count()
    }

    /// Returns a tracker of the cells that hold a member. `members` tells for each symbol whether
    /// it is one.
    pub fn track(&self, members: &[bool]) -> Result<Tracker> {
        self.timer.check(PLANNING)?;
        Ok(Tracker::new(
            &self.cells,
            Property::new(self.model, members),
        ))
    }

    /// Returns a tracker of the cells that hold `symbol`, which is written as in an option.
    pub fn track_symbol(&self, symbol: &str) -> Result<Tracker> {
        let members = self.model.select(symbol)?;
        self.track(&members)
    }

    /// Adds `constraint` to the search. If it cannot be met, the error names `flag`.
    pub fn add(&mut self, flag: &str, constraint: impl Constraint + 'static) {
        self.plan.constraints.push(PlannedConstraint {
            flag: flag.to_owned(),
            kind: self.kind,
            constraint: Box::new(constraint),
        });
    }

    /// Requires `property` of the cells along `side` of the map, or of all cells if there is no
    /// `side`. This is settled once, before the search.
    pub fn restrict(&mut self, flag: &str, side: Option<Side>, property: &Property) {
        self.plan.restrictions.push(PlannedRestriction {
            flag: flag.to_owned(),
            side,
            property: property.clone(),
        });
    }

    /// Notes that `flag` refers to this side of the map. Fails for `above` or `below` in a flat map.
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

    /// Asks for the first solution to be improved. If several rules ask, the most rounds win.
    pub fn improve_for(&mut self, rounds: Rounds) {
        if self.plan.rounds.is_none_or(|other| other.max < rounds.max) {
            self.plan.rounds = Some(rounds);
        }
    }

    /// Notes that one half of the map mirrors the other along `axis`, so that an area which is
    /// remade takes its mirror image along.
    pub fn mirror(&mut self, axis: usize) {
        self.plan.mirrored_axes.push(axis);
    }

    /// Notes that a rule looks at cells this far apart, so that the bands of an endless map and the
    /// parts of the plane see as far into their neighbours.
    pub fn reach(&mut self, distance: usize) {
        self.plan.reach = self.plan.reach.max(distance);
    }
}
