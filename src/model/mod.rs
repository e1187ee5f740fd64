//! Samples and tilesets become the solver's rules, plus how each pattern looks. Nothing here opens a file.

mod cell;
mod color;
pub mod glyph;
pub mod lint;
mod overlap;
pub mod quantize;
mod sample;
mod symbol;
mod tiles;

pub use cell::Cell;
pub use color::Color;
pub use sample::{Legend, Sample};
pub use symbol::Symbol;
pub use tiles::{Edge, Names, Tile, Tileset};

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::grid::{Raster, Side, Size, Square, Topology};
use crate::settings::glyph_named;
use crate::solve::Rules;

/// How a model's symbols are drawn in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// One pixel or voxel each.
    Colors,
    Glyphs,
    /// An image or a block of voxels each.
    Art,
}

/// The patterns that may lie where the map ends on one side.
#[derive(Debug)]
pub struct Boundary {
    pub side: Side,
    pub patterns: Arc<[u64]>,
}

#[derive(Debug)]
pub struct Model {
    pub symbols: Vec<Symbol>,
    pub medium: Medium,
    pub topology: &'static dyn Topology,
    /// One cell for a tileset, whose patterns are its symbols.
    pub pattern_size: Size,
    /// For each pattern, the symbol in each of its slots. A sample's patterns run from the commonest down.
    contents: Vec<u16>,
    pub rules: Arc<Rules>,
    /// The open edges of the map along which not every pattern may lie.
    pub boundaries: Vec<Boundary>,
    /// What the patterns were cut from.
    pub sample: Option<Raster<u16>>,
    /// In how many orientations the sample was read.
    pub symmetry: usize,
}

impl Model {
    /// The symbol in each slot of `pattern`.
    #[inline]
    pub fn pattern(&self, pattern: usize) -> &[u16] {
        &self.contents[pattern * self.pattern_size.count()..][..self.pattern_size.count()]
    }

    pub fn sides(&self) -> &'static [Side] {
        self.topology.sides()
    }

    pub fn is_3d(&self) -> bool {
        self.topology.is_3d()
    }

    /// The pixels or voxels that one symbol takes in a picture.
    pub fn block_size(&self) -> Size {
        match self.medium {
            Medium::Colors => Size::ONE,
            Medium::Glyphs => glyph::box_size(self.columns()),
            Medium::Art => self
                .symbols
                .iter()
                .find_map(|symbol| Some(symbol.art.as_ref()?.size))
                .unwrap_or(Size::ONE),
        }
    }

    /// The terminal columns that the widest glyph takes.
    pub fn columns(&self) -> usize {
        self.symbols
            .iter()
            .map(|symbol| glyph::columns(&symbol.glyph))
            .max()
            .unwrap_or(1)
    }

    pub fn default_size(&self) -> Size {
        match (self.is_3d(), self.medium) {
            (true, Medium::Art) => Size {
                width: 12,
                height: 12,
                depth: 8,
            },
            (true, _) => Size {
                width: 32,
                height: 32,
                depth: 16,
            },
            (false, Medium::Colors) => Size::flat(48, 48),
            (false, Medium::Glyphs) => Size::flat(80, 24),
            (false, Medium::Art) => Size::flat(24, 24),
        }
    }

    /// For each symbol, whether `text` means it. `text` is tried as a glyph from the input, a colour, a name or tag,
    /// an edge label and a glyph chosen for text output, in that order.
    pub fn select(&self, text: &str) -> Result<Vec<bool>> {
        let (glyph, color) = (glyph_named(text), Color::parse(text));
        let label = self.edge_label(text).unwrap_or_default();
        let readings: [&dyn Fn(&Symbol) -> bool; 5] = [
            &|symbol| symbol.own_glyph && symbol.glyph == glyph,
            &|symbol| symbol.own_color && Some(symbol.color) == color,
            &|symbol| {
                symbol.name == text
                    || symbol.family == text
                    || symbol.tags.iter().any(|tag| tag == text)
            },
            &|symbol| {
                self.sides()
                    .iter()
                    .any(|&side| symbol.has_edge(side, label))
            },
            &|symbol| symbol.glyph == glyph,
        ];
        let reading = readings
            .into_iter()
            .find(|reading| self.symbols.iter().any(reading));
        let Some(reading) = reading else {
            let names = self
                .symbols
                .iter()
                .flat_map(|symbol| std::iter::once(&symbol.family).chain(&symbol.tags));
            return Err(Error::unknown(
                "symbol",
                text,
                names.map(String::as_str).chain(self.edge_labels()),
            ));
        };
        Ok(self.symbols.iter().map(reading).collect())
    }

    /// The edge label that `text` is, with or without `edge:` in front, which tells it from a tile of the same name.
    pub fn edge_label<'a>(&self, text: &'a str) -> Option<&'a str> {
        [Some(text), text.strip_prefix("edge:")]
            .into_iter()
            .flatten()
            .find(|&text| self.edge_labels().any(|label| label == text))
    }

    /// Every edge label, some of them more than once.
    pub fn edge_labels(&self) -> impl Iterator<Item = &str> {
        let edges = self.symbols.iter().flat_map(|symbol| symbol.edges.values());
        edges
            .flat_map(|edge| edge.split('/').chain([edge.as_str()]))
            .filter(|label| !label.is_empty())
    }

    /// The patterns that have, in `slot`, a symbol whose index passes `test`.
    pub fn having(&self, slot: usize, test: impl Fn(usize) -> bool) -> Arc<[u64]> {
        self.rules
            .patterns_where(|pattern| test(self.pattern(pattern)[slot] as usize))
            .into()
    }

    /// A 7-bit glyph for each symbol. Box-drawing glyphs become `-`, `|` and `+`; all others stay distinct.
    pub fn ascii_glyphs(&self) -> Result<Vec<String>> {
        let plain = |symbol: &Symbol| match symbol.glyph.is_ascii() {
            true => symbol.glyph.clone(),
            false => glyph::ascii_box(&symbol.glyph)
                .unwrap_or_default()
                .to_owned(),
        };
        let mut glyphs: Vec<String> = self.symbols.iter().map(plain).collect();
        // The blank is never a fair stand-in for a glyph that has ink.
        glyphs.push(" ".to_owned());
        symbol::assign_glyphs(&mut glyphs, |at| glyph::ink(&self.symbols[at].glyph));
        glyphs.pop();
        if glyphs.iter().all(|glyph| glyph.is_ascii()) {
            return Ok(glyphs);
        }
        Err(Error::new(format!(
            "ASCII has too few glyphs for {} symbols",
            glyphs.len()
        ))
        .hint("write CSV or JSON, or reduce an image's colours with --quantize 64"))
    }
}

/// Gives a glyph to each symbol that lacks one: a box-drawing one to a tile with lines through it, if that is
/// free, and otherwise one whose ink suits its brightness.
fn complete_glyphs(symbols: &mut [Symbol]) {
    let mut glyphs: Vec<String> = symbols.iter().map(|symbol| symbol.glyph.clone()).collect();
    for (at, symbol) in symbols
        .iter()
        .enumerate()
        .filter(|(_, symbol)| !symbol.own_glyph)
    {
        let arms = |stroke: u8| {
            std::array::from_fn(|side| {
                if symbol.edge(Square.sides()[side]).is_empty() {
                    0
                } else {
                    stroke
                }
            })
        };
        if Square
            .sides()
            .iter()
            .any(|&side| symbol.edge(side).is_empty())
        {
            let free = (1..=3)
                .filter_map(|stroke| glyph::with_arms(arms(stroke)))
                .find(|glyph| !glyphs.contains(glyph));
            glyphs[at] = free.unwrap_or_default();
        }
    }
    symbol::assign_glyphs(&mut glyphs, |at| symbols[at].color.brightness());
    symbols
        .iter_mut()
        .zip(glyphs)
        .for_each(|(symbol, glyph)| symbol.glyph = glyph);
}
