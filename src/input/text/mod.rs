//! Readers for text files: detection of their encoding, and grids written as character art or CSV.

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
