//! The list of keys, made from the keymap.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{ACCENT, QUIET, centred, frame, write_lines};
use crate::tui::keymap::{Binding, GROUPS};

const COLUMN: usize = 32;
const MOUSE: &str = "Mouse: click to point, right-click to erase, wheel to zoom.";

/// The groups, in as many columns as fit.
fn columns(area: Rect) -> Vec<Vec<Line<'static>>> {
    let count = (usize::from(area.width.saturating_sub(4)) / COLUMN).clamp(1, 3);
    let entry = |binding: &Binding| {
        Line::from(vec![
            Span::styled(format!("{:>9}  ", binding.label), ACCENT),
            binding.help.into(),
        ])
    };
    let mut columns = vec![Vec::new(); count];
    for (index, (title, bindings)) in GROUPS.iter().enumerate() {
        let column = &mut columns[index % count];
        column.extend((count == 3 && index >= count).then(Line::default));
        column.extend(
            [Line::from(format!("{:11}{title}", "").magenta().bold())]
                .into_iter()
                .chain(bindings.iter().map(entry)),
        );
    }
    columns
}

fn height(columns: &[Vec<Line<'_>>]) -> usize {
    columns.iter().map(Vec::len).max().unwrap_or(0) + 3
}

/// How many lines do not fit on a screen of this size.
pub fn overflow(area: Rect) -> usize {
    height(&columns(area)).saturating_sub(area.height.into())
}

pub fn draw(top: usize, area: Rect, buffer: &mut Buffer) {
    let columns = columns(area);
    let title = if overflow(area) > 0 {
        " keys (j and k scroll) "
    } else {
        " keys "
    };
    let inside = frame(
        title,
        ACCENT,
        centred(area, columns.len() * COLUMN + 4, height(&columns)),
        buffer,
    );
    let body = Rect {
        height: inside.height.saturating_sub(1),
        ..inside
    };
    for (index, lines) in columns.into_iter().enumerate() {
        write_lines(
            lines.into_iter().skip(top),
            Rect {
                x: body.x + (index * COLUMN) as u16,
                ..body
            }
            .intersection(body),
            buffer,
        );
    }
    write_lines(
        [Line::styled(MOUSE, QUIET).centered()],
        Rect {
            y: body.bottom(),
            ..inside
        }
        .intersection(inside),
        buffer,
    );
}
