//! Finds out why a search failed, and puts that into words.
//!
//! `diagnosis` looks at the stopped solver and returns a `Failure`, which is only data. `words`
//! turns a `Failure` into an `Error`, which happens where the failure is handed to the user.

mod clashing_pins;
mod clashing_rules;
mod diagnosis;
mod failure;
pub mod loose_ends;
mod words;

pub use diagnosis::{Stopped, diagnose};
pub use failure::Failure;
