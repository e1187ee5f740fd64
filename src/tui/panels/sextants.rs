//! Pictures in sextants: glyphs that split a screen cell into two columns and three rows.

use std::array;

use ratatui::buffer::{Buffer, Cell as ScreenCell};
use ratatui::layout::Rect;

use crate::grid::Raster;
use crate::model::Color;
use crate::tui::colors::{flatten, terminal_color};

const FIRST_SEXTANT: u32 = 0x1fb00;
/// The masks that have older glyphs, which Unicode leaves out of the sextants.
const LEFT_HALF: u8 = 0b01_01_01;
const RIGHT_HALF: u8 = 0b10_10_10;
const FULL: u8 = 0b11_11_11;

/// The colours of a screen cell, row by row. Bit `n` of a mask stands for the `n`th.
type Parts = [Color; 6];

/// Draws `dots`, which fill `area` at two by four to a screen cell.
pub fn paint_sextants(dots: &Raster<Color>, area: Rect, buffer: &mut Buffer) {
    for position in area.positions() {
        let left = 2 * usize::from(position.x - area.x);
        let top = 4 * usize::from(position.y - area.y);
        let parts = array::from_fn(|part| {
            let dot = |row: usize| dots[[left + part % 2, top + row, 0]];
            match part / 2 {
                0 => dot(0),
                1 => Color::mean([dot(1), dot(2)]),
                _ => dot(3),
            }
        });
        paint_screen_cell(parts.map(flatten), &mut buffer[position]);
    }
}

fn paint_screen_cell(parts: Parts, screen_cell: &mut ScreenCell) {
    let ink = ink_mask(parts);
    screen_cell.set_char(glyph(ink));
    screen_cell.set_fg(terminal_color(mean_of(parts, ink)));
    screen_cell.set_bg(terminal_color(mean_of(parts, !ink)));
}

/// Splits the parts in two, around the pair that differs most. Only a background can be clear.
fn ink_mask(parts: Parts) -> u8 {
    if parts.contains(&Color::CLEAR) {
        return mask(parts, |color| color != Color::CLEAR);
    }
    let farthest_from = |from: Color| {
        let farthest = parts.into_iter().max_by_key(|color| color.distance(from));
        farthest.unwrap_or(from)
    };
    let ink = farthest_from(parts[0]);
    let paper = farthest_from(ink);
    mask(parts, |color| color.distance(ink) < color.distance(paper))
}

fn mask(parts: Parts, is_set: impl Fn(Color) -> bool) -> u8 {
    let set_parts = (0..parts.len()).filter(|&part| is_set(parts[part]));
    set_parts.map(|part| 1 << part).sum()
}

fn mean_of(parts: Parts, mask: u8) -> Color {
    let set_parts = (0..parts.len()).filter(|part| mask & (1 << part) != 0);
    Color::mean(set_parts.map(|part| parts[part]))
}

fn glyph(mask: u8) -> char {
    match mask {
        0 => ' ',
        LEFT_HALF => '▌',
        RIGHT_HALF => '▐',
        FULL => '█',
        _ => {
            let left_out = 1 + u8::from(mask > LEFT_HALF) + u8::from(mask > RIGHT_HALF);
            char::from_u32(FIRST_SEXTANT + u32::from(mask - left_out)).unwrap_or(' ')
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glyphs_are_those_that_unicode_names() {
        // SEXTANT-1, -35, -235, -146, -1246 and -23456.
        let masks = [0b1, 0b1_0100, 0b1_0110, 0b10_1001, 0b10_1011, 0b11_1110];
        let codes = [0x1fb00, 0x1fb13, 0x1fb14, 0x1fb27, 0x1fb28, 0x1fb3b];
        assert_eq!(masks.map(|mask| u32::from(glyph(mask))), codes);
    }
}
