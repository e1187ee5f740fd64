//! The generation options, defined once for the command line, `[options]` in TOML and job lists.

mod spec;
mod support;
mod table;
mod typed;

pub use spec::Spec;
pub use support::InputKind;
pub use table::{SPECS, lookup};

use self::spec::Effect;
use crate::error::{Error, Result, Span};
use crate::model::composed;
use crate::settings::{Settings, parse_switch};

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
    /// In the order in which they were set.
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    spec: &'static Spec,
    /// Checked. For a switch, `true` or `false`.
    value: String,
    /// Where in a file it was set, if it was.
    span: Option<Span>,
    /// Whether the kind of input set it, and not the user.
    is_default: bool,
}

impl Entry {
    fn is_on(&self) -> bool {
        self.spec.value.is_some() || self.value == "true"
    }
}

impl Options {
    /// No options: the input's own settings and the defaults apply.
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
    /// If there is no such option, or the value makes no sense for it.
    pub fn set(mut self, name: &str, value: impl ToString) -> Result<Self> {
        self.add(name, &value.to_string(), None)?;
        Ok(self)
    }

    pub(crate) fn add(&mut self, name: &str, value: &str, span: Option<Span>) -> Result<()> {
        let spec = lookup(name)?;
        // Files are read with their accents composed, so names must be too. Paths are left to the
        // system.
        let mut value = if spec.is_path() {
            value.to_owned()
        } else {
            composed(value)
        };
        if let Err(why) = spec.check(&value) {
            return Err(Error::new(format!("invalid {} `{value}`: {why}", spec.name)).at(span));
        }
        if spec.value.is_none() {
            let is_true = parse_switch(&value) == Ok(true);
            let is_negated = name != spec.name;
            value = (is_true != is_negated).to_string();
        }

        if !spec.repeats {
            self.remove(spec.name);
        }
        self.entries.push(Entry {
            spec,
            value,
            span,
            is_default: false,
        });
        Ok(())
    }

    /// Sets the options in which a mock-up's defaults differ from the usual ones, unless they are
    /// set already. Its tiles are structures in themselves, its edges do not match, and plain
    /// collapse would drift to its background tile. The same goes for a staggered map.
    pub(crate) fn add_tile_map_defaults(&mut self) {
        const DEFAULTS: [(&str, &str); 3] = [
            ("pattern-size", "2"),
            ("wrap-input", "false"),
            ("balance", "true"),
        ];
        for (name, value) in DEFAULTS {
            if !self.has(name) {
                self.entries.push(Entry {
                    spec: lookup(name).expect("the table has it"),
                    value: value.to_owned(),
                    span: None,
                    is_default: true,
                });
            }
        }
    }

    /// Drops a file's biomes if the user asks for a whole map of another shape, which they would
    /// overrule.
    pub(crate) fn yield_biomes(&mut self) {
        let is_users = |name: &str| self.is_on(name) && self.span(name).is_none();
        if !is_users("biomes") && (is_users("maximize") || is_users("target")) {
            self.remove("biomes");
        }
    }

    fn is_default(&self, name: &str) -> bool {
        self.entries_of(name).any(|entry| entry.is_default)
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.entries.retain(|entry| entry.spec.name != name);
    }

    fn entries_of(&self, name: &str) -> impl Iterator<Item = &Entry> {
        debug_assert!(lookup(name).is_ok(), "there is no option `{name}`");
        let entries = self.entries.iter();
        entries.filter(move |entry| entry.spec.name == name)
    }

    fn has(&self, name: &str) -> bool {
        self.entries_of(name).next().is_some()
    }

    /// Whether the option is set, and for a switch, set to true.
    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.entries_of(name).any(Entry::is_on)
    }

    /// The options that are on: first those that steer, and otherwise in the order of the table.
    pub(crate) fn enabled(&self) -> impl Iterator<Item = &'static Spec> {
        let steering = SPECS.iter().filter(|spec| spec.steers());
        let others = SPECS.iter().filter(|spec| !spec.steers());
        steering.chain(others).filter(|spec| self.is_on(spec.name))
    }

    /// The option's values: one at most, unless it may be repeated.
    pub(crate) fn values(&self, name: &str) -> Vec<&str> {
        let entries = self.entries_of(name);
        entries.map(|entry| entry.value.as_str()).collect()
    }

    pub(crate) fn value(&self, name: &str) -> Option<&str> {
        Some(&self.entries_of(name).next()?.value)
    }

    /// Where in a file the option was set, if it was.
    pub(crate) fn span(&self, name: &str) -> Option<Span> {
        self.entries_of(name).next()?.span.clone()
    }

    /// These options, and those of `base` that these do not set.
    pub(crate) fn over(&self, base: &Self) -> Self {
        let mut entries = base.entries.clone();
        entries.retain(|entry| !self.has(entry.spec.name));
        entries.extend_from_slice(&self.entries);
        Self { entries }
    }

    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for entry in &self.entries {
            if let Effect::Setting(apply) = entry.spec.effect {
                apply(&mut settings, &entry.value).expect("`add` checked the value");
            }
        }
        settings
    }

    /// The command-line arguments that set these options.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let mut arguments = Vec::new();
        for entry in self.entries.iter().filter(|entry| !entry.is_default) {
            let prefix = if entry.is_on() { "--" } else { "--no-" };
            arguments.push(format!("{prefix}{}", entry.spec.name));
            if entry.spec.value.is_some() {
                arguments.push(entry.value.clone());
            }
        }
        arguments
    }
}
