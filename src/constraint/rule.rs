//! What every rule and preference has in common, and the set of those that a user has asked for.

use std::any::Any;
use std::fmt::Debug;
use std::path::Path;

use super::plan::{Kind, Planner};
use super::program::Program;
use crate::error::{Diagnostic, Result};
use crate::model::Model;
use crate::settings::{Definition, Modes};

/// A rule or a preference, as the typed value that its options have filled in.
///
/// The value says what the user asked for, and knows nothing of the input or of the map's size.
/// `plan` turns it into restrictions and constraints for one map.
pub trait Rule: Any + Debug + Send + Sync {
    /// Declares the rule's options, and the kinds of map in which it works.
    fn define() -> RuleDefinition<Self>
    where
        Self: Sized;

    /// Adds the rule to the plan for maps of one model and size.
    fn plan(&self, planner: &mut Planner<'_>) -> Result<()>;

    /// Writes the rule into a program for clingo. A rule that only calls `Planner::restrict` has
    /// nothing to write, since every program holds the restrictions on single cells.
    fn export(&self, _program: &mut Program<'_>) -> Result<()> {
        Ok(())
    }

    /// Lists the images that `plan` will ask `Planner::picture` for. They are read and watched
    /// along with the input.
    fn pictures(&self) -> Vec<&Path> {
        Vec::new()
    }

    /// Lists the symbols that the rule is about, if it also holds in a map that has none of them. Such
    /// a map is not what the user wanted, and gets a warning.
    fn subjects(&self) -> &[String] {
        &[]
    }

    /// Returns a warning if this rule and the others in `rules` together may not do what the user means.
    fn warning(&self, _model: &Model, _rules: &RuleSet) -> Option<Diagnostic> {
        None
    }

    /// Estimates the most memory that the rule takes for each cell of the map, in its plan and in one
    /// search together. The default is enough for a few trackers.
    fn bytes_per_cell(&self, _model: &Model) -> usize {
        24
    }
}

pub struct RuleDefinition<R> {
    pub kind: Kind,
    pub modes: Modes,
    /// The options that fill the rule in. The first is the rule's own, and any others add details.
    pub options: Vec<Definition<R>>,
}

/// The rules that a user has asked for, in the order in which they are planned and enforced.
#[derive(Debug, Default)]
pub struct RuleSet(Vec<ActiveRule>);

#[derive(Debug)]
pub struct ActiveRule {
    /// The name of the option that turned the rule on, which errors about the rule point at.
    pub option: &'static str,
    pub kind: Kind,
    pub rule: Box<dyn Rule>,
}

impl RuleSet {
    pub fn iter(&self) -> impl Iterator<Item = &ActiveRule> {
        self.0.iter()
    }

    /// Returns the rule of type `R`, if it is on.
    pub fn find<R: Rule>(&self) -> Option<&R> {
        let mut rules = self.0.iter();
        rules.find_map(|active| (&*active.rule as &dyn Any).downcast_ref())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the rule of type `R` for an option to fill in, and turns it on if it is not yet.
    pub(super) fn turn_on<R: Rule + Default>(
        &mut self,
        option: &'static str,
        kind: Kind,
    ) -> &mut R {
        let is_wanted = |active: &ActiveRule| (&*active.rule as &dyn Any).is::<R>();
        let index = self.0.iter().position(is_wanted).unwrap_or_else(|| {
            let index = self.0.partition_point(|it| it.kind.turn() <= kind.turn());
            let rule = Box::new(R::default());
            self.0.insert(index, ActiveRule { option, kind, rule });
            index
        });
        let rule: &mut dyn Any = &mut *self.0[index].rule;
        rule.downcast_mut().expect("the rule was found by its type")
    }
}
