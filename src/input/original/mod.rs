//! The XML files of Maxim Gumin's original program: tilesets and job lists.

pub mod jobs;
mod symmetry;
pub mod tileset;
