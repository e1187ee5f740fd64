//! Draws the help screen, which lists the key bindings from `keymap`.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::widgets::{
    ACCENT, FRAME_HEIGHT, FRAME_WIDTH, KEY, MUTED, centred, draw_frame, draw_lines,
};
use crate::tui::keymap::{Binding, GROUPS, Group};

const COLUMN_WIDTH: usize = 32;
const MAX_COLUMNS: usize = 3;
const LABEL_WIDTH: usize = 9;
/// The help for the mouse. It stays in the last row of the help screen while the rest scrolls.
const MOUSE_HELP: &str = "Mouse: click, drag after p, right-click to erase, wheel to zoom.";

type Column = Vec<Line<'static>>;

/// Returns how far the help can scroll, which is the number of its lines that do not fit on
/// `screen`.
pub fn max_scroll(screen: Rect) -> usize {
    full_height(&columns(screen)).saturating_sub(screen.height.into())
}

pub fn draw(scroll: usize, screen: Rect, buffer: &mut Buffer) {
    let columns = columns(screen);
    let title = if max_scroll(screen) > 0 {
        " keys (j and k scroll) "
    } else {
        " keys "
    };
    let width = columns.len() * COLUMN_WIDTH + usize::from(FRAME_WIDTH);
    let area = centred(screen, width, full_height(&columns));
    let inside = draw_frame(title, ACCENT, area, buffer);

    let body = Rect {
        height: inside.height.saturating_sub(1),
        ..inside
    };
    for (index, column) in columns.into_iter().enumerate() {
        let x = body.x + (index * COLUMN_WIDTH) as u16;
        let column_area = Rect { x, ..body }.intersection(body);
        draw_lines(column.into_iter().skip(scroll), column_area, buffer);
    }

    let y = body.bottom();
    let last_row = Rect { y, ..inside }.intersection(inside);
    let mouse_help = Line::styled(MOUSE_HELP, MUTED).centered();
    draw_lines([mouse_help], last_row, buffer);
}

/// Distributes the groups of key bindings over as many columns as fit on `screen`.
fn columns(screen: Rect) -> Vec<Column> {
    let inside_width = usize::from(screen.width.saturating_sub(FRAME_WIDTH));
    let column_count = (inside_width / COLUMN_WIDTH).clamp(1, MAX_COLUMNS);

    let mut columns = vec![Column::new(); column_count];
    for (index, group) in GROUPS.iter().enumerate() {
        let column = &mut columns[index % column_count];
        if column_count == MAX_COLUMNS && !column.is_empty() {
            column.push(Line::default());
        }
        column.push(title_line(group));
        column.extend(group.bindings.iter().map(binding_line));
    }
    columns
}

/// Returns a group's title, indented to line up with the descriptions of the keys below it.
fn title_line(group: &Group) -> Line<'static> {
    let title = format!("{:LABEL_WIDTH$}  {}", "", group.title);
    Line::from(title.magenta().bold())
}

fn binding_line(binding: &Binding) -> Line<'static> {
    let label = format!("{:>LABEL_WIDTH$}  ", binding.label);
    Line::from(vec![Span::styled(label, KEY), Span::raw(binding.help)])
}

/// Returns the height of the whole help screen, including the mouse help and the frame.
fn full_height(columns: &[Column]) -> usize {
    let longest_column = columns.iter().map(Vec::len).max().unwrap_or(0);
    longest_column + 1 + usize::from(FRAME_HEIGHT)
}
