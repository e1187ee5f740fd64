//! Draws a label in the corner of the map that shows the zoom, and arrows towards the sides on
//! which the map goes off screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::widgets::ACCENT;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// Draws the zoom label. There is no label if the whole map is visible at full detail and the user
/// has not zoomed.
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
    // The label is left out in a tiny window, where it would hide too much of the map.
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

/// Formats a zoom factor, such as `×2` when enlarged, or `1:4` or `1:1.5` when shrunk.
fn zoom_text(zoom: f64) -> String {
    if zoom >= 1.0 {
        format!("×{zoom:.0}")
    } else {
        // The ratio is rounded up, so that a slightly shrunk map is not labelled 1:1.
        format!("1:{}", (10.0 / zoom).ceil() / 10.0)
    }
}
