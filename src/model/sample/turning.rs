//! Turning and mirroring samples for `--symmetry`, which turns their symbols too.

use rustc_hash::FxHashMap;

use super::{Pool, SampleKind};
use crate::error::{Error, Result};
use crate::grid::{Orientation, Raster};
use crate::model::{Symbol, glyph};

/// Puts the samples of one pool in one orientation.
pub struct Turner {
    orientation: Orientation,
    /// What each symbol of the samples turns into.
    turned_symbols: Vec<u16>,
}

impl Turner {
    /// The samples use only the first `original_count` of the pool's symbols. A tile or a
    /// box-drawing glyph that turns into one that they lack adds a symbol.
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

/// What each of the first `count` glyphs turns into.
fn turn_glyphs(pool: &mut Pool, count: usize, orientation: Orientation) -> Result<Vec<u16>> {
    // Elsewhere a glyph's colours are only how it is drawn.
    let colors_count = pool.kind == SampleKind::RexPaint;
    let key = |glyph: &str, symbol: &Symbol| {
        let colors = colors_count.then_some([Some(symbol.color), symbol.background]);
        (glyph.to_owned(), colors)
    };
    let mut indices = FxHashMap::default();
    for (index, symbol) in (0..).zip(&pool.symbols) {
        indices.insert(key(&symbol.glyph, symbol), index);
    }

    let mut turned_symbols = Vec::new();
    for index in 0..count {
        let symbol = &pool.symbols[index];
        let glyph = glyph::oriented(&symbol.glyph, orientation);
        if glyph == symbol.glyph {
            turned_symbols.push(index as u16);
        } else if let Some(&known) = indices.get(&key(&glyph, symbol)) {
            turned_symbols.push(known);
        } else {
            let turned = Symbol {
                color: symbol.color,
                own_color: symbol.own_color,
                background: symbol.background,
                tags: symbol.tags.clone(),
                ..Symbol::of_glyph(&glyph)
            };
            turned_symbols.push(pool.push(turned)?);
        }
    }
    pool.make_names_unique();
    Ok(turned_symbols)
}

/// What each of the first `count` tiles turns into. A new tile is named as a tileset's would be.
fn turn_tiles(pool: &mut Pool, count: usize, orientation: Orientation) -> Result<Vec<u16>> {
    let mut indices = FxHashMap::default();
    for (index, symbol) in (0..).zip(&pool.symbols) {
        indices.insert(symbol.art.clone(), index);
    }

    let number = pool.topology.orientation_number(orientation);
    let mut turned_symbols = Vec::new();
    for index in 0..count {
        let mut turned = pool.symbols[index].clone();
        turned.name = format!("{} {number}", turned.family);
        turned.orientation = orientation;
        turned.art = turned.art.map(|art| art.oriented(orientation));
        if turned.art_size() != pool.symbols[index].art_size() {
            let error = Error::new("--symmetry cannot turn tiles that are not square");
            return Err(error.hint("--symmetry 2 only mirrors them"));
        }

        if let Some(&known) = indices.get(&turned.art) {
            turned_symbols.push(known);
        } else {
            turned_symbols.push(pool.push(turned)?);
        }
    }
    Ok(turned_symbols)
}
