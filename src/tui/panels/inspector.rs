//! Draws the inspector, which lists the symbols that the cell under the cursor may still become,
//! with their probabilities.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::paint::{GlyphGrid, paint_symbol};
use super::sidebar;
use super::widgets::{ACCENT, FRAME_HEIGHT, MUTED, draw_frame, inside_frame, scroll_to_show};
use crate::grid::Point;
use crate::model::Model;
use crate::run::SymbolChance;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;

const FLOATING_WIDTH: u16 = 30;
const MAX_FLOATING_ROWS: usize = 7;
/// The length, in screen cells, of the bar for a symbol whose probability is 100%.
const BAR_WIDTH: usize = 5;

/// Draws the inspector over the map, in the top corner away from the cursor. This is used when the
/// side panels are hidden.
pub fn draw_floating(studio: &Studio, map: &LiveMap, map_area: Rect, buffer: &mut Buffer) {
    let Some(cursor) = studio.brush.cursor() else {
        return;
    };
    draw(
        studio,
        map,
        cursor,
        floating_area(studio, map, cursor, map_area),
        buffer,
    );
}

/// Returns the symbol that the inspector lists at the screen position `position`, if any.
pub fn symbol_at(studio: &Studio, map: &LiveMap, position: Position) -> Option<u16> {
    let cursor = studio.brush.cursor()?;
    let areas = studio.display.areas();
    let area = if !areas.sidebar.is_empty() {
        let [_, middle, _] = sidebar::areas(studio, map, areas.sidebar);
        middle
    } else if studio.brush.is_painting() {
        // While painting, the mouse passes through the floating inspector to the map beneath.
        return None;
    } else {
        floating_area(studio, map, cursor, areas.map)
    };
    let inside = inside_frame(area);
    let row = inside
        .contains(position)
        .then(|| usize::from(position.y - inside.y))?;
    let list = studio.brush.symbol_list(map, cursor);
    Some(
        list.entries
            .get(scroll_to_show(list.selected, inside) + row)?
            .symbol,
    )
}

fn floating_area(studio: &Studio, map: &LiveMap, cursor: Point, map_area: Rect) -> Rect {
    let row_count = map.model().symbols.len().min(MAX_FLOATING_ROWS) as u16;
    let mut area = Rect {
        width: map_area.width.min(FLOATING_WIDTH),
        height: map_area.height.min(row_count + FRAME_HEIGHT),
        ..map_area
    };

    let transform = studio.display.transform(map);
    let cursor_pixels = studio.display.pixels_of(map, cursor);
    let [cursor_x, _, _] = transform.dots(cursor_pixels).start;
    if cursor_x <= transform.screen.width / 2 {
        area.x = map_area.right() - area.width;
    }
    area
}

pub fn draw(studio: &Studio, map: &LiveMap, cursor: Point, area: Rect, buffer: &mut Buffer) {
    let list = studio.brush.symbol_list(map, cursor);
    let position = map.describe(cursor);
    let state = cell_state(studio, cursor, &list.entries);
    let inside = draw_frame(&format!(" {position} {state} "), ACCENT, area, buffer);

    let scroll = scroll_to_show(list.selected, inside);
    let visible_entries = list.entries.iter().enumerate().skip(scroll);
    for ((index, &entry), row) in visible_entries.zip(inside.rows()) {
        let is_selected = index == list.selected;
        draw_entry(map.model(), entry, is_selected, row, buffer);
    }
}

fn cell_state(studio: &Studio, cursor: Point, entries: &[SymbolChance]) -> String {
    if studio.brush.is_painting() {
        "painting".to_owned()
    } else if studio.loader.request.pins.name_at(cursor).is_some() {
        "pinned".to_owned()
    } else {
        let possible_count = entries.iter().filter(|entry| entry.chance > 0.0).count();
        format!("{possible_count} possible")
    }
}

fn draw_entry(
    model: &Model,
    entry: SymbolChance,
    is_selected: bool,
    row: Rect,
    buffer: &mut Buffer,
) {
    let is_possible = entry.chance > 0.0;
    let mut style = if is_possible { Style::new() } else { MUTED };
    if is_selected {
        style = style.bold();
    }
    // The margin has two columns for the marker, two for the glyph, and a space.
    let margin = if is_selected { "▸    " } else { "     " };
    let name = model.symbols[usize::from(entry.symbol)].name();
    let label = vec![Span::styled(margin, ACCENT), Span::styled(name, style)];
    Line::from(label).render(row, buffer);

    let grid = GlyphGrid {
        area: row,
        glyph_width: 2,
    };
    if let Some(place) = grid.place(1, 0) {
        paint_symbol(model, entry.symbol, place, buffer);
    }
    if is_possible {
        chance_line(entry.chance).render(row, buffer);
    }
}

fn chance_line(chance: f64) -> Line<'static> {
    let bar = "■".repeat((chance * BAR_WIDTH as f64).round() as usize);
    let percent = if chance < 0.005 {
        "<1".to_owned()
    } else {
        format!("{:.0}", chance * 100.0)
    };
    let spans = vec![
        Span::styled(format!(" {bar:>BAR_WIDTH$}"), ACCENT),
        Span::raw(format!(" {percent:>3}%")),
    ];
    Line::from(spans).right_aligned()
}
