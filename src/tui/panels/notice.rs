//! Draws the status message in the last row above the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;
use ratatui::widgets::{Clear, Widget};

use super::widgets::ACCENT;
use crate::error::printable;
use crate::tui::layout::Areas;
use crate::tui::studio::Studio;

pub fn draw(studio: &Studio, areas: &Areas, buffer: &mut Buffer) {
    let (Some(text), Some(row)) = (
        studio.status.text(),
        areas.map.union(areas.sidebar).rows().next_back(),
    ) else {
        return;
    };
    let message = Span::styled(format!(" {} ", printable(text)), ACCENT.reversed());
    let width = message.width().min(row.width.into()) as u16;
    let area = Rect { width, ..row };
    Clear.render(area, buffer);
    message.render(area, buffer);
}
