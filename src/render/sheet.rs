//! Pictures of a model's tiles or patterns.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::{Camera, Canvas, Looks, Style};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Size};
use crate::limits;
use crate::model::{Color, Model, glyph};
use crate::run::Map;

const GAP: usize = 12;
const LINE_HEIGHT: usize = 18;
const BACKDROP: Color = Color::rgb(0x2a2e38);

pub fn pattern_picture(model: &Arc<Model>, looks: &Looks, pattern: usize) -> Result<Raster<Color>> {
    let map = Map::showing(
        model,
        &Raster {
            size: model.pattern_size,
            values: model.pattern(pattern).to_vec(),
        },
    );
    Ok(Canvas::new(&map, looks.clone(), Camera::default())?
        .picture()
        .clone())
}

/// Every tile with its name, or every pattern with its count, commonest first.
pub fn contact_sheet(model: &Arc<Model>) -> Result<Raster<Color>> {
    let (weights, looks) = (&model.rules.weights, Looks::new(model, Style::default()));
    let patterns = 0..weights.len();
    let label = |pattern: usize| -> String {
        if model.sample.is_some() {
            format!("×{}", weights[pattern])
        } else {
            model.symbols[pattern]
                .name
                .graphemes(true)
                .take(18)
                .collect()
        }
    };
    let natural = Canvas::measure(model, model.pattern_size.times(looks.block));
    let scale = (64 / natural.width.max(natural.height)).max(1);
    let longest = patterns
        .clone()
        .map(|pattern| label(pattern).graphemes(true).count())
        .max()
        .unwrap_or(0);
    let slot = Size::flat(
        (natural.width * scale).max(8 * longest) + GAP,
        natural.height * scale + LINE_HEIGHT + GAP,
    );
    let columns = (patterns.len() * slot.height * 2 / slot.width)
        .isqrt()
        .clamp(1, patterns.len());
    let size = Size::flat(
        columns * slot.width + GAP,
        patterns.len().div_ceil(columns) * slot.height + GAP,
    );
    if size.count() > limits::CANVAS_PIXELS {
        return Err(Error::new(format!(
            "{} patterns are too many for a contact sheet",
            patterns.len()
        )));
    }
    let mut sheet = Raster::filled(size, BACKDROP);
    for pattern in patterns {
        let (x, y) = (
            GAP + pattern % columns * slot.width,
            GAP + pattern / columns * slot.height,
        );
        let picture = pattern_picture(model, &looks, pattern)?
            .enlarged(scale)
            .map(|color| color.over(BACKDROP));
        sheet.paste([x, y, 0], &picture);
        write(
            &mut sheet,
            [x, y + picture.size.height + 2, 0],
            &label(pattern),
        );
    }
    Ok(sheet)
}

fn write(sheet: &mut Raster<Color>, [x, y, _]: Point, text: &str) {
    for (index, letter) in text.graphemes(true).enumerate() {
        sheet.paste(
            [x + 8 * index, y, 0],
            &glyph::bitmap(letter, 1).map(|inked| if inked { Color::INK } else { BACKDROP }),
        );
    }
}
