//! Draws the browser: a list of inputs to open, beside a preview of the selected input.

use ratatui::layout::{Constraint, Layout, Rect, Size as ScreenSize};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::error::report_lines;
use super::paint::{paint_symbols, shows_model_in_glyphs};
use super::picture::paint_picture;
use super::surface::Surface;
use super::widgets::{ACCENT, centred, draw_frame, draw_lines, inside_frame};
use crate::error::printable;
use crate::tui::state::overlay::Slots;
use crate::tui::state::overlay::browser::{Browser, Entry, Preview};
use crate::tui::studio::Studio;

const NAME_WIDTH: usize = 11;
const MAX_SIZE: ScreenSize = ScreenSize::new(124, 30);
const PREVIEW_WIDTH: u16 = 36;
/// The fewest columns that the browser needs in order to show a preview beside its list.
const MIN_WIDTH_FOR_PREVIEW: u16 = 70;

fn area(screen: Rect) -> Rect {
    centred(screen, MAX_SIZE.width.into(), MAX_SIZE.height.into())
}

/// Returns the screen areas of the browser's list and of its preview, in that order.
fn areas(screen: Rect) -> [Rect; 2] {
    let inside = inside_frame(area(screen));
    let width = if inside.width >= MIN_WIDTH_FOR_PREVIEW {
        PREVIEW_WIDTH
    } else {
        0
    };
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)])
        .spacing(1)
        .areas(inside)
}

pub fn slots(screen: Rect) -> Slots {
    let [area, _] = areas(screen);
    Slots {
        area,
        entry: ScreenSize::new(area.width, 1),
    }
}

pub fn draw(studio: &Studio, browser: &Browser, screen: Rect, buffer: &mut Surface) {
    let title = if browser.is_filtering {
        format!(
            " /{}▏(enter opens, esc clears) ",
            printable(&browser.filter)
        )
    } else {
        " built-ins and your files (enter opens, / filters) ".to_owned()
    };
    draw_frame(&title, ACCENT, area(screen), buffer);

    let entries: Vec<&Entry> = browser.matching().collect();
    for (index, place) in browser.selection.visible(slots(screen)) {
        let mut line = entry_line(entries[index]);
        if index == browser.selection.index {
            line.style = ACCENT.reversed();
        }
        draw_lines([line], place, buffer);
    }

    let [_, area] = areas(screen);
    match &browser.preview {
        Some(Ok(preview)) => draw_preview(studio, preview, area, buffer),
        Some(Err(error)) => draw_lines(
            report_lines(&error.diagnostics, 1, PREVIEW_WIDTH.into()),
            area,
            buffer,
        ),
        None => {}
    }
}

fn entry_line(entry: &Entry) -> Line<'static> {
    let name = format!(" {:NAME_WIDTH$} ", entry.name);
    Line::from(vec![
        Span::styled(name, Style::new().bold()),
        Span::raw(entry.description),
    ])
}

fn draw_preview(studio: &Studio, preview: &Preview, area: Rect, buffer: &mut Surface) {
    let model = &preview.map.model;
    if !shows_model_in_glyphs(&studio.display, model) {
        return paint_picture(studio, &preview.picture, area, buffer);
    }
    paint_symbols(model, &preview.map.cells, area, buffer);
}
