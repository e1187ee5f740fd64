//! Rules for the whole map, and preferences.
//!
//! Each has one file, which holds its option, its part in the search and its clingo rules, and one
//! row in `CONSTRAINTS`. `parts` has the machinery that several of them share.

mod definition;
mod parts;
mod plan;
mod program;

pub mod agreement;
mod apart;
mod balance;
mod biomes;
mod border;
mod connected;
mod forbid_block;
mod maximize;
mod mirror;
mod path;
mod require;
mod side;
mod single_loop;
mod target;
mod tree;
mod use_all;

pub use agreement::Variable;
pub use definition::{Definition, Kind, Request, Value};
pub use parts::MapCells;
pub use plan::{Plan, PlannedConstraint, Planner};
pub use program::{Program, quote};

/// In the order that help lists them.
pub static CONSTRAINTS: &[&Definition] = &[
    &border::DEFINITION,
    &side::DEFINITION,
    &require::DEFINITION,
    &connected::DEFINITION,
    &path::DEFINITION,
    &path::FROM,
    &path::TO,
    &path::LENGTH,
    &tree::DEFINITION,
    &single_loop::DEFINITION,
    &forbid_block::DEFINITION,
    &apart::DEFINITION,
    &mirror::DEFINITION,
    &use_all::DEFINITION,
    &balance::DEFINITION,
    &biomes::DEFINITION,
    &maximize::DEFINITION,
    &target::DEFINITION,
];

/// Every constraint, in the order in which they are planned and enforced.
pub fn in_search_order() -> Vec<&'static Definition> {
    let mut definitions = CONSTRAINTS.to_vec();
    definitions.sort_by_key(|definition| definition.kind.turn());
    definitions
}
