//! Draws pictures in sextants: glyphs that split a screen cell into two columns and three rows.

use std::array;

use ratatui::buffer::{Buffer, Cell as ScreenCell};
use ratatui::layout::Rect;

use crate::grid::Raster;
use crate::model::Color;
use crate::tui::colors::{flatten, terminal_color};

const FIRST_SEXTANT: u32 = 0x1fb00;
/// The bit mask of the left half block. Unicode's sextant range skips this shape, the right half
/// and the full block, because they already have older characters.
const LEFT_HALF: u8 = 0b01_01_01;
const RIGHT_HALF: u8 = 0b10_10_10;
const FULL: u8 = 0b11_11_11;

/// The colours of the six sections of a screen cell, row by row. Bit `n` of a mask stands for
/// section `n`.
type Sections = [Color; 6];

/// Draws the picture `dots` in sextants. It must fill `area` at 2x4 dots for each screen cell.
pub fn paint_sextants(dots: &Raster<Color>, area: Rect, buffer: &mut Buffer) {
    for position in area.positions() {
        let left = 2 * usize::from(position.x - area.x);
        let top = 4 * usize::from(position.y - area.y);
        let sections = array::from_fn(|section| {
            let dot = |row: usize| dots[[left + section % 2, top + row, 0]];
            match section / 2 {
                0 => dot(0),
                1 => Color::mean([dot(1), dot(2)]),
                _ => dot(3),
            }
        });
        paint_screen_cell(sections.map(flatten), &mut buffer[position]);
    }
}

fn paint_screen_cell(sections: Sections, screen_cell: &mut ScreenCell) {
    let ink = ink_mask(sections);
    screen_cell.set_char(glyph(ink));
    screen_cell.set_fg(terminal_color(mean_of(sections, ink)));
    screen_cell.set_bg(terminal_color(mean_of(sections, !ink)));
}

/// Returns the bit mask of the sections that get the foreground colour. The six colours are grouped
/// around the two that differ most. Transparent sections always go to the background, since only a
/// background can be transparent.
fn ink_mask(sections: Sections) -> u8 {
    if sections.contains(&Color::CLEAR) {
        return mask(sections, |color| color != Color::CLEAR);
    }
    let farthest_from = |from: Color| {
        let farthest = sections
            .into_iter()
            .max_by_key(|color| color.distance(from));
        farthest.unwrap_or(from)
    };
    let ink = farthest_from(sections[0]);
    let paper = farthest_from(ink);
    mask(sections, |color| {
        color.distance(ink) < color.distance(paper)
    })
}

fn mask(sections: Sections, is_set: impl Fn(Color) -> bool) -> u8 {
    let set_sections = (0..sections.len()).filter(|&section| is_set(sections[section]));
    set_sections.map(|section| 1 << section).sum()
}

fn mean_of(sections: Sections, mask: u8) -> Color {
    let set_sections = (0..sections.len()).filter(|section| mask & (1 << section) != 0);
    Color::mean(set_sections.map(|section| sections[section]))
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
        // Unicode names the six tested glyphs BLOCK SEXTANT-1, -35, -235, -146, -1246 and -23456.
        let masks = [0b1, 0b1_0100, 0b1_0110, 0b10_1001, 0b10_1011, 0b11_1110];
        let codes = [0x1fb00, 0x1fb13, 0x1fb14, 0x1fb27, 0x1fb28, 0x1fb3b];
        assert_eq!(masks.map(|mask| u32::from(glyph(mask))), codes);
    }
}
