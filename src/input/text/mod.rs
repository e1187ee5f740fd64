//! Text: its encodings, and the two ways to write a grid in it.

pub mod characters;
mod cp437;
pub mod csv;
pub mod encoding;
mod lines;
