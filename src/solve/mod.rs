//! The solver: weights and allowed neighbours in, a wave out, one step at a time.
//!
//! It knows nothing of colours, glyphs, files or clocks. `docs/algorithm.md` explains the method.

mod agenda;
pub mod bits;
mod constraint;
mod cpu;
mod entropy;
mod improve;
mod kernel;
mod random;
mod recover;
mod rules;
mod solver;
mod state;
#[cfg(test)]
mod tests;
mod trail;
mod wave;

pub use agenda::Order;
pub use constraint::{Constraint, Context, Objection};
pub use improve::Rounds;
pub use random::Random;
pub use rules::{Relation, Rules};
pub use solver::{Outcome, Problem, Solver};
pub use state::{Choice, Contradiction};
pub use wave::{Origin, Restrictions, Wave};
