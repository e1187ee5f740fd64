//! Refusing the options that an input or a mode cannot honour, by what each option declares.

use super::Options;
use super::spec::{Inputs, Spec, Support};
use super::table::SPECS;
use crate::constraint::{self, CONSTRAINTS, Kind};
use crate::error::{Error, Result};
use crate::grid::Topology;

/// What an input is, as far as options care.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// A sample of pixels or voxels.
    Image,
    TiledMap,
    /// A sample of glyphs or names.
    OtherSample,
    Tileset,
}

impl InputKind {
    /// What this kind of input is, in words, if that makes it none of `inputs`.
    fn mismatch(self, inputs: Inputs) -> Option<&'static str> {
        match (inputs, self) {
            (Inputs::Samples | Inputs::SamplesOr(_) | Inputs::Images, Self::Tileset) => {
                Some("a tileset")
            }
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

impl Options {
    /// Drops the options that have no meaning for this kind of input.
    pub(crate) fn retain_for(&mut self, kind: InputKind) {
        self.entries
            .retain(|entry| kind.mismatch(entry.spec.inputs).is_none());
    }

    /// Fails on an option that has no meaning for the input called `input_name`.
    pub(crate) fn check_input(&self, kind: InputKind, input_name: &str) -> Result<()> {
        let mut given: Vec<&Spec> = SPECS.iter().filter(|spec| self.has(spec.name)).collect();
        // A refusal that offers a remedy comes last, when the remedy is all that is left to do.
        given.sort_by_key(|spec| matches!(spec.inputs, Inputs::SamplesOr(_)));
        for spec in given {
            let Some(what) = kind.mismatch(spec.inputs) else {
                continue;
            };
            let reason = format!("has no meaning for {input_name}, which is {what}");
            let error = self.refusal(spec, &reason);
            match spec.inputs {
                Inputs::SamplesOr(_) if !self.is_on(spec.name) => {}
                Inputs::Text if kind == InputKind::Tileset => {
                    return Err(error.hint("a tileset has `grid` at the top of its file"));
                }
                Inputs::SamplesOr(instead) => return Err(error.hint(instead)),
                _ => return Err(error),
            }
        }
        Ok(())
    }

    /// Fails on an option that does not work in three dimensions.
    pub(crate) fn check_3d(&self) -> Result<()> {
        match self.enabled().find(|spec| !spec.works_in_3d) {
            Some(spec) => Err(self.refusal(spec, "has no meaning in three dimensions")),
            None => Ok(()),
        }
    }

    /// Fails on an option that does not work on the cells of `topology`.
    pub(crate) fn check_topology(&self, topology: &dyn Topology) -> Result<()> {
        if let Some(stagger) = topology.stagger()
            && let Some(spec) = self.enabled().find(|spec| spec.needs_straight_grid)
        {
            return Err(self.refusal(spec, &format!("does not work on {}", stagger.noun())));
        }
        Ok(())
    }

    /// The first option that does not work in an endless map, with the reason.
    pub(crate) fn unfit_for_endless(&self) -> Option<String> {
        let mut specs = self.enabled();
        specs.find_map(|spec| self.fault(spec, spec.in_endless_maps))
    }

    /// Fails on an option that does not work on the unbounded plane.
    pub(crate) fn check_plane(&self) -> Result<()> {
        for spec in self.enabled() {
            if let Some(fault) = self.fault(spec, spec.on_the_plane) {
                let message = format!("--at cannot be combined with {fault}");
                return Err(Error::new(message).at(self.span(spec.name)));
            }
        }
        Ok(())
    }

    /// The option with the reason, if it does not work where it has this `support`.
    fn fault(&self, spec: &Spec, support: Support) -> Option<String> {
        match support {
            Support::Works => None,
            Support::WorksUnless(fault) => fault(&self.settings()).map(str::to_owned),
            Support::Refused if spec.steers() => {
                Some(format!("--{}, which speaks of a whole map", spec.name))
            }
            Support::Refused => Some(format!("--{}", spec.name)),
        }
    }

    /// Fails on an option that a program for clingo cannot express.
    pub(crate) fn check_export(&self) -> Result<()> {
        // A default is only a preference, and a program has no use for those.
        let is_refused = |spec: &&Spec| !spec.is_exportable && !self.is_default(spec.name);
        let Some(spec) = self.enabled().find(is_refused) else {
            return Ok(());
        };
        let exportable = constraint::in_search_order()
            .into_iter()
            .filter(|definition| definition.export.is_some())
            .map(|definition| definition.name);
        let exportable = flag_list(exportable, "and");
        let hint = format!("a program can hold --template, {exportable}, and rules that you add");
        Err(self.refusal(spec, "cannot be exported").hint(hint))
    }

    /// Fails if there are rounds of improvement, but no preference to judge them.
    pub(crate) fn check_improve(&self) -> Result<()> {
        let preferences = CONSTRAINTS
            .iter()
            .filter(|definition| definition.kind == Kind::Preference)
            .map(|definition| definition.name);
        let has_rounds = self.settings().improve.is_some_and(|rounds| rounds > 0);
        let has_preference = preferences.clone().any(|name| self.is_on(name));
        if has_rounds && !has_preference {
            return Err(Error::new("--improve has nothing to score by")
                .at(self.span("improve"))
                .hint(format!("add {}", flag_list(preferences, "or"))));
        }
        Ok(())
    }

    fn refusal(&self, spec: &Spec, reason: &str) -> Error {
        Error::new(format!("--{} {reason}", spec.name)).at(self.span(spec.name))
    }
}

/// `--a, --b and --c`, with `conjunction` in the place of "and".
fn flag_list<'a>(names: impl Iterator<Item = &'a str>, conjunction: &str) -> String {
    let flags: Vec<String> = names.map(|name| format!("--{name}")).collect();
    match flags.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => flags.concat(),
    }
}
