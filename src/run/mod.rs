//! Turns a `Spec` into maps, by running the solver.
//!
//! Each of these imports only from those above it:
//!
//! - `candidates` and `map` say what a cell may still become, and what a finished map is.
//! - `instance/` fits a `Spec` to the extent of one map, and makes the solver's problem for it.
//! - `explain/` finds out why a search failed, and puts that into words.
//! - `process` is the interface of anything that makes a map step by step.
//! - `search/` solves one instance, and remakes areas of its solution.
//! - `dullness`, `endless` and `plane/` each run many searches.
//! - `mode` chooses between a finite map, an endless map and the plane.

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
pub use instance::{Instance, check_rectangle};
pub use map::{Map, Scene};
pub use mode::{Mode, ModeRequest};
pub use plane::{Area, Assembly, Coordinate, Plane, World};
pub use process::{AnyProcess, Monitor, Process, Progress};
pub use search::{Remake, Retouch, Search, adopt, remake_map};
