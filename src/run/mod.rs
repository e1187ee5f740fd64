//! A loaded input and its options become runs of the solver, and runs become maps.

mod custom;
mod endless;
mod explain;
mod generator;
mod map;
mod problem;
mod steer;
mod stepper;

pub use custom::{Cells, Constraint, Violation};
pub use endless::Endless;
pub use generator::Generator;
pub use map::{Candidates, Map, Scene};
pub use steer::Joins;
pub use stepper::{Monitor, Run, Status};
