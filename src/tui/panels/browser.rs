//! The list of built-ins to choose from.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{ACCENT, centred, frame, write_lines};
use crate::input::builtin::{self, Builtin};

pub fn draw(selected: usize, area: Rect, buffer: &mut Buffer) {
    let line = |(index, builtin): (usize, Builtin)| {
        let line = Line::from(vec![
            Span::styled(format!(" {:12}", builtin.name), Style::new().bold()),
            builtin.description.into(),
        ]);
        if index == selected { line.style(ACCENT.reversed()) } else { line }
    };
    let lines: Vec<Line<'_>> = builtin::all().enumerate().map(line).collect();
    let width = lines.iter().map(Line::width).max().unwrap_or(0) + 5;
    let inside = frame(" built-ins (enter opens) ", ACCENT, centred(area, width, lines.len() + 2), buffer);
    write_lines(lines.into_iter().skip((selected + 1).saturating_sub(inside.height.into())), inside, buffer);
}
