//! A wave becomes pixels or glyphs. Only the cells that a step changed are drawn again.

mod canvas;
mod glyphs;
mod isometric;
mod looks;
mod sheet;
#[cfg(test)]
mod tests;

pub use canvas::{Canvas, Picture};
pub use glyphs::{Glyph, glyph_at};
pub use isometric::Camera;
pub use looks::{Looks, Style, View};
pub use sheet::{contact_sheet, pattern_picture};
