//! The problem that an input and its options describe, whatever the size of the map.

use std::sync::Arc;

use crate::constraint::{Pictures, RuleSet};
use crate::error::{Diagnostic, Error};
use crate::model::Model;
use crate::options::GivenOptions;
use crate::settings::{SearchSettings, Settings};

/// A model with the typed settings and rules that the options resolved to.
///
/// It is made once, when the input is loaded, and is then shared and never changed. A whole map, a
/// band of an endless map and a part of the plane are each a `Spec` together with an `Extent`.
#[derive(Debug)]
pub struct Spec {
    pub model: Arc<Model>,
    pub settings: Settings,
    pub rules: RuleSet,
    /// The images that the rules name, such as the one for `--target`.
    pub pictures: Pictures,
    /// Which options were given and where, for the errors that refuse or blame one.
    pub given: GivenOptions,
    /// Warnings about what may be wrong with the input although it loaded. Every command shows
    /// them.
    pub warnings: Vec<Diagnostic>,
}

impl Spec {
    /// Returns the problem of `model` alone, with no rules and no other settings than `search`.
    pub fn plain(model: Arc<Model>, search: SearchSettings) -> Self {
        Self {
            model,
            settings: Settings {
                search,
                ..Settings::default()
            },
            rules: RuleSet::default(),
            pictures: Pictures::new(),
            given: GivenOptions::default(),
            warnings: Vec::new(),
        }
    }

    /// Puts a failure into words for the user, together with the input's warnings, which may well
    /// explain it.
    pub fn explain(&self, failure: impl Into<Error>) -> Error {
        failure.into().with_warnings(&self.warnings)
    }

    /// Whether the plane extends only left and right, as it does for a flat input with `--ground`.
    pub fn is_side_scroller(&self) -> bool {
        self.settings.ground && !self.model.is_3d()
    }
}
