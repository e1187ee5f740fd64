//! Draws the small picture of a symbol or pattern in the symbol picker and the pattern list.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::paint::{paint_symbols, shows_model_in_glyphs};
use super::picture::paint_picture;
use super::surface::Surface;
use crate::grid::Raster;
use crate::model::{Cell, Model};
use crate::render::{Camera, Canvas, Looks};
use crate::run::Map;
use crate::tui::studio::Studio;

/// Draws `cells` in `area`, either as glyphs or as a picture that is scaled to fit.
pub fn draw(
    studio: &Studio,
    model: &Arc<Model>,
    looks: &Looks,
    cells: &Raster<Cell>,
    area: Rect,
    buffer: &mut Surface,
) {
    if shows_model_in_glyphs(&studio.display, model) {
        paint_symbols(model, cells, area, buffer);
    } else if let Ok(canvas) = Canvas::new(
        &Map::showing(model, cells.clone()),
        looks.clone(),
        Camera::default(),
    ) {
        paint_picture(studio, canvas.picture(), area, buffer);
    }
}
