//! Draws the panel that explains why the input did not load, or why no map could be generated.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::widgets::{ACCENT, ERROR, FRAME_HEIGHT, FRAME_WIDTH, MUTED, draw_frame, draw_lines};
use crate::error::{Diagnostic, Error};
use crate::run::Search;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;

const MAX_DIAGNOSTICS: usize = 2;

struct ErrorPanel<'a> {
    title: &'static str,
    error: &'a Error,
    /// A hint on what the user can do about the error, which is written on the panel's lower
    /// border.
    advice: &'static str,
    /// Whether the panel covers the top of the map rather than the bottom.
    is_at_top: bool,
}

/// Draws the error of the latest load, if it failed. Otherwise it draws the reason why the map's
/// run failed, if it did.
pub fn draw(studio: &Studio, map_area: Rect, buffer: &mut Buffer) {
    if let Some(error) = studio.loader.error() {
        ErrorPanel::for_load(error).draw(map_area, buffer);
    } else if let Some(map) = &studio.map
        && let Some(failure) = map.failure()
    {
        ErrorPanel::for_run(failure, studio, map).draw(map_area, buffer);
    }
}

impl<'a> ErrorPanel<'a> {
    fn for_load(error: &'a Error) -> Self {
        Self {
            title: " cannot load ",
            error,
            advice: " fix the file and save it to reload ",
            is_at_top: false,
        }
    }

    fn for_run(error: &'a Error, studio: &Studio, map: &LiveMap) -> Self {
        let advice = if studio.loader.request.pins.has_placed() {
            " u undoes, x removes a pin, and X all of them "
        } else {
            ""
        };
        Self {
            title: " no map ",
            error,
            advice,
            // The panel must not cover the cell at which the run failed.
            is_at_top: has_failed_in_lower_half(studio, map),
        }
    }

    fn draw(&self, map_area: Rect, buffer: &mut Buffer) {
        let text_width = usize::from(map_area.width.saturating_sub(FRAME_WIDTH)).max(1);
        let lines = report_lines(&self.error.diagnostics, MAX_DIAGNOSTICS, text_width);

        let max_height = map_area.height - map_area.height / 3;
        let height = (lines.len() as u16 + FRAME_HEIGHT).min(max_height);
        let mut area = Rect { height, ..map_area };
        if !self.is_at_top {
            area.y = map_area.bottom() - height;
        }
        let inside = draw_frame(self.title, ERROR, area, buffer);
        draw_lines(lines, inside, buffer);

        if area.height > FRAME_HEIGHT {
            // The advice ends two columns early, so that it does not overwrite the frame's corner.
            let width = area.width.saturating_sub(2);
            let lower_border = Rect::new(area.x, area.bottom() - 1, width, 1);
            let advice = Line::styled(self.advice, MUTED).right_aligned();
            advice.render(lower_border, buffer);
        }
    }
}

fn has_failed_in_lower_half(studio: &Studio, map: &LiveMap) -> bool {
    let Some(cell) = map.run().and_then(Search::failed_cell) else {
        return false;
    };
    let transform = studio.display.transform(map);
    let pixels = studio.display.pixels_of(map, cell);
    let [_, y, _] = transform.dots(pixels).start;
    y >= transform.screen.height / 2
}

/// Formats `diagnostics` as the command line would print them, but without empty lines and wrapped
/// to `width`.
pub fn report_lines(
    diagnostics: &[Diagnostic],
    max_count: usize,
    width: usize,
) -> Vec<Line<'static>> {
    let is_colored = false;
    let report = Diagnostic::render_all(diagnostics, max_count, is_colored);

    let mut lines = Vec::new();
    for line in report.lines() {
        if matches!(line.trim(), "" | "|") {
            continue;
        }
        let style = line_style(line);
        for row in wrap(line, width) {
            lines.push(Line::styled(row, style));
        }
    }
    lines
}

fn line_style(line: &str) -> Style {
    let text = line.trim_start();
    if text.starts_with("error") {
        ERROR
    } else if text.starts_with("= hint") {
        ACCENT
    } else {
        Style::new()
    }
}

/// Wraps `line` to `width` columns at spaces. A word that is longer than `width` is split.
fn wrap(line: &str, width: usize) -> Vec<String> {
    let mut rows = Vec::new();
    let mut row = String::new();
    for word in line.split_inclusive(' ') {
        let letters: Vec<char> = word.chars().collect();
        for chunk in letters.chunks(width) {
            let fragment = String::from_iter(chunk);
            let joined_width = row.chars().count() + fragment.trim_end().chars().count();
            if joined_width <= width {
                row.push_str(&fragment);
            } else {
                rows.push(row);
                row = fragment;
            }
        }
    }
    rows.push(row);
    rows
}
