//! Choosing the glyphs that stand for symbols in text.

use std::array;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::{Model, Symbol, glyph};
use crate::error::{Error, Result};
use crate::grid::{Square, Topology};

/// ASCII from the least ink to the most. `?` is left for undecided cells.
const RAMP: &str = concat!(
    " .`',-:_;~\"^!|/\\<>()+=[]{}*ilrcvxztjfsnu1oae7yLJTYCIFkhdbpq23V4Z5SX9E6PwUAGmgOKD0HRQ8NB",
    "$&WM%@#",
);

/// Past ASCII come narrow letters and Braille, and only then wide ideographs and syllables.
const BEYOND_ASCII: [RangeInclusive<char>; 6] = [
    '\u{100}'..='\u{24f}',
    '\u{410}'..='\u{44f}',
    '\u{2801}'..='\u{28ff}',
    '\u{1401}'..='\u{166c}',
    '\u{4e00}'..='\u{9fa5}',
    '\u{ac00}'..='\u{d7a3}',
];

impl Model {
    /// A 7-bit glyph for each symbol. Box-drawing glyphs become `-`, `|` and `+`; all others stay
    /// distinct.
    pub fn ascii_glyphs(&self) -> Result<Vec<String>> {
        let mut glyphs: Vec<String> = self
            .symbols
            .iter()
            .map(|symbol| ascii_form(&symbol.glyph).unwrap_or_default().to_owned())
            .collect();

        // The blank is never a fair stand-in for a glyph that has ink, so it counts as taken.
        glyphs.push(" ".to_owned());
        fill_in(&mut glyphs, |index| glyph::ink(&self.symbols[index].glyph));
        glyphs.pop();

        if !glyphs.iter().all(|glyph| glyph.is_ascii()) {
            let message = format!("ASCII has too few glyphs for {} symbols", glyphs.len());
            let hint = "write CSV or JSON, or reduce an image's colours with --quantize 64";
            return Err(Error::new(message).hint(hint));
        }
        Ok(glyphs)
    }
}

/// `glyph` itself if it is ASCII, or else its conventional stand-in, if it has one.
fn ascii_form(glyph: &str) -> Option<&str> {
    if glyph.is_ascii() {
        Some(glyph)
    } else {
        glyph::ascii_box(glyph)
    }
}

/// Gives a glyph to each symbol that lacks one: a box-drawing one to a tile with lines through it,
/// if that is free, and otherwise one whose ink suits its brightness.
pub(super) fn complete_glyphs(symbols: &mut [Symbol], topology: &dyn Topology) {
    let mut glyphs: Vec<String> = symbols.iter().map(|symbol| symbol.glyph.clone()).collect();
    let mut taken: FxHashSet<String> = glyphs.iter().cloned().collect();
    for (index, symbol) in symbols.iter().enumerate() {
        if !symbol.own_glyph && topology.stagger().is_none() && has_blank_edge(symbol) {
            glyphs[index] = free_box_glyph(symbol, &taken).unwrap_or_default();
            taken.insert(glyphs[index].clone());
        }
    }
    fill_in(&mut glyphs, |index| symbols[index].color.brightness());

    for (symbol, glyph) in symbols.iter_mut().zip(glyphs) {
        symbol.glyph = glyph;
    }
}

/// Only the sides of a glyph's box count.
fn has_blank_edge(symbol: &Symbol) -> bool {
    let mut sides = Square.sides().iter();
    sides.any(|&side| symbol.edge(side).is_empty())
}

/// A box-drawing glyph with an arm to each labelled edge of `symbol`, in the first stroke in which
/// it is not `taken`.
fn free_box_glyph(symbol: &Symbol, taken: &FxHashSet<String>) -> Option<String> {
    let has_arm = array::from_fn(|index| !symbol.edge(Square.sides()[index]).is_empty());
    glyph::STROKES
        .into_iter()
        .map(|stroke| has_arm.map(|has_arm| if has_arm { stroke } else { 0 }))
        .filter_map(glyph::with_arms)
        .find(|glyph| !taken.contains(glyph))
}

/// A symbol that needs a glyph.
struct Vacancy {
    index: usize,
    lightness: f32,
}

/// Replaces each empty glyph by one that no other is, with about as much ink as `lightness` says
/// for its index.
fn fill_in(glyphs: &mut [String], lightness: impl Fn(usize) -> f32) {
    let mut vacancies: Vec<Vacancy> = (0..glyphs.len())
        .filter(|&index| glyphs[index].is_empty())
        .map(|index| Vacancy {
            index,
            lightness: lightness(index),
        })
        .collect();
    vacancies.sort_by(|a, b| a.lightness.total_cmp(&b.lightness));
    let (Some(darkest), Some(lightest)) = (vacancies.first(), vacancies.last()) else {
        return;
    };

    let free = free_glyphs(glyphs, vacancies.len());
    let mut first_unused = 0;
    for (rank, vacancy) in vacancies.iter().enumerate() {
        let level = if lightest.lightness > darkest.lightness {
            (vacancy.lightness - darkest.lightness) / (lightest.lightness - darkest.lightness)
        } else {
            vacancy.lightness
        };
        let ideal = (level * (free.len() - 1) as f32).round() as usize;
        // Each of the lighter symbols still needs a glyph after this one.
        let last_to_spare = free.len() - (vacancies.len() - rank);
        let chosen = ideal.clamp(first_unused, last_to_spare);
        glyphs[vacancy.index].clone_from(&free[chosen]);
        first_unused = chosen + 1;
    }
}

/// All of the ramp that is not `taken`, and as many glyphs beyond ASCII as it takes to have
/// `min_count`.
fn free_glyphs(taken: &[String], min_count: usize) -> Vec<String> {
    let taken: FxHashSet<&str> = taken.iter().map(String::as_str).collect();
    let is_free = |glyph: &String| !taken.contains(glyph.as_str());

    let mut free: Vec<String> = RAMP.chars().map(String::from).filter(is_free).collect();
    let missing = min_count.saturating_sub(free.len());
    let beyond_ascii = BEYOND_ASCII.into_iter().flatten().map(String::from);
    free.extend(beyond_ascii.filter(is_free).take(missing));
    free
}
