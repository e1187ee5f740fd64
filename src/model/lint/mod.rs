//! Warnings about inputs that work, but probably do not do what their author meant.

mod samples;
mod tilesets;

pub use samples::{samples, swatches_note};
pub use tilesets::{near_misses, tiles};
