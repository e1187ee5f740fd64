//! Small pictures of a few cells, for the lists.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{paint_dots, paint_symbols, shows_model_in_glyphs};
use crate::grid::{Raster, Size};
use crate::model::{Color, Model};
use crate::render::{Camera, Canvas, Looks};
use crate::run::Map;
use crate::tui::state::DisplaySettings;
use crate::tui::viewport::Transform;

/// Draws `cells` as large as fits in `area`.
pub fn draw(
    display: &DisplaySettings,
    model: &Arc<Model>,
    looks: &Looks,
    cells: &Raster<u16>,
    area: Rect,
    buffer: &mut Buffer,
) {
    if shows_model_in_glyphs(display, model) {
        paint_symbols(model, cells, area, buffer);
    } else if let Ok(canvas) = Canvas::new(
        &Map::showing(model, cells),
        looks.clone(),
        Camera::default(),
    ) {
        draw_picture(canvas.picture(), area, buffer);
    }
}

pub fn draw_picture(picture: &Raster<Color>, area: Rect, buffer: &mut Buffer) {
    if !area.is_empty() {
        let dots = Size::flat(area.width.into(), 2 * usize::from(area.height));
        paint_dots(
            &Transform::fit(picture.size, dots).resample(picture),
            area,
            buffer,
        );
    }
}
