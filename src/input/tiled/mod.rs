//! Maps and tilesets from the Tiled editor. `docs/tiled.md` says what is read.
//!
//! This reader is wavefold's own, since the `tiled` crate reads no JSON, refuses files that Tiled
//! opens, and drops what a written map must carry over.

mod catalog;
mod data;
mod drawing;
mod images;
mod layers;
mod map;
mod parse;
pub mod sample;
mod stacks;
mod tileset;
mod values;
pub mod wang;

pub use drawing::Drawing;
pub use sample::match_layers;
