//! The rules and preferences that steer a map, such as `--border`. Each has its own file or folder,
//! and `table` lists them all.
//!
//! To add one, implement `Rule` in a new file here and add a row to `table`. `maximize.rs` is the
//! shortest preference, and `forbid_block.rs` is a short rule.

mod apart;
mod balance;
mod biomes;
mod border;
mod connected;
mod forbid_block;
mod level;
mod maximize;
mod mirror;
mod path;
mod require;
mod side;
mod single_loop;
mod target;
mod tree;
mod use_all;
mod weight_map;

pub use level::LevelRule;

use super::plan::Kind;
use super::rule::{Rule, RuleSet};
use crate::settings::{Definition, Group, Modes};

/// Lists every rule, in the order in which `--help` shows them.
pub fn table() -> Vec<Row> {
    vec![
        row::<border::BorderRule>(),
        row::<side::SideRule>(),
        row::<require::RequireRule>(),
        row::<connected::ConnectedRule>(),
        row::<path::PathRule>(),
        row::<tree::TreeRule>(),
        row::<single_loop::LoopRule>(),
        row::<forbid_block::ForbidBlockRule>(),
        row::<apart::ApartRule>(),
        row::<mirror::MirrorRule>(),
        row::<use_all::UseAllRule>(),
        row::<level::LevelRule>(),
        row::<balance::BalanceRule>(),
        row::<biomes::BiomesRule>(),
        row::<weight_map::WeightMapRule>(),
        row::<maximize::MaximizeRule>(),
        row::<target::TargetRule>(),
    ]
}

/// One entry of the table of rules: the rule's kind, the modes that support it, and its options,
/// which store their values in a `RuleSet`.
pub struct Row {
    pub kind: Kind,
    pub modes: Modes,
    pub options: Vec<Definition<RuleSet>>,
}

fn row<R: Rule + Default>() -> Row {
    let definition = R::define();
    let (kind, modes) = (definition.kind, definition.modes);
    let group = match kind {
        Kind::Local | Kind::Count | Kind::Network => Group::Rules,
        Kind::Preference | Kind::Drift => Group::Preferences,
    };
    let mut options = Vec::new();
    for mut option in definition.options {
        option.declaration.group = group;
        option.declaration.modes = modes;
        let name = option.declaration.name;
        options.push(option.within(move |rules: &mut RuleSet| rules.turn_on::<R>(name, kind)));
    }
    Row {
        kind,
        modes,
        options,
    }
}
