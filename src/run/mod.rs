//! Turns a `Spec` into maps, by running the solver.
//!
//! Each submodule imports only from the submodules that are declared before it.

mod candidates;
pub mod dullness;
mod endless;
mod explain;
mod instance;
mod map;
mod mode;
mod plane;
mod process;
mod search;

pub use candidates::{Candidates, SymbolChance, SymbolWeight};
pub use endless::{BandMaker, Endless};
pub use explain::Failure;
pub use instance::{Extent, Instance, check_rectangle};
pub use map::{Map, Scene};
pub use mode::{Mode, ModeRequest};
pub use plane::{Area, Assembly, Coordinate, Plane, World};
pub use process::{AnyProcess, Monitor, Process, Progress};
pub use search::{Remake, Replay, Retouch, Search, adopt, remake_map};
