//! The list of built-ins to choose from.

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{ACCENT, centred, frame, write_lines};
use crate::error::printable;
use crate::input::builtin;
use crate::tui::studio::Studio;

/// Each entry's name and description: the built-ins, and then the user's own input if there is one.
pub fn entries(studio: &Studio) -> Vec<(String, &'static str)> {
    let home =
        Some(&studio.home.input).filter(|input| input.exists() || builtin::path(input).is_none());
    let own = home.map(|input| (printable(&input.display().to_string()), "(yours)"));
    builtin::all()
        .map(|builtin| (builtin.name.to_owned(), builtin.description))
        .chain(own)
        .collect()
}

pub fn draw(studio: &Studio, selected: usize, buffer: &mut Buffer) {
    let line = |(index, (name, description)): (usize, (String, &'static str))| {
        let line = Line::from(vec![
            Span::styled(format!(" {name:11} "), Style::new().bold()),
            description.into(),
        ]);
        if index == selected {
            line.style(ACCENT.reversed())
        } else {
            line
        }
    };
    let (lines, area): (Vec<Line<'_>>, _) = (
        entries(studio).into_iter().enumerate().map(line).collect(),
        studio.area,
    );
    let width = lines.iter().map(Line::width).max().unwrap_or(0) + 5;
    let inside = frame(
        " built-ins (enter opens) ",
        ACCENT,
        centred(area, width, lines.len() + 2),
        buffer,
    );
    write_lines(
        lines
            .into_iter()
            .skip((selected + 1).saturating_sub(inside.height.into())),
        inside,
        buffer,
    );
}
