//! Draws a map, finished or not, as pixels or as terminal characters. After a solver step, only the
//! cells that the step changed are redrawn.

mod canvas;
mod glyphs;
mod highlights;
mod isometric;
mod looks;
mod sheet;
mod sprites;
mod style;
#[cfg(test)]
mod tests;
mod tint;

pub use canvas::Canvas;
pub use glyphs::{Glyph, glyph_at};
pub use highlights::{Highlight, HighlightKind, Highlights};
pub use isometric::{Camera, Layers};
pub use looks::Looks;
pub use sheet::{contact_sheet, pattern_picture};
pub use sprites::Sprites;
pub use style::{Style, View};
pub use tint::Tint;
