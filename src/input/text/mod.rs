//! Text: its encodings, and the two ways to write a grid in it.

mod captions;
pub mod characters;
mod cp437;
pub mod csv;
mod csv_sample;
pub mod encoding;
mod headings;
mod lines;
pub mod rexpaint;
pub mod sample;
pub mod staggered;
pub mod words;
