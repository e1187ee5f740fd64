//! Draws the symbol picker, which shows a picture of every symbol and says whether the selected
//! symbol can be placed at the cursor.

use ratatui::layout::{Rect, Size as ScreenSize};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget, Wrap};

use super::paint::shows_model_in_glyphs;
use super::surface::Surface;
use super::swatch;
use super::widgets::{ACCENT, MUTED, draw_frame, draw_lines, grid_frame, inside_frame};
use crate::grid::{Point, Raster, Size};
use crate::model::Cell;
use crate::tui::live_map::LiveMap;
use crate::tui::obstacle;
use crate::tui::state::overlay::Slots;
use crate::tui::state::overlay::picker::Picker;
use crate::tui::studio::Studio;

/// The size of one entry of the picker: a picture with its name below, and a one-column gap.
const ENTRY: ScreenSize = ScreenSize::new(11, 5);
const PICTURE: ScreenSize = ScreenSize::new(8, 4);
const COLUMNS: usize = 7;
/// The number of rows for the text that says whether the selected symbol fits at the cursor.
const VERDICT_HEIGHT: u16 = 2;

fn area(count: usize, screen: Rect) -> Rect {
    grid_frame(count, ENTRY, COLUMNS, VERDICT_HEIGHT, screen)
}

pub fn slots(count: usize, screen: Rect) -> Slots {
    let mut area = inside_frame(area(count, screen));
    area.height = area.height.saturating_sub(VERDICT_HEIGHT);
    Slots { area, entry: ENTRY }
}

pub fn draw(studio: &Studio, map: &LiveMap, picker: &Picker, screen: Rect, buffer: &mut Surface) {
    let selection = picker.selection;
    let title = format!(
        " symbol {} of {} (enter or a click chooses) ",
        selection.index + 1,
        selection.count
    );
    let inside = draw_frame(&title, ACCENT, area(selection.count, screen), buffer);
    let model = map.generator().model();
    let cell = studio.brush.cell(&studio.display, map);
    let candidates = map.scene().candidates_at(cell).weights(model);
    let is_candidate = |symbol: usize| candidates.iter().any(|it| usize::from(it.symbol) == symbol);

    // A glyph is only one row high, so it is drawn directly above its name.
    let shows_glyphs = shows_model_in_glyphs(&studio.display, model);
    let picture_height = if shows_glyphs { 1 } else { PICTURE.height };

    let slots = slots(selection.count, screen);
    for (symbol, place) in selection.visible(slots) {
        let top = place.y + PICTURE.height - picture_height;
        let picture = Rect::new(place.x, top, PICTURE.width, picture_height).intersection(place);
        let cells = Raster::filled(Size::ONE, Cell::Decided(symbol as u16));
        swatch::draw(studio, model, &picker.looks, &cells, picture, buffer);

        let style = if symbol == selection.index {
            ACCENT.reversed()
        } else if is_candidate(symbol) || map.can_be_retouched() {
            Style::new()
        } else {
            MUTED
        };
        let label = Rect::new(place.x, place.y + PICTURE.height, ENTRY.width - 1, 1);
        let name = Line::styled(model.symbols[symbol].name(), style);
        draw_lines([name], label.intersection(place), buffer);
    }

    let text = verdict(map, cell, selection.index, is_candidate(selection.index));
    let below = Rect {
        y: slots.area.bottom(),
        ..inside
    };
    Paragraph::new(text)
        .wrap(Wrap { trim: true })
        .render(below.intersection(inside), buffer);
}

fn verdict(map: &LiveMap, cell: Point, symbol: usize, is_candidate: bool) -> String {
    let at = map.describe(cell);
    if is_candidate {
        return format!("`{}` can go at {at}.", map.model().symbols[symbol].name());
    }
    let reason = obstacle::to_symbol(map, cell, symbol as u16);
    format!("To place it at {at}, nearby cells must change: {reason}.")
}
