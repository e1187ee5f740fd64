//! The sample that the patterns were cut from.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{QUIET, centred, frame, paint_dots, paint_glyph};
use crate::grid::{Raster, Size};
use crate::model::{Medium, Model};
use crate::render::{View, glyph_at};
use crate::run::Candidates;
use crate::tui::colors::Depth;
use crate::tui::stage::Stage;
use crate::tui::studio::Studio;
use crate::tui::viewport::Viewport;

/// The columns inside the panel.
const WIDTH: usize = 30;

/// Whether the side panels show the model in glyphs.
pub fn is_text(studio: &Studio, model: &Model) -> bool {
    model.medium == Medium::Glyphs || studio.depth == Depth::None
}

/// The rows that the panel would like, frame included.
pub fn height(studio: &Studio, stage: &Stage) -> u16 {
    let model = stage.generator.model();
    let Some((cells, picture)) = model.sample.as_ref().zip(stage.sample.as_ref()) else {
        return 0;
    };
    let zoom = Viewport::default()
        .lens(picture.size, Size::flat(WIDTH, WIDTH + 4))
        .zoom;
    let rows = if is_text(studio, model) {
        cells.size.height
    } else {
        (picture.size.height as f64 * zoom / 2.0).ceil() as usize
    };
    rows.clamp(3, 100) as u16 + 2
}

pub fn draw(studio: &Studio, stage: &Stage, area: Rect, buffer: &mut Buffer) {
    let model = stage.generator.model();
    let Some((cells, picture)) = model.sample.as_ref().zip(stage.sample.as_ref()) else {
        return;
    };
    let inside = frame(format!(" sample {} ", cells.size), QUIET, area, buffer);
    if is_text(studio, model) {
        return paint_symbols(
            model,
            cells,
            centred(
                inside,
                cells.size.width * model.columns(),
                cells.size.height,
            ),
            buffer,
        );
    }
    let screen = Size::flat(inside.width.into(), 2 * usize::from(inside.height));
    paint_dots(
        &Viewport::default()
            .lens(picture.size, screen)
            .project(picture),
        inside,
        buffer,
    );
}

/// Draws as much of the bottom layer of `symbols` as fits.
pub fn paint_symbols(model: &Model, symbols: &Raster<u16>, area: Rect, buffer: &mut Buffer) {
    let columns = model.columns();
    for point @ [x, y, _] in Size::flat(
        symbols.size.width.min(area.width.into()),
        symbols.size.height.min(area.height.into()),
    )
    .points()
    {
        paint_glyph(
            glyph_at(model, Candidates::One(symbols[point]), View::Blend),
            (x, y),
            columns,
            area,
            buffer,
        );
    }
}
