//! The Wave Function Collapse solver. It takes the weights of the patterns and the rules for which
//! may be neighbours, and decides a pattern for each node, one step at a time.
//!
//! It knows nothing of colours, glyphs or files. `docs/algorithm.md` explains the method,
//! and `solver.rs` is the place to start reading.
//!
//! Each module imports only from those before it:
//!
//! 1. Tools: `bits`, `sparse_set`, `batch`, `random`, `cpu`.
//! 2. Plain data: `contradiction`, `choice`, `diligence`, `strategy`, `relation`, `restrictions`.
//! 3. Propagation: `trail`, `kernel`, `work`, `entropy`, `rules`, `slices`, `opening`, `wave`.
//! 4. Choosing: `order`, `ranks`, `agenda`, `constraint` with `drifts`, `bias`.
//! 5. The search: `state`, `repair`, `stall`, `attempt`, `improve`, `redo`, `problem`, `solver`.
//! 6. Showing the search: `shown_wave`.

mod agenda;
mod attempt;
mod batch;
mod bias;
pub mod bits;
mod choice;
mod constraint;
mod contradiction;
mod cpu;
mod diligence;
mod drifts;
mod entropy;
mod improve;
mod kernel;
mod opening;
mod order;
mod problem;
mod random;
mod ranks;
mod redo;
mod relation;
mod repair;
mod restrictions;
mod rules;
mod shown_wave;
mod slices;
mod solver;
mod sparse_set;
mod stall;
mod state;
mod strategy;
#[cfg(test)]
mod tests;
mod trail;
mod wave;
pub mod work;

pub use choice::Choice;
pub use constraint::{Constraint, Context, Objection, Site};
pub use contradiction::Contradiction;
pub use drifts::Drifts;
pub use improve::Rounds;
pub use opening::Opening;
pub use order::Order;
pub use problem::Problem;
pub use random::Random;
pub use redo::{Change, Slack};
pub use relation::Relation;
pub use restrictions::{Origin, Restriction, Restrictions};
pub use rules::Rules;
pub use shown_wave::ShownWave;
pub use solver::{Outcome, Solver};
pub use sparse_set::SparseSet;
pub use strategy::Strategy;
pub use wave::Wave;
