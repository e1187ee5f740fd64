//! Turning and mirroring samples for `--symmetry`, which turns their symbols too.

use crate::grid::{Orientation, Raster};
use crate::model::{Symbol, glyph};

/// Puts the samples of one pool in one orientation.
pub struct Turner {
    orientation: Orientation,
    /// What each symbol of the samples turns into.
    turned_symbols: Vec<u16>,
}

impl Turner {
    /// The samples use only the first `original_count` of `symbols`. A box-drawing glyph that turns
    /// into one that they lack adds a symbol.
    pub fn new(symbols: &mut Vec<Symbol>, original_count: usize, orientation: Orientation) -> Self {
        let mut turned_symbols = Vec::with_capacity(original_count);
        for index in 0..original_count {
            turned_symbols.push(turn_glyph(symbols, index, orientation) as u16);
        }
        Self {
            orientation,
            turned_symbols,
        }
    }

    pub fn turn(&self, cells: &Raster<u16>) -> Raster<u16> {
        let cells = cells.oriented(self.orientation);
        cells.map(|symbol| self.turned_symbols[usize::from(symbol)])
    }
}

/// The index of the symbol that the one at `index` turns into, which is added if it is new.
fn turn_glyph(symbols: &mut Vec<Symbol>, index: usize, orientation: Orientation) -> usize {
    let symbol = &symbols[index];
    let glyph = glyph::oriented(&symbol.glyph, orientation);
    if glyph == symbol.glyph {
        return index;
    }
    if let Some(known) = symbols.iter().position(|other| other.glyph == glyph) {
        return known;
    }
    let turned = Symbol {
        color: symbol.color,
        own_color: symbol.own_color,
        background: symbol.background,
        ..Symbol::of_glyph(&glyph)
    };
    symbols.push(turned);
    symbols.len() - 1
}
