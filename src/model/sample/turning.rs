//! Rotates and mirrors samples for `--symmetry`. Their tiles and box-drawing glyphs are rotated and
//! mirrored with them.

use rustc_hash::FxHashMap;

use super::{Pool, SampleKind};
use crate::error::{Error, Result};
use crate::grid::{Orientation, Raster};
use crate::model::{SymbolDraft, glyph};

/// Rotates and mirrors the samples of one pool into one particular orientation.
pub struct Turner {
    orientation: Orientation,
    /// The index of the symbol that each original symbol becomes in this orientation.
    turned_symbols: Vec<u16>,
}

impl Turner {
    /// Works out what each symbol becomes in `orientation`. The samples use only the first
    /// `original_count` symbols of `pool`. If a rotated tile or box-drawing glyph is not in the
    /// pool yet, it is added as a new symbol.
    pub fn new(pool: &mut Pool, original_count: usize, orientation: Orientation) -> Result<Self> {
        let turned_symbols = if pool.kind == SampleKind::Mockup {
            turn_tiles(pool, original_count, orientation)?
        } else {
            turn_glyphs(pool, original_count, orientation)?
        };
        Ok(Self {
            orientation,
            turned_symbols,
        })
    }

    pub fn turn(&self, cells: &Raster<u16>) -> Raster<u16> {
        let cells = cells.oriented(self.orientation);
        cells.map(|symbol| self.turned_symbols[usize::from(symbol)])
    }
}

/// Returns the symbol that each of the first `count` glyphs of `pool` becomes in `orientation`.
/// Missing glyphs are added to the pool.
fn turn_glyphs(pool: &mut Pool, count: usize, orientation: Orientation) -> Result<Vec<u16>> {
    // Only REXPaint treats one glyph in two colours as two symbols. In other samples, colours only
    // affect drawing.
    let colors_count = pool.kind == SampleKind::RexPaint;
    let key = |glyph: &str, symbol: &SymbolDraft| {
        let colors = colors_count.then_some([Some(symbol.color.value()), symbol.background]);
        (glyph.to_owned(), colors)
    };
    let mut indices = FxHashMap::default();
    for (index, symbol) in (0..).zip(&pool.symbols) {
        indices.insert(
            key(symbol.glyph.as_deref().unwrap_or_default(), symbol),
            index,
        );
    }

    let mut turned_symbols = Vec::new();
    for index in 0..count {
        let symbol = &pool.symbols[index];
        let own_glyph = symbol.glyph.as_deref().unwrap_or_default();
        let glyph = glyph::oriented(own_glyph, orientation);
        if glyph == own_glyph {
            turned_symbols.push(index as u16);
        } else if let Some(&known) = indices.get(&key(&glyph, symbol)) {
            turned_symbols.push(known);
        } else {
            let turned = SymbolDraft {
                color: symbol.color,
                background: symbol.background,
                tags: symbol.tags.clone(),
                ..SymbolDraft::of_glyph(&glyph)
            };
            turned_symbols.push(pool.push(turned)?);
        }
    }
    pool.make_names_unique();
    Ok(turned_symbols)
}

/// Returns the symbol that each of the first `count` tiles of `pool` becomes in `orientation`. A
/// missing tile is added to the pool with its orientation number after its name, as in a tileset.
fn turn_tiles(pool: &mut Pool, count: usize, orientation: Orientation) -> Result<Vec<u16>> {
    let mut indices = FxHashMap::default();
    for (index, symbol) in (0..).zip(&pool.symbols) {
        indices.insert(symbol.art().cloned(), index);
    }

    let number = pool.topology.orientation_number(orientation);
    let mut turned_symbols = Vec::new();
    for index in 0..count {
        let mut turned = pool.symbols[index].clone();
        turned.name = format!("{} {number}", turned.family);
        turned.orientation = orientation;
        turned.artwork = turned.artwork.oriented(orientation);
        if turned.art_size() != pool.symbols[index].art_size() {
            let error = Error::new("--symmetry cannot turn tiles that are not square");
            return Err(error.hint("--symmetry 2 only mirrors them"));
        }

        if let Some(&known) = indices.get(&turned.art().cloned()) {
            turned_symbols.push(known);
        } else {
            turned_symbols.push(pool.push(turned)?);
        }
    }
    Ok(turned_symbols)
}
