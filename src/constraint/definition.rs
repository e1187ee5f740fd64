//! What a constraint declares about itself.

use std::collections::BTreeMap;

use super::plan::Planner;
use super::program::Program;
use crate::error::Result;
use crate::grid::Raster;
use crate::model::Color;
use crate::settings::Parsed;

/// Adds what a request asks for to the plan.
type PlanFn = fn(&Request<'_>, &mut Planner<'_>) -> Result<()>;
/// Writes what a request asks for as rules for clingo.
type ExportFn = fn(&Request<'_>, &mut Program<'_>) -> Result<()>;
/// Checks a value as far as that can be done without the input.
type CheckFn = fn(&str) -> Parsed<()>;

/// A constraint's option, and where it works. Whatever it does not declare is refused by name,
/// but for staggered grids: it runs on those unless it says otherwise.
#[derive(Debug)]
pub struct Definition {
    /// The option's long name.
    pub name: &'static str,
    pub help: &'static str,
    pub value: Value,
    pub kind: Kind,
    pub plan: PlanFn,
    pub works_in_3d: bool,
    /// Whether it needs cells in straight rows and columns.
    pub needs_straight_grid: bool,
    pub works_in_endless_maps: bool,
    pub works_on_the_plane: bool,
    pub export: Option<ExportFn>,
    /// Whether it keeps a copy of every domain, which counts against the memory limit.
    pub copies_wave: bool,
}

/// What follows the option's name. `label` is what help calls it.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    Switch,
    One {
        label: &'static str,
        check: CheckFn,
    },
    /// The option may be repeated.
    Many {
        label: &'static str,
        check: CheckFn,
    },
    /// The path of an image, which is read and watched along with the input.
    Picture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule about each cell and those near it.
    Local,
    /// A rule about how often something occurs, whose failure has no one place.
    Count,
    /// A rule about what is joined to what.
    Network,
    /// No rule at all: it only steers.
    Preference,
    /// A preference that shapes the draws, but cannot say which of two maps is better.
    Drift,
}

impl Kind {
    /// Cheap rules go first, so that those that walk the map see what the others have deduced.
    pub(super) fn turn(self) -> u8 {
        match self {
            Self::Local | Self::Count => 0,
            Self::Network => 1,
            Self::Preference | Self::Drift => 2,
        }
    }
}

impl Definition {
    /// A switch that works only in flat maps of a fixed size, and cannot be exported.
    pub const fn new(name: &'static str, kind: Kind, plan: PlanFn) -> Self {
        Self {
            name,
            help: "",
            value: Value::Switch,
            kind,
            plan,
            works_in_3d: false,
            needs_straight_grid: false,
            works_in_endless_maps: false,
            works_on_the_plane: false,
            export: None,
            copies_wave: false,
        }
    }

    pub const fn help(mut self, help: &'static str) -> Self {
        self.help = help;
        self
    }

    pub const fn value(mut self, label: &'static str, check: CheckFn) -> Self {
        self.value = Value::One { label, check };
        self
    }

    pub const fn values(mut self, label: &'static str, check: CheckFn) -> Self {
        self.value = Value::Many { label, check };
        self
    }

    pub const fn picture(mut self) -> Self {
        self.value = Value::Picture;
        self
    }

    pub const fn in_3d(mut self) -> Self {
        self.works_in_3d = true;
        self
    }

    pub const fn only_on_straight_grids(mut self) -> Self {
        self.needs_straight_grid = true;
        self
    }

    /// An endless map is solved a band at a time. A rule that looks beyond a cell must say how far,
    /// with `Planner::reach`.
    pub const fn in_endless_maps(mut self) -> Self {
        self.works_in_endless_maps = true;
        self
    }

    /// The plane is solved a part at a time. A rule must say how far it looks, as for an endless
    /// map.
    pub const fn on_the_plane(mut self) -> Self {
        self.works_on_the_plane = true;
        self
    }

    pub const fn exported_by(mut self, export: ExportFn) -> Self {
        self.export = Some(export);
        self
    }

    /// There is nothing to add: every program holds the restrictions on single cells.
    pub const fn exported_as_restrictions(self) -> Self {
        self.exported_by(|_, _| Ok(()))
    }

    pub const fn copying_the_wave(mut self) -> Self {
        self.copies_wave = true;
        self
    }
}

/// A constraint that the user has turned on.
pub struct Request<'a> {
    pub definition: &'static Definition,
    /// As the user wrote them. Never empty, and each has passed the definition's check.
    pub values: Vec<&'a str>,
    /// The image that the value names, for `Value::Picture`.
    pub picture: Option<&'a Raster<Color>>,
    /// The first value of every constraint's option that is on, by name.
    pub first_values: BTreeMap<&'static str, &'a str>,
}

impl<'a> Request<'a> {
    /// The value of an option that is not repeated.
    pub fn value(&self) -> &'a str {
        self.values[0]
    }

    /// The values as `parse`, which must be what the definition checks them with, reads them.
    pub fn parsed<T>(&self, parse: impl Fn(&str) -> Parsed<T>) -> Vec<T> {
        self.values
            .iter()
            .map(|value| parse(value).expect("the value was checked when it was set"))
            .collect()
    }
}
