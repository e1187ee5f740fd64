//! The generation options, defined once for the command line, `[options]` in TOML and job lists.

mod table;

pub use table::{SPECS, Spec};

use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result, Span};
use crate::settings::{Settings, parse_switch};

/// Generation options, set by the long names and values that the command line uses.
///
/// ```
/// let options = wavefold::Options::new().set("size", "40x10")?.set("require", "space>=50%")?.set("use-all", true)?;
/// assert!(options.set("size", "0x10").is_err());
/// # Ok::<(), wavefold::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    given: Vec<Given>,
}

#[derive(Clone, Debug)]
struct Given {
    spec: &'static Spec,
    value: String,
    span: Option<Span>,
}

impl Options {
    /// No options: the input's own settings and the defaults apply.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the option that the command line calls `--name`. A switch takes `true` or `false`.
    ///
    /// `seed` and `stats` are for the command: the library takes each seed as an argument, and prints nothing.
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
        let (spec, negated) = Spec::named(name)?;
        // Files are read with their accents composed, so names must be too. Paths are left to the system.
        let mut value: String = if spec.is_path() {
            value.to_owned()
        } else {
            value.nfc().collect()
        };
        let invalid = |value: &str, why: String| {
            Error::new(format!("invalid {} `{value}`: {why}", spec.name)).at(span.clone())
        };
        if spec.value.is_none() {
            value =
                (parse_switch(&value).map_err(|why| invalid(&value, why))? != negated).to_string();
        }
        (spec.apply)(&mut Settings::default(), &value).map_err(|why| invalid(&value, why))?;
        if !spec.repeats {
            self.remove(spec.name);
        }
        self.given.push(Given { spec, value, span });
        Ok(())
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.given.retain(|given| given.spec.name != name);
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.given.iter().any(|given| given.spec.name == name)
    }

    /// Whether the option is set, and for a switch, set to true.
    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.given.iter().any(|given| {
            given.spec.name == name && (given.spec.value.is_some() || given.value == "true")
        })
    }

    /// The names of the steering options that are on.
    pub(crate) fn steering(&self) -> impl Iterator<Item = &'static str> {
        SPECS
            .iter()
            .filter(|spec| spec.steers() && self.is_on(spec.name))
            .map(|spec| spec.name)
    }

    pub(crate) fn value(&self, name: &str) -> Option<&str> {
        self.given
            .iter()
            .find(|given| given.spec.name == name)
            .map(|given| given.value.as_str())
    }

    /// Where in a file the option was set, if it was.
    pub(crate) fn span(&self, name: &str) -> Option<Span> {
        self.given
            .iter()
            .find(|given| given.spec.name == name)?
            .span
            .clone()
    }

    /// These options, and those of `base` that these do not set.
    pub(crate) fn over(&self, base: &Self) -> Self {
        let kept = base.given.iter().filter(|given| !self.has(given.spec.name));
        Self {
            given: kept.chain(&self.given).cloned().collect(),
        }
    }

    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for given in &self.given {
            (given.spec.apply)(&mut settings, &given.value).expect("`add` checked the value");
        }
        settings
    }

    /// The command-line arguments that set these options.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let spell = |Given { spec, value, .. }: &Given| match spec.value {
            None => vec![format!(
                "--{}{}",
                if value == "true" { "" } else { "no-" },
                spec.name
            )],
            Some(_) => vec![format!("--{}", spec.name), value.clone()],
        };
        self.given.iter().flat_map(spell).collect()
    }
}
