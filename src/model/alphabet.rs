//! Chooses the character (glyph) that stands for each symbol when a map is written as text.

use std::array;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::{Model, SymbolDraft, glyph};
use crate::error::{Error, Result};
use crate::grid::{Square, Topology};
use crate::sorting;

/// The printable ASCII characters, ordered from the one with the least ink to the one with the
/// most. `?` is missing because it marks undecided cells.
const RAMP: &str = concat!(
    " .`',-:_;~\"^!|/\\<>()+=[]{}*ilrcvxztjfsnu1oae7yLJTYCIFkhdbpq23V4Z5SX9E6PwUAGmgOKD0HRQ8NB",
    "$&WM%@#",
);

/// The characters to use as glyphs once ASCII has run out. Narrow letters and Braille come first,
/// and double-width ideographs and syllables come last.
const BEYOND_ASCII: [RangeInclusive<char>; 6] = [
    '\u{100}'..='\u{24f}',
    '\u{410}'..='\u{44f}',
    '\u{2801}'..='\u{28ff}',
    '\u{1401}'..='\u{166c}',
    '\u{4e00}'..='\u{9fa5}',
    '\u{ac00}'..='\u{d7a3}',
];

impl Model {
    /// Returns an ASCII glyph for each symbol. Box-drawing glyphs become `-`, `|` and `+`, and all
    /// other glyphs stay distinct from each other.
    pub fn ascii_glyphs(&self) -> Result<Vec<String>> {
        let mut glyphs: Vec<String> = self
            .symbols
            .iter()
            .map(|symbol| ascii_form(symbol.glyph()).unwrap_or_default().to_owned())
            .collect();

        // A space must never replace a visible glyph, so list it as already taken.
        glyphs.push(" ".to_owned());
        fill_in(&mut glyphs, &|index| {
            glyph::ink(self.symbols[index].glyph())
        });
        glyphs.pop();

        if !glyphs.iter().all(|glyph| glyph.is_ascii()) {
            let message = format!("ASCII has too few glyphs for {} symbols", glyphs.len());
            let hint = "write CSV or JSON, or reduce an image's colours with --quantize 64";
            return Err(Error::new(message).hint(hint));
        }
        Ok(glyphs)
    }
}

/// Returns `glyph` unchanged if it is ASCII. A box-drawing glyph gives its usual ASCII replacement,
/// such as `+` for `┼`, and any other glyph gives `None`.
fn ascii_form(glyph: &str) -> Option<&str> {
    if glyph.is_ascii() {
        Some(glyph)
    } else {
        glyph::ascii_box(glyph)
    }
}

/// Returns a glyph for each symbol, which is its own if it has one. A tile with lines through it,
/// such as a road, gets the matching box-drawing glyph if that glyph is still unused. Any other
/// symbol gets a glyph whose amount of ink matches the symbol's brightness.
pub(super) fn choose_glyphs(symbols: &[SymbolDraft], topology: &dyn Topology) -> Vec<String> {
    let own_glyph = |symbol: &SymbolDraft| symbol.glyph.clone().unwrap_or_default();
    let mut glyphs: Vec<String> = symbols.iter().map(own_glyph).collect();
    let mut taken: FxHashSet<String> = glyphs.iter().cloned().collect();
    for (index, symbol) in symbols.iter().enumerate() {
        if symbol.glyph.is_none() && topology.stagger().is_none() && has_blank_edge(symbol) {
            glyphs[index] = free_box_glyph(symbol, &taken).unwrap_or_default();
            taken.insert(glyphs[index].clone());
        }
    }
    fill_in(&mut glyphs, &|index| {
        symbols[index].color.value().brightness()
    });
    replace_misleading(&mut glyphs, symbols);
    glyphs
}

/// Replaces each chosen glyph that an option or a template could mean as the name of another symbol.
/// Where symbols are numbered, that is every digit, even one that no symbol has.
fn replace_misleading(glyphs: &mut [String], symbols: &[SymbolDraft]) {
    let mut names: FxHashSet<String> = FxHashSet::default();
    let is_numbered = |it: &SymbolDraft| it.family.parse::<i64>().is_ok() || !it.stack().is_empty();
    if symbols.iter().any(is_numbered) {
        names.extend(('0'..='9').map(String::from));
    }
    for symbol in symbols {
        let own_names = [&symbol.family]
            .into_iter()
            .chain(&symbol.tags)
            .chain(symbol.edges.values());
        names.extend(own_names.filter(|name| name.chars().count() == 1).cloned());
    }

    let mut taken = names.clone();
    taken.extend(glyphs.iter().cloned());
    let mut beyond_ascii = BEYOND_ASCII.into_iter().flatten();
    for (glyph, symbol) in glyphs.iter_mut().zip(symbols) {
        if symbol.glyph.is_some() || *glyph == symbol.name || !names.contains(glyph) {
            continue;
        }
        let is_free = |other: &char| !taken.contains(&other.to_string());
        let ink = RAMP.find(glyph.as_str()).unwrap_or(0);
        let free = RAMP.char_indices().filter(|(_, other)| is_free(other));
        let nearest = free
            .min_by_key(|(index, _)| index.abs_diff(ink))
            .map(|it| it.1);
        if let Some(other) = nearest.or_else(|| beyond_ascii.find(is_free)) {
            *glyph = other.to_string();
            taken.insert(glyph.clone());
        }
    }
}

/// Returns whether the up, right, down or left side of `symbol` has no edge label. The sides above
/// and below are ignored, because a glyph cannot show them.
fn has_blank_edge(symbol: &SymbolDraft) -> bool {
    let mut sides = Square.sides().iter();
    sides.any(|&side| symbol.edge(side).is_empty())
}

/// Returns a box-drawing glyph with a line to each labelled edge of `symbol`. It tries light, heavy
/// and double lines in turn, and picks the first glyph that is not in `taken`.
fn free_box_glyph(symbol: &SymbolDraft, taken: &FxHashSet<String>) -> Option<String> {
    let has_arm = array::from_fn(|index| !symbol.edge(Square.sides()[index]).is_empty());
    glyph::STROKES
        .into_iter()
        .map(|stroke| has_arm.map(|has_arm| if has_arm { stroke } else { 0 }))
        .filter_map(glyph::with_arms)
        .find(|glyph| !taken.contains(glyph))
}

/// A symbol that has no glyph yet, with the lightness that its glyph should suggest.
struct Vacancy {
    index: usize,
    lightness: f32,
}

/// Replaces each empty string in `glyphs` with an unused glyph. The higher `lightness` is for that
/// index, the more ink the chosen glyph has.
fn fill_in(glyphs: &mut [String], lightness: &dyn Fn(usize) -> f32) {
    let mut vacancies: Vec<Vacancy> = (0..glyphs.len())
        .filter(|&index| glyphs[index].is_empty())
        .map(|index| Vacancy {
            index,
            lightness: lightness(index),
        })
        .collect();
    sorting::sort_by(&mut vacancies, |a, b| a.lightness.total_cmp(&b.lightness));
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
        // Leave enough free glyphs after the chosen glyph for the lighter symbols that are still
        // waiting.
        let last_to_spare = free.len() - (vacancies.len() - rank);
        let chosen = ideal.clamp(first_unused, last_to_spare);
        glyphs[vacancy.index].clone_from(&free[chosen]);
        first_unused = chosen + 1;
    }
}

/// Returns the characters of `RAMP` that are not in `taken`. If there are fewer than `min_count`,
/// non-ASCII characters make up the difference.
fn free_glyphs(taken: &[String], min_count: usize) -> Vec<String> {
    let taken: FxHashSet<&str> = taken.iter().map(String::as_str).collect();
    let is_free = |glyph: &String| !taken.contains(glyph.as_str());

    let mut free: Vec<String> = RAMP.chars().map(String::from).filter(is_free).collect();
    let missing = min_count.saturating_sub(free.len());
    let beyond_ascii = BEYOND_ASCII.into_iter().flatten().map(String::from);
    free.extend(beyond_ascii.filter(is_free).take(missing));
    free
}
