//! Draws the overlay that shows the full text of the input's warnings and notes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::error::report_lines;
use super::widgets::{ACCENT, FRAME_HEIGHT, FRAME_WIDTH, centred, draw_frame, draw_lines};
use crate::error::{MAX_REPORTED_DIAGNOSTICS, printable};
use crate::tui::live_map::LiveMap;

const MAX_WIDTH: u16 = 110;

fn lines(map: &LiveMap, screen: Rect) -> Vec<Line<'static>> {
    let width = screen
        .width
        .min(MAX_WIDTH)
        .saturating_sub(FRAME_WIDTH)
        .max(1);
    let source = map.source();
    let mut lines = report_lines(
        &source.spec.warnings,
        MAX_REPORTED_DIAGNOSTICS,
        width.into(),
    );
    lines.extend(source.notes.iter().map(|note| Line::raw(printable(note))));
    if lines.is_empty() {
        lines.push(Line::raw("The input has no warnings."));
    }
    lines
}

pub fn max_scroll(map: &LiveMap, screen: Rect) -> usize {
    (lines(map, screen).len() + usize::from(FRAME_HEIGHT)).saturating_sub(screen.height.into())
}

pub fn draw(map: &LiveMap, scroll: usize, screen: Rect, buffer: &mut Buffer) {
    let lines = lines(map, screen);
    let area = centred(
        screen,
        MAX_WIDTH.into(),
        lines.len() + usize::from(FRAME_HEIGHT),
    );
    let inside = draw_frame(" warnings ", ACCENT, area, buffer);
    draw_lines(lines.into_iter().skip(scroll), inside, buffer);
}
