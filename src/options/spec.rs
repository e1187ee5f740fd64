//! What an option declares about itself.

use crate::constraint::{self, Definition, Kind};
use crate::settings::{Parsed, Settings, check_not_empty, parse_switch};

/// The headings under which help lists the options.
pub const MAP: &str = "Map";
pub const INPUT: &str = "Reading the input";
pub const RULES: &str = "Rules for the whole map";
pub const PREFERENCES: &str = "Preferences";

/// Checks a value and stores it.
type Apply = fn(&mut Settings, &str) -> Parsed<()>;

/// An option, and where it works. Whatever it does not declare is refused by name.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    pub name: &'static str,
    /// What help calls the value. A switch has none.
    pub value: Option<&'static str>,
    pub repeats: bool,
    /// The heading that help lists it under.
    pub group: &'static str,
    pub help: &'static str,
    pub effect: Effect,
    pub inputs: Inputs,
    pub works_in_3d: bool,
    pub needs_straight_grid: bool,
    pub in_endless_maps: Support,
    pub on_the_plane: Support,
    /// Whether a program for clingo holds it, or has no need to.
    pub is_exportable: bool,
    is_path: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Setting(Apply),
    Constraint(&'static Definition),
}

/// The inputs for which an option has a meaning.
#[derive(Clone, Copy, Debug)]
pub enum Inputs {
    All,
    Samples,
    /// A switch that a tileset may still turn off. The text tells what a tileset has instead.
    SamplesOr(&'static str),
    /// Samples of pixels or voxels.
    Images,
    /// Samples of glyphs or names.
    Text,
    TiledMaps,
    Tilesets,
}

/// Whether an option works in some mode.
#[derive(Clone, Copy, Debug)]
pub enum Support {
    Refused,
    Works,
    /// It works unless this function names what is wrong.
    WorksUnless(fn(&Settings) -> Option<&'static str>),
}

impl Support {
    const fn only_if(works: bool) -> Self {
        if works { Self::Works } else { Self::Refused }
    }
}

impl Spec {
    /// A switch that works only in flat maps of a fixed size, and cannot be exported.
    pub const fn new(group: &'static str, name: &'static str) -> Self {
        Self {
            name,
            value: None,
            repeats: false,
            group,
            help: "",
            effect: Effect::Setting(|_, _| unreachable!("every option says what it `sets`")),
            inputs: Inputs::All,
            works_in_3d: false,
            needs_straight_grid: false,
            in_endless_maps: Support::Refused,
            on_the_plane: Support::Refused,
            is_exportable: false,
            is_path: false,
        }
    }

    pub fn of_constraint(definition: &'static Definition) -> Self {
        use constraint::Value;
        let value = match definition.value {
            Value::Switch => None,
            Value::One { label, .. } | Value::Many { label, .. } => Some(label),
            Value::Picture => Some("IMAGE"),
        };
        Self {
            name: definition.name,
            value,
            repeats: matches!(definition.value, Value::Many { .. }),
            group: match definition.kind {
                Kind::Preference | Kind::Drift => PREFERENCES,
                Kind::Local | Kind::Count | Kind::Network => RULES,
            },
            help: definition.help,
            effect: Effect::Constraint(definition),
            inputs: Inputs::All,
            works_in_3d: definition.works_in_3d,
            needs_straight_grid: definition.needs_straight_grid,
            in_endless_maps: Support::only_if(definition.works_in_endless_maps),
            on_the_plane: Support::only_if(definition.works_on_the_plane),
            is_exportable: definition.export.is_some(),
            is_path: matches!(definition.value, Value::Picture),
        }
    }

    pub const fn sets(mut self, apply: Apply) -> Self {
        self.effect = Effect::Setting(apply);
        self
    }

    pub const fn help(mut self, help: &'static str) -> Self {
        self.help = help;
        self
    }

    pub const fn value(mut self, label: &'static str) -> Self {
        self.value = Some(label);
        self
    }

    pub const fn repeated(mut self) -> Self {
        self.repeats = true;
        self
    }

    pub const fn file(mut self) -> Self {
        self.is_path = true;
        self.value("FILE")
    }

    pub const fn only_for(mut self, inputs: Inputs) -> Self {
        self.inputs = inputs;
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

    pub const fn in_endless_maps(mut self, support: Support) -> Self {
        self.in_endless_maps = support;
        self
    }

    pub const fn on_the_plane(mut self, support: Support) -> Self {
        self.on_the_plane = support;
        self
    }

    pub const fn exportable(mut self) -> Self {
        self.is_exportable = true;
        self
    }

    /// It works in three dimensions, in endless maps, on the plane and in `export`.
    pub const fn in_every_mode(self) -> Self {
        self.in_3d()
            .in_endless_maps(Support::Works)
            .on_the_plane(Support::Works)
            .exportable()
    }

    /// Whether its value names a file.
    pub fn is_path(&self) -> bool {
        self.is_path
    }

    /// Whether it steers the search, as opposed to shaping the model or the map.
    pub fn steers(&self) -> bool {
        self.group == RULES || self.group == PREFERENCES
    }

    /// Checks a value as far as that can be done without the input.
    pub fn check(&self, value: &str) -> Parsed<()> {
        use constraint::Value;
        match self.effect {
            Effect::Setting(apply) => apply(&mut Settings::default(), value),
            Effect::Constraint(definition) => match definition.value {
                Value::Switch => parse_switch(value).map(drop),
                Value::One { check, .. } | Value::Many { check, .. } => check(value),
                Value::Picture => check_not_empty(value),
            },
        }
    }
}
