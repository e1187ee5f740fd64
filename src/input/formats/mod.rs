//! The formats that wavefold reads, and how a file's format is recognised.
//!
//! `table.rs` has a row for each format, with its readers. `foreign.rs` lists the formats that are
//! recognised only to tell the user what to do with them.

mod detection;
mod foreign;
mod signatures;
mod syntax;
mod table;

pub use foreign::{LIST_VOXEL_TILES, NO_SAMPLE_HINT};
pub use signatures::{has_aseprite_name, image_format, is_aseprite};
pub use table::{FileFormat, Reader};
