//! Text: its encodings, and the two ways to write a grid in it.

pub mod characters;
pub mod csv;
pub mod encoding;
