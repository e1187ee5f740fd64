//! The list of built-ins to choose from.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::widgets::{
    ACCENT, FRAME_HEIGHT, FRAME_WIDTH, centred, draw_frame, draw_lines, scroll_to_show,
};
use crate::tui::state::browser::{self, Entry};
use crate::tui::studio::Studio;

const NAME_WIDTH: usize = 11;

pub fn draw(studio: &Studio, selected: usize, screen: Rect, buffer: &mut Buffer) {
    let entries = browser::entries(studio.loader.launch());
    let mut lines: Vec<Line<'_>> = entries.iter().map(entry_line).collect();
    if let Some(line) = lines.get_mut(selected) {
        line.style = ACCENT.reversed();
    }

    let longest_line = lines.iter().map(Line::width).max().unwrap_or(0);
    // One more column matches the space with which each line begins.
    let width = longest_line + 1 + usize::from(FRAME_WIDTH);
    let height = lines.len() + usize::from(FRAME_HEIGHT);
    let area = centred(screen, width, height);
    let inside = draw_frame(" built-ins (enter opens) ", ACCENT, area, buffer);

    let scroll = scroll_to_show(selected, inside);
    draw_lines(lines.into_iter().skip(scroll), inside, buffer);
}

fn entry_line(entry: &Entry) -> Line<'static> {
    let name = format!(" {:NAME_WIDTH$} ", entry.name);
    Line::from(vec![
        Span::styled(name, Style::new().bold()),
        Span::raw(entry.description),
    ])
}
