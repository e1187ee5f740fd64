//! A label in the corner of the map: its zoom, and arrows to the sides on which it is cropped.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::widgets::ACCENT;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// A map that shows whole, with every pixel, has no label until it is zoomed.
pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, buffer: &mut Buffer) {
    let display = &studio.display;
    let transform = display.transform(map);

    let mut words = Vec::new();
    let arrows = arrows(&transform);
    if !arrows.is_empty() {
        words.push(format!("more {arrows}"));
    }
    if !display.shows_glyphs(map) && (display.is_zoomed() || transform.zoom < 1.0) {
        words.push(zoom_text(transform.zoom));
    }

    let label = Line::styled(format!(" {} ", words.join("  ")), ACCENT);
    let width = label.width() as u16;
    // In a tiny window it would hide too much of the map.
    if words.is_empty() || area.width < 2 * width || area.height < 2 {
        return;
    }
    let corner = Rect::new(area.right() - width, area.bottom() - 1, width, 1);
    Clear.render(corner, buffer);
    label.render(corner, buffer);
}

fn arrows(transform: &Transform) -> String {
    let mut arrows = String::new();
    for (axis, [before, after]) in [['←', '→'], ['↑', '↓']].into_iter().enumerate() {
        if transform.is_start_cropped(axis) {
            arrows.push(before);
        }
        if transform.is_end_cropped(axis) {
            arrows.push(after);
        }
    }
    arrows
}

/// Such as `×2`, `1:4` or `1:1.5`.
fn zoom_text(zoom: f64) -> String {
    if zoom >= 1.0 {
        format!("×{zoom:.0}")
    } else {
        // Rounding up keeps a map that is only just shrunk from passing for 1:1.
        format!("1:{}", (10.0 / zoom).ceil() / 10.0)
    }
}
