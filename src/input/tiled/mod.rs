//! Reads maps and tilesets from the Tiled editor. `docs/tiled.md` says which features are read.
//!
//! wavefold does not use the `tiled` crate, because that crate reads no JSON, rejects files that
//! Tiled opens, and drops data that must be copied to the maps that wavefold writes.

mod catalog;
mod data;
mod drawing;
mod images;
mod layers;
mod map;
mod merging;
mod parse;
pub mod sample;
mod stacks;
mod tileset;
mod values;
pub mod wang;

pub use drawing::Drawing;
pub use merging::match_layers;
