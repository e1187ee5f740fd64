//! Writes maps in each of the output formats, to anything that implements `Write`.

pub mod asp;
#[cfg(feature = "cli")]
pub mod atomic;
mod csv;
pub mod formats;
mod json;
#[cfg(feature = "cli")]
mod map_drafts;
pub mod png;
mod style;
mod text;
mod tiled;
#[cfg(feature = "cli")]
pub mod unfinished;
mod vox;
mod writer;

pub use formats::MapFormat;
pub use json::write_template;
#[cfg(feature = "cli")]
pub use map_drafts::MapDrafts;
pub use png::TakeBand;
pub use style::OutputStyle;
pub use text::{TextStyle, true_color};
pub use writer::{MapFiles, SheetFile, Writer};
