//! The styles, frames and text that the panels share.

use ratatui::buffer::Buffer;
use ratatui::layout::Size as ScreenSize;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

// The panels' text styles use the terminal's own palette, which suits its background whether that
// is dark or light.
pub const ACCENT: Style = Style::new().fg(Color::Cyan);
/// The style for the name of a key. It is bold and not cyan, because cyan is too faint on a light
/// background.
pub const KEY: Style = Style::new().fg(Color::Reset).bold();
pub const WARNING: Style = Style::new().fg(Color::Black).bg(Color::Yellow);
pub const MUTED: Style = Style::new().fg(Color::DarkGray);
pub const ERROR: Style = Style::new().fg(Color::Red).bold();

/// The columns that a frame takes: a border and a space on each side.
pub const FRAME_WIDTH: u16 = 4;
/// The rows that a frame takes: its top and bottom borders.
pub const FRAME_HEIGHT: u16 = 2;

/// Clears `area`, draws a titled frame along its edge, and returns the area inside the frame.
pub fn draw_frame(title: &str, border: Style, area: Rect, buffer: &mut Buffer) -> Rect {
    let title = Line::styled(title, Style::new().fg(Color::Reset).bold());
    let block = Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(border)
        .title(title);
    Clear.render(area, buffer);
    block.render(area, buffer);
    inside_frame(area)
}

pub fn inside_frame(area: Rect) -> Rect {
    area.inner(Margin::new(FRAME_WIDTH / 2, FRAME_HEIGHT / 2))
        .intersection(area)
}

/// Draws `lines` from the top of `area`, as many as fit.
pub fn draw_lines<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    for (line, row) in lines.into_iter().zip(area.rows()) {
        line.render(row, buffer);
    }
}

/// Returns a rectangle of `width` by `height` in the middle of `area`, shrunk if it does not fit.
pub fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let width = width.min(area.width.into()) as u16;
    let height = height.min(area.height.into()) as u16;
    Rect {
        x: area.x + (area.width - width) / 2,
        y: area.y + (area.height - height) / 2,
        width,
        height,
    }
}

/// Returns how many lines to scroll a list so that line `selected` is visible in `area`.
pub fn scroll_to_show(selected: usize, area: Rect) -> usize {
    (selected + 1).saturating_sub(area.height.into())
}

/// Formats a number in at most four characters, such as `0.05`, `12` or `340k`.
pub fn short_number(number: f64) -> String {
    if number >= 1e9 {
        format!("{number:.0e}")
    } else if number >= 999_500.0 {
        format!("{:.0}M", number / 1e6)
    } else if number >= 9950.0 {
        format!("{:.0}k", number / 1e3)
    } else if number >= 10.0 {
        format!("{number:.0}")
    } else {
        let rounded = (number * 100.0).round() / 100.0;
        rounded.to_string()
    }
}

/// Returns the area of a frame, centred on `screen`, that holds a grid of `count` entries with
/// `extra_rows` free rows below. The grid has as many columns as fit, up to `max_columns`.
pub fn grid_frame(
    count: usize,
    entry: ScreenSize,
    max_columns: usize,
    extra_rows: u16,
    screen: Rect,
) -> Rect {
    let fitting = usize::from(screen.width.saturating_sub(FRAME_WIDTH) / entry.width);
    let columns = fitting.clamp(1, max_columns);
    let width = columns * usize::from(entry.width) + usize::from(FRAME_WIDTH);
    let height = count.div_ceil(columns) * usize::from(entry.height);
    centred(
        screen,
        width,
        height + usize::from(extra_rows + FRAME_HEIGHT),
    )
}
