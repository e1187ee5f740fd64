//! Helpers that draw half-block pictures and glyphs into screen cells.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color::Reset;
use ratatui::style::{Color as TerminalColor, Style};

use crate::grid::{Point, Raster, Size};
use crate::model::{Cell, Color, Medium, Model};
use crate::render::{Glyph, View, glyph_at};
use crate::run::Candidates;
use crate::tui::colors::terminal_color;
use crate::tui::state::DisplaySettings;

/// Returns whether panels draw the model's samples and tiles as text glyphs rather than as
/// pictures.
pub fn shows_model_in_glyphs(display: &DisplaySettings, model: &Model) -> bool {
    model.medium == Medium::Glyphs || display.is_monochrome()
}

/// Draws the picture `dots` from the top left of `area` in half blocks, which show two dots in each
/// screen cell, one above the other.
pub fn paint_dots(dots: &Raster<Color>, area: Rect, buffer: &mut Buffer) {
    for position in area.positions() {
        let x = usize::from(position.x - area.x);
        let y = 2 * usize::from(position.y - area.y);
        let top = dot_color(dots, [x, y, 0]);
        let bottom = dot_color(dots, [x, y + 1, 0]);

        // Only a screen cell's background can be transparent, so a transparent top half needs the
        // lower half block.
        let screen_cell = &mut buffer[position];
        match (top, bottom) {
            (Reset, Reset) => screen_cell.set_char(' ').set_fg(Reset).set_bg(Reset),
            (Reset, _) => screen_cell.set_char('▄').set_fg(bottom).set_bg(Reset),
            _ => screen_cell.set_char('▀').set_fg(top).set_bg(bottom),
        };
    }
}

fn dot_color(dots: &Raster<Color>, dot: Point) -> TerminalColor {
    if dots.size.contains(dot) {
        terminal_color(dots[dot])
    } else {
        Reset
    }
}

/// An area of the screen, divided into a grid of equally wide places that each hold one glyph.
#[derive(Clone, Copy)]
pub struct GlyphGrid {
    pub area: Rect,
    /// The width of one glyph, in screen cells.
    pub glyph_width: usize,
}

impl GlyphGrid {
    /// Returns the screen cells of the glyph in column `x` and row `y`, or `None` if the glyph does
    /// not fit wholly inside the area.
    pub fn place(self, x: usize, y: usize) -> Option<Rect> {
        let left = x * self.glyph_width;
        if left + self.glyph_width > self.area.width.into() || y >= self.area.height.into() {
            return None;
        }
        Some(Rect {
            x: self.area.x + left as u16,
            y: self.area.y + y as u16,
            width: self.glyph_width as u16,
            height: 1,
        })
    }
}

/// Draws `glyph` in `place`, a rectangle that [`GlyphGrid::place`] returned.
pub fn paint_glyph(glyph: Glyph<'_>, place: Rect, buffer: &mut Buffer) {
    let style = Style::new()
        .fg(terminal_color(glyph.ink))
        .bg(terminal_color(glyph.paper));
    buffer.set_style(place, style);
    buffer.set_stringn(place.x, place.y, glyph.text, place.width.into(), style);
}

pub fn paint_symbol(model: &Model, symbol: u16, place: Rect, buffer: &mut Buffer) {
    let glyph = glyph_at(model, Candidates::One(symbol), View::Blend);
    paint_glyph(glyph, place, buffer);
}

/// Draws the bottom layer of `cells` as glyphs, cropped to `area`.
pub fn paint_symbols(model: &Model, cells: &Raster<Cell>, area: Rect, buffer: &mut Buffer) {
    let grid = GlyphGrid {
        area,
        glyph_width: model.columns(),
    };
    let text_grid = model.text_grid();
    // A hexagonal pattern is padded with holes. The drawing starts at its first real cell, so that
    // the padding takes no room.
    let drawn = cells
        .size
        .points()
        .filter(|&cell| cells[cell] != Cell::Hole);
    let starts = drawn.map(|cell| text_grid.slots(cell).start);
    let [left, top, _] = starts
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), 0])
        .unwrap_or_default();
    for [x, y, _] in Size::flat(area.width.into(), area.height.into()).points() {
        let slot = [left + x, top + y, 0];
        if let Some(place) = grid.place(x, y)
            && let Some(cell) = text_grid.cell_at(slot, cells.size)
            && let Cell::Decided(symbol) = cells[cell]
        {
            let glyph = glyph_at(model, Candidates::One(symbol), View::Blend);
            paint_glyph(glyph.in_slot(slot, text_grid.slots(cell)), place, buffer);
        }
    }
}
