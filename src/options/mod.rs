//! The generation options as the user gives them, on the command line, in `[options]`, in a job
//! list or through the library.
//!
//! Each value is parsed once, when it is set. Sets of options can then be laid over each other,
//! and `Options::resolve` turns the result into typed settings and rules. Nothing goes back from
//! those to the options.

mod given;
mod table;

pub use given::{GivenOptions, InputKind};
pub use table::{declarations, lookup};

use std::fmt;

use self::given::GivenOption;
use self::table::Values;
use crate::constraint::RuleSet;
use crate::constraint::rules::LevelRule;
use crate::error::{Error, Result, Span};
use crate::model::composed;
use crate::settings::{Assignment, Declaration, Settings, parse_switch};

/// Generation options, set by the long names and values that the command line uses.
///
/// ```
/// let options = wavefold::Options::new()
///     .set("size", "40x10")?
///     .set("require", "space>=50%")?
///     .set("use-all", true)?;
/// assert!(options.set("size", "0x10").is_err());
/// # Ok::<(), wavefold::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// One entry for each value, in the order in which they were set.
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    option: &'static Declaration,
    /// The value as the user wrote it, for printing a command. A switch has `true` or `false`.
    text: String,
    value: Assignment<Values>,
    /// The place in a file where the option was set. An option from the command line has none.
    span: Option<Span>,
    /// Whether the option is a default of this kind of input, which the user did not ask for.
    is_default: bool,
}

/// What a set of options amounts to.
pub struct Resolved {
    pub settings: Settings,
    pub rules: RuleSet,
    pub given: GivenOptions,
}

impl Entry {
    fn new(name: &str, value: &str, span: Option<Span>) -> Result<Self> {
        let definition = table::definition(name)?;
        let option = &definition.declaration;
        // Text from files is read with its accents composed (`e` plus an accent becomes `é`), so
        // compose the option's value to match. A path is passed to the system unchanged.
        let (words, path) = value.split_at((option.path_start)(value).unwrap_or(value.len()));
        let mut text = composed(words) + path;
        if option.value_name.is_none()
            && let Ok(is_true) = parse_switch(&text)
        {
            let is_negated = name != option.name;
            text = (is_true != is_negated).to_string();
        }
        match definition.parse(&text) {
            Ok(value) => Ok(Self {
                option,
                text,
                value,
                span,
                is_default: false,
            }),
            Err(why) => {
                Err(Error::new(format!("invalid {} `{text}`: {why}", option.name)).at(span))
            }
        }
    }

    fn is_on(&self) -> bool {
        self.option.value_name.is_some() || self.text == "true"
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {:?}", self.option.name, self.text)
    }
}

impl Options {
    /// Returns an empty set of options, so that the input's own settings and the defaults apply.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the option that the command line calls `--name`. A switch takes `true` or `false`.
    ///
    /// `seed` and `stats` are for the command: the library takes each seed as an argument, and
    /// prints nothing.
    ///
    /// Setting an option again replaces it, or adds to it if the command line may repeat it.
    ///
    /// # Errors
    /// Fails if there is no such option, or if the value makes no sense for it.
    pub fn set(mut self, name: &str, value: impl ToString) -> Result<Self> {
        self.add(name, &value.to_string(), None)?;
        Ok(self)
    }

    /// Sets the option called `name`. `span` is the place in a file that sets it.
    pub(crate) fn add(&mut self, name: &str, value: &str, span: Option<Span>) -> Result<()> {
        let entry = Entry::new(name, value, span)?;
        if !entry.option.repeats {
            self.remove(entry.option.name);
        }
        self.entries.push(entry);
        Ok(())
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.entries.retain(|entry| entry.option.name != name);
    }

    /// Drops the options that have no meaning for this kind of input.
    pub(crate) fn retain_for(&mut self, kind: InputKind) {
        self.entries
            .retain(|entry| kind.mismatch(entry.option.inputs).is_none());
    }

    /// Returns the options of `self`, together with every option of `base` that `self` does not
    /// set.
    pub(crate) fn over(&self, base: &Self) -> Self {
        let mut entries = base.entries.clone();
        entries.retain(|entry| !self.has(entry.option.name));
        entries.extend_from_slice(&self.entries);
        Self { entries }
    }

    /// Returns the options of `self`, together with each of `defaults` that `self` does not
    /// overrule. A default belongs to a kind of input, and is a name and a valid value.
    pub(crate) fn over_defaults(&self, defaults: &[(&str, &str)]) -> Self {
        let entry = |&(name, value): &(&str, &str)| Entry {
            is_default: true,
            ..Entry::new(name, value, None).expect("a default is a valid option")
        };
        let entries = defaults.iter().map(entry).collect();
        self.over(&Self { entries })
    }

    fn entries_of(&self, name: &str) -> impl Iterator<Item = &Entry> {
        debug_assert!(lookup(name).is_ok(), "there is no option `{name}`");
        let entries = self.entries.iter();
        entries.filter(move |entry| entry.option.name == name)
    }

    /// Whether the option is given, even if only to turn it off.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.entries_of(name).next().is_some()
    }

    /// Whether the option is set, and for a switch, set to true.
    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.entries_of(name).any(Entry::is_on)
    }

    /// Returns the option's first value, as the user wrote it.
    pub(crate) fn text_of(&self, name: &str) -> Option<&str> {
        Some(&self.entries_of(name).next()?.text)
    }

    /// Whether `entry` is given, and yet has no effect.
    fn is_overruled(&self, entry: &Entry) -> bool {
        let is_typed = |name: &str| self.entries_of(name).any(|it| it.span.is_none());
        // Biomes that are set in a file would hide the shape that the user asks for with
        // `--maximize` or `--target`.
        entry.option.name == "biomes"
            && entry.span.is_some()
            && (is_typed("maximize") || is_typed("target"))
    }

    pub(crate) fn resolve(&self) -> Resolved {
        let mut values = Values::default();
        let mut given = Vec::new();
        for declaration in declarations() {
            let entries = self.entries_of(declaration.name);
            let entries: Vec<&Entry> = entries.filter(|it| !self.is_overruled(it)).collect();
            let Some(first) = entries.first() else {
                continue;
            };
            // A rule is turned on by storing any value in it, so one that is off gets none.
            if first.is_on() || !declaration.steers() {
                for entry in &entries {
                    (entry.value)(&mut values);
                }
            }
            given.push(GivenOption {
                declaration,
                is_on: first.is_on(),
                is_default: first.is_default,
                value_count: entries.len(),
                span: first.span.clone(),
            });
        }
        values.settings.level = values.rules.find::<LevelRule>().map(|it| it.viewpoint);
        Resolved {
            settings: values.settings,
            rules: values.rules,
            given: GivenOptions(given),
        }
    }

    /// Returns only the settings, for a reader that needs them before all options are known.
    pub(crate) fn settings(&self) -> Settings {
        self.resolve().settings
    }

    /// Returns the command-line arguments that set the options in `self`.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let mut arguments = Vec::new();
        for entry in self.entries.iter().filter(|entry| !entry.is_default) {
            let prefix = if entry.is_on() { "--" } else { "--no-" };
            arguments.push(format!("{prefix}{}", entry.option.name));
            if entry.option.value_name.is_some() {
                arguments.push(entry.text.clone());
            }
        }
        arguments
    }
}
