//! Why the input did not load, or why it has no map.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::{ACCENT, ALARM, QUIET, frame, write_lines};
use crate::error::Diagnostic;
use crate::run::Run;
use crate::tui::studio::Studio;

pub fn draw(studio: &Studio, map: Rect, buffer: &mut Buffer) {
    let stage = studio.stage.as_ref();
    let Some(error) = studio.error.as_ref().or_else(|| stage?.failure.as_ref()) else {
        return;
    };
    let width = usize::from(map.width.saturating_sub(4)).max(1);
    let report = Diagnostic::render_all(&error.diagnostics, 2, false);
    let lines: Vec<Line<'_>> = report
        .lines()
        .filter(|line| !matches!(line.trim(), "" | "|"))
        .flat_map(|line| styled(line, width))
        .collect();
    let height = (lines.len() as u16 + 2).min(map.height - map.height / 3);

    // It must not cover the place where the run failed.
    let trouble = stage
        .filter(|_| studio.error.is_none())
        .and_then(|stage| Some((stage, stage.run().and_then(Run::trouble_spot)?)));
    let is_on_top = trouble.is_some_and(|(stage, site)| {
        let lens = studio.lens(stage);
        lens.dots(studio.locate(stage, site)).start[1] >= lens.screen.height / 2
    });
    let area = Rect {
        y: if is_on_top {
            map.y
        } else {
            map.bottom() - height
        },
        height,
        ..map
    };
    let title = if studio.error.is_some() {
        " cannot load "
    } else {
        " no map "
    };
    write_lines(lines, frame(title, ALARM, area, buffer), buffer);
    let way_out = match () {
        () if studio.error.is_some() => " mend it and save ",
        () if !studio.recipe.pins.placed.is_empty() => " x removes a pin, and X all of them ",
        () => "",
    };
    let edge = Rect {
        y: area.bottom().saturating_sub(1),
        height: u16::from(area.height > 2),
        width: area.width.saturating_sub(2),
        ..area
    };
    Line::styled(way_out, QUIET)
        .right_aligned()
        .render(edge, buffer);
}

/// A line of the report, wrapped at spaces.
fn styled(line: &str, width: usize) -> Vec<Line<'static>> {
    let style = match line.trim_start() {
        line if line.starts_with("error") => ALARM,
        line if line.starts_with("= hint") => ACCENT,
        _ => Default::default(),
    };
    let mut rows = vec![String::new()];
    for word in line.split_inclusive(' ') {
        let mut letters = word.chars().peekable();
        while letters.peek().is_some() {
            let piece: String = letters.by_ref().take(width).collect();
            match rows
                .last_mut()
                .filter(|row| row.chars().count() + piece.trim_end().chars().count() <= width)
            {
                Some(row) => row.push_str(&piece),
                None => rows.push(piece),
            }
        }
    }
    rows.into_iter()
        .map(|row| Line::styled(row, style))
        .collect()
}
