//! Which options the user gave and where, so that an input or a mode can refuse one by name.

use crate::constraint::{Kind, RuleSet, rules};
use crate::error::{Error, Result, Span};
use crate::grid::Topology;
use crate::settings::{Declaration, Inputs, Modes, Settings, Support};
use crate::sorting;

/// What an input is, as far as options care.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// A sample that is made of pixels or voxels.
    Image,
    TiledMap,
    /// A sample that is made of glyphs or names.
    OtherSample,
    Tileset,
    FolderOfTiles,
}

impl InputKind {
    /// If this kind of input is none of `inputs`, returns the words that say what it is instead.
    pub(super) fn mismatch(self, inputs: Inputs) -> Option<&'static str> {
        let is_tileset = matches!(self, Self::Tileset | Self::FolderOfTiles);
        match (inputs, self) {
            (Inputs::Samples | Inputs::SamplesOr(_) | Inputs::Images, _) if is_tileset => {
                Some("a tileset")
            }
            (Inputs::SamplesAndFolders, Self::Tileset) => Some("a tileset"),
            (Inputs::Images, Self::TiledMap | Self::OtherSample) => Some("not an image"),
            (Inputs::Text, kind) if kind != Self::OtherSample => {
                Some("not a sample in text or CSV")
            }
            (Inputs::TiledMaps, kind) if kind != Self::TiledMap => Some("not a Tiled map"),
            (Inputs::Tilesets, Self::Image | Self::TiledMap | Self::OtherSample) => {
                Some("a sample")
            }
            _ => None,
        }
    }
}

/// The options that were given, without their values, in the order of the table.
#[derive(Clone, Debug, Default)]
pub struct GivenOptions(pub(super) Vec<GivenOption>);

#[derive(Clone, Debug)]
pub struct GivenOption {
    pub declaration: &'static Declaration,
    /// Whether the option is on. It is false for a switch that was given in its `--no-` form.
    pub is_on: bool,
    /// Whether the option is a default of this kind of input, which the user did not ask for.
    pub is_default: bool,
    /// How many values the option was given.
    pub value_count: usize,
    /// The place in a file where the option was set. An option from the command line has none.
    pub span: Option<Span>,
}

impl GivenOption {
    fn refusal(&self, reason: &str) -> Error {
        let name = self.declaration.name;
        Error::new(format!("--{name} {reason}")).at(self.span.clone())
    }

    /// If the mode that `support` picks refuses this option, returns its flag with the reason.
    fn objection(&self, support: fn(Modes) -> Support, settings: &Settings) -> Option<String> {
        let option = self.declaration;
        match support(option.modes) {
            Support::Works => None,
            Support::WorksUnless(objection) => objection(settings).map(str::to_owned),
            Support::Refused if option.steers() => {
                Some(format!("--{}, which applies to a whole map", option.name))
            }
            Support::Refused => Some(format!("--{}", option.name)),
        }
    }
}

impl GivenOptions {
    fn find(&self, name: &str) -> Option<&GivenOption> {
        self.0.iter().find(|given| given.declaration.name == name)
    }

    /// Returns the place in a file where the option was set, if it was set in a file.
    pub fn span(&self, name: &str) -> Option<Span> {
        self.find(name)?.span.clone()
    }

    /// Lists the options that are on. The rules and preferences come first.
    pub fn enabled(&self) -> impl Iterator<Item = &GivenOption> {
        let steering = self.0.iter().filter(|given| given.declaration.steers());
        let others = self.0.iter().filter(|given| !given.declaration.steers());
        steering.chain(others).filter(|given| given.is_on)
    }

    /// Fails on an option that has no meaning for the input called `input_name`.
    pub fn check_input(&self, kind: InputKind, input_name: &str) -> Result<()> {
        let mut options: Vec<&GivenOption> = self.0.iter().collect();
        // A refusal that offers a remedy comes last, when the remedy is all that is left to do.
        sorting::sort_by_key(&mut options, |given| {
            matches!(given.declaration.inputs, Inputs::SamplesOr(_))
        });
        for given in options {
            let inputs = given.declaration.inputs;
            let Some(what) = kind.mismatch(inputs) else {
                continue;
            };
            let reason = format!("has no meaning for {input_name}, which is {what}");
            let error = given.refusal(&reason);
            match inputs {
                Inputs::SamplesOr(_) if !given.is_on => {}
                Inputs::Text if matches!(kind, InputKind::Tileset | InputKind::FolderOfTiles) => {
                    return Err(error.hint("a tileset has `grid` at the top of its file"));
                }
                Inputs::SamplesOr(instead) => return Err(error.hint(instead)),
                _ => return Err(error),
            }
        }
        Ok(())
    }

    /// Fails on an option that does not work in three dimensions.
    pub fn check_3d(&self) -> Result<()> {
        match self.enabled().find(|given| !given.declaration.modes.in_3d) {
            Some(given) => Err(given.refusal("has no meaning in three dimensions")),
            None => Ok(()),
        }
    }

    /// Fails on an option that does not work on the cells of `topology`.
    pub fn check_topology(&self, topology: &dyn Topology) -> Result<()> {
        let is_refused = |given: &&GivenOption| !given.declaration.modes.on_staggered_grids;
        if let Some(stagger) = topology.stagger()
            && let Some(given) = self.enabled().find(is_refused)
        {
            return Err(given.refusal(&format!("does not work on {}", stagger.noun())));
        }
        Ok(())
    }

    /// Fails on an option that does not work in endless maps, or on the plane. `support` picks one
    /// of the two, and `flag` is the option that asks for it. `--template` counts only if
    /// `has_template`, since the library can drop the template that the option loaded.
    pub fn check_unbounded(
        &self,
        flag: &str,
        support: fn(Modes) -> Support,
        settings: &Settings,
        has_template: bool,
    ) -> Result<()> {
        let counts = |given: &&GivenOption| has_template || given.declaration.name != "template";
        for given in self.enabled().filter(counts) {
            if let Some(objection) = given.objection(support, settings) {
                let message = format!("{flag} cannot be combined with {objection}");
                return Err(Error::new(message).at(given.span.clone()));
            }
        }
        Ok(())
    }

    /// Fails on an option that a program for clingo cannot express.
    pub fn check_export(&self) -> Result<()> {
        // The only default that cannot be exported is a preference, which a program can do without.
        let is_refused =
            |given: &&GivenOption| !given.declaration.modes.in_export && !given.is_default;
        let Some(given) = self.enabled().find(is_refused) else {
            return Ok(());
        };
        let exportable = rule_flags(
            |row| row.modes.in_export && row.kind != Kind::Preference,
            "and",
        );
        let hint = format!(
            "the program for clingo can hold --template, {exportable}, and rules that you add"
        );
        Err(given.refusal("cannot be exported").hint(hint))
    }

    /// Fails if the user asks for rounds of improvement, but no preference can judge them.
    pub fn check_improve(&self, settings: &Settings, rules: &RuleSet) -> Result<()> {
        let has_rounds = settings.search.improve.is_some_and(|rounds| rounds > 0);
        let has_preference = rules.iter().any(|active| active.kind == Kind::Preference);
        if !has_rounds || has_preference {
            return Ok(());
        }
        let preferences = rule_flags(|row| row.kind == Kind::Preference, "or");
        Err(Error::new("--improve has nothing to score by")
            .at(self.span("improve"))
            .hint(format!("add {preferences}")))
    }
}

/// Lists the flags of the rules that pass `test`, as in `--a, --b and --c`. `conjunction` is the
/// word before the last flag.
fn rule_flags(test: fn(&rules::Row) -> bool, conjunction: &str) -> String {
    let rows = rules::table().into_iter().filter(test);
    let flags: Vec<String> = rows
        .map(|row| format!("--{}", row.options[0].declaration.name))
        .collect();
    match flags.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => flags.concat(),
    }
}
