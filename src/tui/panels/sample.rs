//! Draws the side panel that shows the input sample, or the first sample if there are several.

use ratatui::layout::{Margin, Rect};

use super::paint::{paint_symbols, shows_model_in_glyphs};
use super::picture::paint_picture;
use super::surface::Surface;
use super::widgets::{FRAME_HEIGHT, MUTED, centred, draw_frame};
use crate::grid::{Raster, Size};
use crate::model::{Cell, Model};
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// The greatest width of the sample's picture, in half blocks. It equals the width between the
/// panel's borders.
const MAX_PICTURE_WIDTH: usize = 32;
const MAX_PICTURE_HEIGHT: usize = 34;
const MIN_ROWS: usize = 3;
const MAX_ROWS: usize = 100;

/// Returns the number of rows that the sample panel would like, including its frame. It is 0 for a
/// tileset, which has no sample.
pub fn preferred_height(studio: &Studio, map: &LiveMap) -> u16 {
    let model = map.model();
    let (Some(sample), Some(picture)) = (first_sample(model), &map.thumbnails().sample) else {
        return 0;
    };
    let row_count = if shows_model_in_glyphs(&studio.display, model) {
        model.text_grid().size(sample.size).height
    } else {
        let max_dots = Size::flat(MAX_PICTURE_WIDTH, MAX_PICTURE_HEIGHT);
        let zoom = Transform::fit(picture.size, max_dots).zoom;
        // Pixel art that fits the panel's width asks for its full height, so that it is not shrunk.
        let zoom = if picture.size.width <= MAX_PICTURE_WIDTH {
            zoom.max(1.0)
        } else {
            zoom
        };
        (picture.size.height as f64 * zoom / 2.0).ceil() as usize
    };
    row_count.clamp(MIN_ROWS, MAX_ROWS) as u16 + FRAME_HEIGHT
}

/// Returns the panel height, including the frame, at which half blocks show every pixel of the
/// sample. Returns `None` if the sample is too wide for that or is drawn as glyphs.
pub fn unshrunk_height(studio: &Studio, map: &LiveMap) -> Option<u16> {
    let picture = map.thumbnails().sample.as_ref()?.size;
    if shows_model_in_glyphs(&studio.display, map.model()) || picture.width > MAX_PICTURE_WIDTH {
        return None;
    }
    Some(picture.height.div_ceil(2).min(MAX_ROWS) as u16 + FRAME_HEIGHT)
}

fn first_sample(model: &Model) -> Option<&Raster<u16>> {
    model.samples().map(|samples| &samples.grids[0].value)
}

pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, buffer: &mut Surface) {
    let model = map.model();
    let (Some(sample), Some(picture)) = (first_sample(model), &map.thumbnails().sample) else {
        return;
    };
    let title = match model.sample_sizes().count() {
        1 => format!(" sample {} ", sample.size),
        count => format!(" sample 1 of {count} "),
    };
    let inside = draw_frame(&title, MUTED, area, buffer);

    if shows_model_in_glyphs(&studio.display, model) {
        let slots = model.text_grid().size(sample.size);
        let glyph_area = centred(inside, slots.width * model.columns(), slots.height);
        paint_symbols(model, &sample.map(Cell::Decided), glyph_area, buffer);
    } else {
        let between_borders = area.inner(Margin::new(1, 1));
        paint_picture(studio, picture, between_borders, buffer);
    }
}
