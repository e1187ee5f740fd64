//! The sample that the patterns were cut from, or the first of several.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{paint_dots, paint_symbols, shows_model_in_glyphs};
use super::widgets::{FRAME_HEIGHT, MUTED, centred, draw_frame};
use crate::grid::{Raster, Size};
use crate::model::Model;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// The most dots that the picture asks for. The width is that of the inside of the panel.
const MAX_PICTURE_WIDTH: usize = 30;
const MAX_PICTURE_HEIGHT: usize = 34;
const MIN_ROWS: usize = 3;
const MAX_ROWS: usize = 100;

/// The rows that the panel would like, frame included: none for a tileset.
pub fn preferred_height(studio: &Studio, map: &LiveMap) -> u16 {
    let model = map.model();
    let (Some(sample), Some(picture)) = (first_sample(model), &map.thumbnails().sample) else {
        return 0;
    };
    let row_count = if shows_model_in_glyphs(&studio.display, model) {
        sample.size.height
    } else {
        let max_dots = Size::flat(MAX_PICTURE_WIDTH, MAX_PICTURE_HEIGHT);
        let zoom = Transform::fit(picture.size, max_dots).zoom;
        (picture.size.height as f64 * zoom / 2.0).ceil() as usize
    };
    row_count.clamp(MIN_ROWS, MAX_ROWS) as u16 + FRAME_HEIGHT
}

fn first_sample(model: &Model) -> Option<&Raster<u16>> {
    model.samples.first().map(|sample| &sample.value)
}

pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, buffer: &mut Buffer) {
    let model = map.model();
    let (Some(sample), Some(picture)) = (first_sample(model), &map.thumbnails().sample) else {
        return;
    };
    let title = match model.samples.len() {
        1 => format!(" sample {} ", sample.size),
        count => format!(" sample 1 of {count} "),
    };
    let inside = draw_frame(&title, MUTED, area, buffer);

    if shows_model_in_glyphs(&studio.display, model) {
        let width = sample.size.width * model.columns();
        let glyph_area = centred(inside, width, sample.size.height);
        paint_symbols(model, sample, glyph_area, buffer);
    } else {
        let screen = Size::flat(inside.width.into(), 2 * usize::from(inside.height));
        let dots = Transform::fit(picture.size, screen).resample(picture);
        paint_dots(&dots, inside, buffer);
    }
}
