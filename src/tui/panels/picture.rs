//! Draws a picture in real pixels, sextants or half blocks, whichever the view uses.

use ratatui::layout::Rect;

use super::paint::paint_dots;
use super::sextants::paint_sextants;
use super::surface::Surface;
use crate::grid::{Raster, Size};
use crate::model::Color;
use crate::tui::colors::flatten;
use crate::tui::graphics::Technique;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// Draws the whole of `picture` in the middle of `area`, as large and as detailed as possible.
pub fn paint_picture(studio: &Studio, picture: &Raster<Color>, area: Rect, surface: &mut Surface) {
    if area.is_empty() {
        return;
    }
    let technique = technique_for(studio, picture.size, area);
    let screen = studio.display.dots_in(area, technique);
    let map = studio.map.as_ref();
    let backdrop = map.map_or(Color::CLEAR, |map| map.thumbnails().backdrop);

    let dots = Transform::fit(picture.size, screen).resample(picture, backdrop);
    paint_with(technique, dots, area, surface);
}

/// Chooses how to draw a panel's picture. In automatic mode it gets real pixels if the picture or
/// the map has too much detail for half blocks.
fn technique_for(studio: &Studio, picture: Size, area: Rect) -> Technique {
    let display = &studio.display;
    let is_map_fine = studio.map.as_ref().is_some_and(|map| display.is_fine(map));
    let is_fine = is_map_fine || !display.fits_in_half_blocks(picture, area);
    display.graphics().technique(is_fine)
}

/// Draws the picture `dots` with `technique`. The picture must already be scaled to the resolution
/// that `technique` gives `area`.
pub fn paint_with(
    technique: Technique,
    mut dots: Raster<Color>,
    area: Rect,
    surface: &mut Surface,
) {
    match technique {
        Technique::Blocks => paint_dots(&dots, area, surface),
        Technique::Sextants => paint_sextants(&dots, area, surface),
        Technique::Pixels => {
            for dot in &mut dots.values {
                *dot = flatten(*dot);
            }
            surface.put_pixels(dots, area);
        }
    }
}
