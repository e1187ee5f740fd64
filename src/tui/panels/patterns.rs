//! Draws the side panel that shows the tiles or the commonest patterns, each with its weight below.

use ratatui::layout::{Rect, Size as ScreenSize};
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::paint::{paint_symbols, shows_model_in_glyphs};
use super::picture::paint_picture;
use super::surface::Surface;
use super::widgets::{MUTED, draw_frame, short_number};
use crate::error::counted;
use crate::grid::Size;
use crate::model::Model;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// The greatest width and height of a thumbnail, in half blocks. Pictures are scaled up or down to
/// fit.
const MAX_SIDE: usize = 8;
const MAX_ZOOM: f64 = 2.0;
/// The number of screen columns that are reserved for printing a weight.
const WEIGHT_WIDTH: u16 = 4;

pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, buffer: &mut Surface) {
    let model = map.model();
    let inside = draw_frame(&title(model), MUTED, area, buffer);

    let pictures = &map.thumbnails().patterns;
    let is_in_glyphs = shows_model_in_glyphs(&studio.display, model);
    let thumbnail_size = if is_in_glyphs {
        let slots = model.text_grid().size(model.pattern_cells(0).size);
        ScreenSize::new((slots.width * model.columns()) as u16, slots.height as u16)
    } else {
        let dots = thumbnail_dots(pictures[0].size);
        ScreenSize::new(dots.width as u16, dots.height.div_ceil(2) as u16)
    };

    let places = arrange(thumbnail_size, inside);
    for (pattern, (picture, place)) in pictures.iter().zip(places).enumerate() {
        if is_in_glyphs {
            paint_symbols(
                model,
                &model.pattern_cells(pattern),
                place.thumbnail,
                buffer,
            );
        } else {
            paint_picture(studio, picture, place.thumbnail, buffer);
        }
        let weight = short_number(model.rules.weights[pattern]);
        Line::styled(weight, MUTED).render(place.weight, buffer);
    }
}

fn title(model: &Model) -> String {
    let noun = if model.is_tileset() {
        "tile"
    } else {
        "pattern"
    };
    format!(" {} ", counted(model.rules.pattern_count(), noun))
}

/// Returns the size, in half blocks, of the thumbnail for a picture of the given size in pixels.
fn thumbnail_dots(picture: Size) -> Size {
    let largest = Transform::fit(picture, Size::flat(MAX_SIDE, MAX_SIDE));
    let zoom = largest.zoom.min(MAX_ZOOM);
    let width = (picture.width as f64 * zoom).ceil() as usize;
    let height = (picture.height as f64 * zoom).ceil() as usize;
    Size::flat(width, height)
}

/// The screen areas of one pattern's thumbnail and of its weight.
struct Place {
    thumbnail: Rect,
    weight: Rect,
}

/// Lays out as many thumbnails as fit in `area`, row by row, centred and one column apart.
fn arrange(thumbnail: ScreenSize, area: Rect) -> Vec<Place> {
    let place_width = thumbnail.width.max(WEIGHT_WIDTH);
    let column_stride = place_width + 1;
    let row_stride = thumbnail.height + 1;

    // The last column needs no gap after it.
    let usable_width = area.width + 1;
    let column_count = usable_width / column_stride;
    let row_count = area.height / row_stride;
    let left = area.x + (usable_width - column_count * column_stride) / 2;

    let mut places = Vec::new();
    for row in 0..row_count {
        for column in 0..column_count {
            let x = left + column * column_stride;
            let y = area.y + row * row_stride;
            places.push(Place {
                thumbnail: Rect::new(x, y, thumbnail.width, thumbnail.height),
                weight: Rect::new(x, y + thumbnail.height, place_width, 1),
            });
        }
    }
    places
}
