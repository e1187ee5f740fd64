//! Mistakes that leave an input usable, but probably not what its author meant.

mod samples;
mod tilesets;

pub use samples::samples;
pub use tilesets::{near_misses, tiles};
