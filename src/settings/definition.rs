//! How an option is defined: its name and help, where it works, and how its value is parsed.
//!
//! The plain settings in `options/table.rs` and the rules in `constraint/rules/` both use this.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::modes::{Inputs, Modes};
use super::parse::{Parsed, parse_switch, parse_text};

/// The heading under which help lists an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Map,
    Input,
    Rules,
    Preferences,
}

impl Group {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Map => "Map",
            Self::Input => "Reading the input",
            Self::Rules => "Rules for the whole map",
            Self::Preferences => "Preferences",
        }
    }
}

/// Everything that is known about an option, apart from how its value is parsed and stored.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    /// The long flag without its dashes. It is also the option's key in `[options]`.
    pub name: &'static str,
    /// What help calls the value, such as `WxH`. A switch has no value.
    pub value_name: Option<&'static str>,
    /// Whether giving the option again adds to its earlier values instead of replacing them.
    pub repeats: bool,
    /// Whether the value is the path of a file.
    pub is_path: bool,
    /// Finds where the path of a file begins in a value, if the value is or ends in one.
    pub path_start: fn(&str) -> Option<usize>,
    pub group: Group,
    /// The one line that `-h` shows.
    pub summary: &'static str,
    /// The sentences that `--help` adds to the summary.
    pub details: &'static str,
    /// An input and options that show the option in use, to follow `wavefold generate`.
    pub example: &'static str,
    pub inputs: Inputs,
    pub modes: Modes,
}

/// A value that has been parsed already. Calling it stores a copy of the value in a `Target`.
pub type Assignment<Target> = Arc<dyn Fn(&mut Target) + Send + Sync + RefUnwindSafe>;

type Parser<Target> = Box<dyn Fn(&str) -> Parsed<Assignment<Target>> + Send + Sync>;

/// An option whose typed value is stored in a `Target`, which is the settings or one rule.
pub struct Definition<Target> {
    pub declaration: Declaration,
    parser: Parser<Target>,
}

/// What the type of an option's value must offer, so that options can be shared between threads.
pub trait Value: Clone + Send + Sync + RefUnwindSafe + 'static {}

impl<T: Clone + Send + Sync + RefUnwindSafe + 'static> Value for T {}

impl Declaration {
    /// Begins an option that works only in flat maps of a fixed size. Finish it with `switch`,
    /// `takes`, `takes_many` or `takes_file`.
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            value_name: None,
            repeats: false,
            is_path: false,
            path_start: |_| None,
            group: Group::Map,
            summary: "",
            details: "",
            example: "",
            inputs: Inputs::All,
            modes: Modes::FINITE,
        }
    }

    pub fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    pub fn details(self, details: &'static str) -> Self {
        Self { details, ..self }
    }

    pub fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    pub fn only_for(self, inputs: Inputs) -> Self {
        Self { inputs, ..self }
    }

    pub fn modes(self, modes: Modes) -> Self {
        Self { modes, ..self }
    }

    /// Says that the value ends in the path of a file, which begins where `path_start` says.
    pub fn ends_in_path(self, path_start: fn(&str) -> Option<usize>) -> Self {
        Self { path_start, ..self }
    }

    /// Whether the option steers the search, as opposed to shaping the model or the map.
    pub fn steers(&self) -> bool {
        matches!(self.group, Group::Rules | Group::Preferences)
    }

    /// Finishes an option that is either on or off. It gets a `--no-` form too.
    pub fn switch<Target: 'static>(self, store: fn(&mut Target, bool)) -> Definition<Target> {
        Definition::new(self, parse_switch, store)
    }

    /// Finishes an option that has one value, which help calls `value_name`.
    pub fn takes<Target: 'static, T: Value>(
        mut self,
        value_name: &'static str,
        parse: fn(&str) -> Parsed<T>,
        store: fn(&mut Target, T),
    ) -> Definition<Target> {
        self.value_name = Some(value_name);
        Definition::new(self, parse, store)
    }

    /// Finishes an option that may be repeated. `add` is called for each value in turn.
    pub fn takes_many<Target: 'static, T: Value>(
        mut self,
        value_name: &'static str,
        parse: fn(&str) -> Parsed<T>,
        add: fn(&mut Target, T),
    ) -> Definition<Target> {
        self.repeats = true;
        self.takes(value_name, parse, add)
    }

    /// Finishes an option that names a file. In `[options]` the path is relative to the TOML file.
    pub fn takes_file<Target: 'static>(
        mut self,
        value_name: &'static str,
        store: fn(&mut Target, String),
    ) -> Definition<Target> {
        self.is_path = true;
        self.path_start = |_| Some(0);
        self.takes(value_name, parse_text, store)
    }
}

impl<Target: 'static> Definition<Target> {
    fn new<T: Value>(
        declaration: Declaration,
        parse: fn(&str) -> Parsed<T>,
        store: fn(&mut Target, T),
    ) -> Self {
        let parser = move |text: &str| -> Parsed<Assignment<Target>> {
            let value = parse(text)?;
            Ok(Arc::new(move |target| store(target, value.clone())))
        };
        Self {
            declaration,
            parser: Box::new(parser),
        }
    }

    /// Parses a value, and checks it as far as that can be done without the input.
    pub fn parse(&self, text: &str) -> Parsed<Assignment<Target>> {
        (self.parser)(text)
    }

    /// Makes the option store its value in a larger `Outer`, in which `find` locates the target.
    pub fn within<Outer>(
        self,
        find: impl Fn(&mut Outer) -> &mut Target + Value + Copy,
    ) -> Definition<Outer> {
        let inner = self.parser;
        let parser = move |text: &str| -> Parsed<Assignment<Outer>> {
            let assign = inner(text)?;
            Ok(Arc::new(move |outer| assign(find(outer))))
        };
        Definition {
            declaration: self.declaration,
            parser: Box::new(parser),
        }
    }
}
