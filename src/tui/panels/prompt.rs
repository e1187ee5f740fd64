//! Draws the `:` prompt over the footer. Above the prompt it shows either an error, or help and
//! completions.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::error::report_lines;
use super::widgets::{ACCENT, KEY, MUTED, draw_lines};
use crate::error::printable;
use crate::tui::state::overlay::prompt::Prompt;

/// How many earlier completions stay visible to the left of the completion that Tab has selected.
const CANDIDATES_BEFORE: usize = 3;

pub fn draw(prompt: &Prompt, screen: Rect, buffer: &mut Buffer) {
    let width = usize::from(screen.width).max(1);
    let mut lines = match &prompt.error {
        Some(error) => report_lines(&error.diagnostics, 1, width),
        None => advice(prompt, width),
    };
    lines.truncate(usize::from(screen.height).saturating_sub(1));
    lines.push(typed_line(prompt, width));

    let height = (lines.len() as u16).min(screen.height);
    let area = Rect {
        y: screen.bottom() - height,
        height,
        ..screen
    };
    Clear.render(area, buffer);
    draw_lines(lines, area, buffer);
}

fn advice(prompt: &Prompt, width: usize) -> Vec<Line<'static>> {
    let first = prompt.cycled.unwrap_or(0).saturating_sub(CANDIDATES_BEFORE);
    let mut candidates = Line::default();
    for (index, word) in prompt.candidates.iter().enumerate().skip(first) {
        let style = if prompt.cycled == Some(index) {
            ACCENT.reversed()
        } else {
            MUTED
        };
        let span = Span::styled(format!(" {} ", printable(word)), style);
        if index > first && candidates.width() + span.width() >= width {
            candidates.push_span(Span::styled("…", MUTED));
            break;
        }
        candidates.push_span(span);
    }
    let help = prompt.help();
    let help =
        help.unwrap_or("an option (size 40x20), open FILE or save FILE; tab completes".into());
    vec![Line::raw(format!(" {help}")), candidates]
}

/// Returns the prompt's line with its caret. If the line is too long, its start is cut off so that
/// the caret stays visible.
fn typed_line(prompt: &Prompt, width: usize) -> Line<'static> {
    let (before, rest) = prompt.line.split_at(prompt.caret);
    let hidden = (before.chars().count() + 2).saturating_sub(width);
    let before: String = before.chars().skip(hidden).collect();
    let mut rest = rest.chars();
    let under_caret = rest
        .next()
        .unwrap_or(if prompt.is_waiting { '…' } else { ' ' });
    Line::from(vec![
        Span::styled(":", KEY),
        Span::raw(printable(&before)),
        printable(&under_caret.to_string()).reversed(),
        Span::raw(printable(rest.as_str())),
    ])
}
