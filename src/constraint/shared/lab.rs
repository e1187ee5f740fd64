//! Converts the colours of a picture and of a model's symbols to the CIE Lab colour space, in which
//! they can be compared.

use crate::grid::{Point, Raster, Size};
use crate::model::{Color, Medium, Model, glyph};

/// A colour in CIE Lab: lightness, a green-to-red axis and a blue-to-yellow axis. The distance
/// between two Lab colours roughly matches how different they look.
#[derive(Clone, Copy, Debug)]
pub struct Lab([f32; 3]);

impl Lab {
    pub const BLACK_TO_WHITE: f32 = 100.0;

    fn of(color: Color) -> Self {
        Self(color.lab())
    }

    fn grey(lightness: f32) -> Self {
        Self([lightness, 0.0, 0.0])
    }

    fn lightness(self) -> f32 {
        self.0[0]
    }

    pub fn distance(self, other: Self) -> f32 {
        let mut squares = 0.0;
        for (own, other) in self.0.into_iter().zip(other.0) {
            squares += (own - other) * (own - other);
        }
        squares.sqrt()
    }
}

/// Stretches `picture` over a map of `size`, and returns the target colour for each cell. A cell
/// gets `None` where the picture is more than half transparent.
pub fn wanted_colors(
    model: &Model,
    picture: &Raster<Color>,
    size: Size,
) -> impl Iterator<Item = Option<Lab>> {
    let has_backgrounds = model
        .symbols
        .iter()
        .any(|symbol| symbol.draft.background.is_some());
    let is_monochrome = model.medium == Medium::Glyphs && !has_backgrounds;
    let wanted = move |cell: Point| {
        let pixels = picture.portion(cell, size).points();
        let color = Color::mean(pixels.map(|pixel| picture[pixel]));
        if color.alpha() < 128 {
            None
        } else if is_monochrome {
            Some(Lab::grey(Lab::of(color).lightness()))
        } else {
            Some(Lab::of(color))
        }
    };
    size.points().map(wanted)
}

/// Returns the average colour of each symbol, which is how the symbol looks from a distance.
pub fn symbol_colors(model: &Model) -> Vec<Lab> {
    if model.medium == Medium::Glyphs {
        return glyph_colors(model);
    }
    let symbols = model.symbols.iter();
    symbols
        .map(|symbol| Lab::of(symbol.color().over(Color::BLACK)))
        .collect()
}

/// Returns the average colour of each symbol of a text model. A glyph with a background colour
/// mixes that with its text colour, by how much of the cell the glyph covers. Other glyphs count as
/// grey on black, scaled so that the densest glyph is white.
fn glyph_colors(model: &Model) -> Vec<Lab> {
    let symbols = model.symbols.iter();
    let inks: Vec<f32> = symbols.map(|symbol| glyph::ink(symbol.glyph())).collect();
    let max_ink = inks.iter().copied().fold(f32::MIN_POSITIVE, f32::max);

    let mut colors = Vec::new();
    for (symbol, ink) in model.symbols.iter().zip(inks) {
        colors.push(match symbol.draft.background {
            Some(background) => Lab::of(background.toward(symbol.color(), ink)),
            None => Lab::grey(Lab::BLACK_TO_WHITE * ink / max_ink),
        });
    }
    colors
}
