//! A loaded input and its options become runs of the solver, and runs become maps.

mod custom;
mod endless;
mod explain;
mod generator;
mod map;
mod problem;
mod steer;
mod stepper;

pub use custom::{Cells, Constraint};
pub use endless::Endless;
pub use generator::Generator;
pub use map::{Map, Scene, Site, Spot};
pub use steer::network;
pub use stepper::{Monitor, Run, Status};
