//! The public interface of the library, which `lib.rs` re-exports.
//!
//! This is the only module that knows both how an input is loaded and how a map is made, so the
//! commands and the live view go through its `Generator` too. Everything here that is `pub` is
//! promised to keep working in later releases.

mod bands;
mod custom;
mod generator;
mod loading;
mod map;
mod options;
pub(crate) mod painting;
mod picture;
mod revising;
mod run;
mod tiles;
mod world;

pub use bands::Bands;
pub use custom::{Cells, Constraint, Violation};
pub use generator::Generator;
pub use loading::builtins;
pub use map::Format;
pub use picture::Picture;
pub use run::{Run, Status};
pub use tiles::{Shape, Side, Tile};
pub use world::World;
