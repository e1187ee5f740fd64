//! Rules for the whole map, and preferences.
//!
//! `rules/` has a file for each one, which holds its options, its share in the search and its clingo
//! rules. `shared/` has the machinery that several of them use.

pub mod agreement;
mod plan;
mod program;
mod rule;
pub mod rules;
mod shared;

pub use plan::{Kind, Pictures, Plan, Planner};
pub use program::{Program, quote};
pub use rule::{Rule, RuleDefinition, RuleSet};
pub use shared::MapCells;
