//! Draws the map, as glyphs or as a picture, with the cursor, pins and highlights on top.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::paint::{GlyphGrid, paint_glyph};
use super::picture::paint_with;
use super::surface::Surface;
use super::tints::Tints;
use super::zoom_label;
use crate::render::glyph_at;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;

pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, surface: &mut Surface) {
    let tints = Tints::new(studio, map);
    if studio.display.shows_glyphs(map) {
        draw_glyphs(studio, map, &tints, area, surface);
    } else {
        draw_picture(studio, map, &tints, area, surface);
    }
    zoom_label::draw(studio, map, area, surface);
}

fn draw_picture(studio: &Studio, map: &LiveMap, tints: &Tints, area: Rect, surface: &mut Surface) {
    let transform = studio.display.transform(map);
    let mut dots = transform.resample(map.canvas().picture(), map.thumbnails().backdrop);
    tints.apply_to_all(&mut dots);
    paint_with(studio.display.technique(map), dots, area, surface);
}

fn draw_glyphs(studio: &Studio, map: &LiveMap, tints: &Tints, area: Rect, buffer: &mut Buffer) {
    let display = &studio.display;
    let transform = display.transform(map);
    let layer = display.layer(map, studio.brush.cursor());
    let text_grid = map.model().text_grid();
    let grid = GlyphGrid {
        area,
        glyph_width: map.model().columns(),
    };

    for dot in transform.screen.points() {
        let [column, row, _] = dot;
        let Some(slot) = transform.pixel_at(column, row) else {
            continue;
        };
        let Some([x, y, _]) = text_grid.cell_at(slot, map.size()) else {
            continue;
        };
        let Some(place) = grid.place(column, row) else {
            continue;
        };

        let candidates = map.scene().candidates_at([x, y, layer]);
        let mut glyph = glyph_at(map.model(), candidates, display.view());
        glyph.paper = tints.apply(glyph.paper, dot);
        // Without colour, the faint glyph of an undecided cell would look like a decided cell, so a
        // shade is drawn instead.
        if display.is_monochrome() && glyph.is_guess {
            glyph.text = "░";
        }
        paint_glyph(
            glyph.in_slot(slot, text_grid.slots([x, y, 0])),
            place,
            buffer,
        );

        if display.is_monochrome() && tints.is_strong(dot) {
            let first_column = Rect { width: 1, ..place };
            buffer.set_style(first_column, Style::new().reversed());
        }
    }
}
