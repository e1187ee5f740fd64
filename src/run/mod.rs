//! A loaded input and its options become runs of the solver, and runs become maps.

mod adopt;
mod bands;
mod candidates;
mod clashing_pins;
mod clashing_rules;
mod custom;
mod dullness;
mod endless;
mod explain;
mod generator;
mod growth;
mod loading;
mod loose_ends;
mod map;
mod patch;
mod plane;
mod problem;
mod process;
mod retouch;
mod revising;
mod search;
mod sizing;
mod stepper;
#[cfg(test)]
mod tests;

pub use bands::Bands;
pub use candidates::{Candidates, SymbolChance, SymbolWeight};
pub use custom::{Cells, Constraint, Violation};
pub use endless::Endless;
pub use generator::Generator;
pub use loading::builtins;
pub use map::{Map, Scene};
pub use plane::{Area, Coordinate, World};
pub use process::{Monitor, Process, Progress};
pub use retouch::{Retouch, Retouching};
pub use search::Search;
pub use sizing::check_rectangle;
pub use stepper::{Run, Status};
