//! The tiles or the commonest patterns, each over its weight.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::sample::{is_text, paint_symbols};
use super::{QUIET, brief, frame, paint_dots};
use crate::error::counted;
use crate::grid::{Raster, Size};
use crate::tui::stage::Stage;
use crate::tui::studio::Studio;
use crate::tui::viewport::Viewport;

/// The side of a thumbnail, in dots: small ones grow to at most this, and large ones shrink to it.
const SIDE: usize = 8;

pub fn draw(studio: &Studio, stage: &Stage, area: Rect, buffer: &mut Buffer) {
    let model = stage.generator.model();
    let title = format!(
        " {} ",
        counted(
            model.rules.pattern_count(),
            if model.sample.is_some() {
                "pattern"
            } else {
                "tile"
            }
        )
    );
    let inside = frame(title, QUIET, area, buffer);
    let natural = stage.thumbnails[0].size;
    let zoom = Viewport::default()
        .lens(natural, Size::flat(SIDE, SIDE))
        .zoom
        .min(2.0);
    let dots = Size::flat(
        (natural.width as f64 * zoom).ceil() as usize,
        (natural.height as f64 * zoom).ceil() as usize,
    );
    let (width, height) = match is_text(studio, model) {
        true => (
            model.pattern_size.width * model.columns(),
            model.pattern_size.height,
        ),
        false => (dots.width, dots.height.div_ceil(2)),
    };
    let (width, height) = (width as u16, height as u16);
    let (pitch, rise) = (width.max(4) + 1, height + 1);
    let columns = (inside.width + 1) / pitch;
    let left = inside.x + (inside.width + 1 - columns * pitch) / 2;
    let slots = (0..inside.height / rise).flat_map(|row| {
        (0..columns).map(move |column| (left + column * pitch, inside.y + row * rise))
    });
    for ((x, y), (pattern, picture)) in slots.zip(stage.thumbnails.iter().enumerate()) {
        let slot = Rect::new(x, y, width, height);
        if is_text(studio, model) {
            paint_symbols(
                model,
                &Raster {
                    size: model.pattern_size,
                    values: model.pattern(pattern).to_vec(),
                },
                slot,
                buffer,
            );
        } else {
            paint_dots(
                &Viewport::default().lens(natural, dots).project(picture),
                slot,
                buffer,
            );
        }
        Line::styled(brief(model.rules.weights[pattern]), QUIET)
            .render(Rect::new(x, y + height, pitch - 1, 1), buffer);
    }
}
