//! The XML files of Maxim Gumin's original program: tilesets and job lists.

pub mod jobs;
pub mod tileset;
