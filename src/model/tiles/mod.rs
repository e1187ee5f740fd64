//! Builds the tiled model, which turns a tileset into rules for which tiles may touch.

mod large;
mod near_misses;
mod pairs;
mod pixel_edge;
mod relations;
mod tile;
mod tileset;

pub use large::LargeTile;
pub use near_misses::{NearMiss, NearMisses};
pub use pairs::{Pair, Pairs};
pub use tile::{Edge, Names, Tile, check_tile_name};
pub use tileset::{Subset, Tileset};

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{
    Boundary, BoundaryKind, Color, Medium, Model, ModelKind, SymbolColor, SymbolDraft, symbol,
};
use crate::grid::{Side, Size, Topology};
use crate::solve::Rules;

impl Model {
    /// Builds the model from the tiles of `tileset` at the indices `members`, which must not be
    /// empty. Two pixel edges match if their colours differ by at most `tolerance`.
    pub fn from_tiles(tileset: &Tileset, members: &[usize], tolerance: f64) -> Self {
        let topology = tileset.topology;
        let rules = rules(tileset, members, tolerance);

        let mut symbols: Vec<SymbolDraft> = members
            .iter()
            .map(|&index| tileset.tiles[index].symbol.clone())
            .collect();
        let medium = medium(&symbols, topology);
        complete_colors(&mut symbols, topology);

        Self {
            kind: ModelKind::Tileset {
                biomes: biomes(tileset, &symbols),
            },
            boundaries: boundaries(tileset, &symbols, &rules),
            symbols: symbol::finish(symbols, tileset.tiled.as_deref(), topology),
            medium,
            topology,
            pattern_size: Size::ONE,
            contents: (0..members.len() as u16).collect(),
            rules: Arc::new(rules),
            tiled: tileset.tiled.clone(),
        }
    }
}

/// Builds the solver's weights and adjacency rules for the tiles at the indices `members`. A tile's
/// pattern number is its position in `members`.
fn rules(tileset: &Tileset, members: &[usize], tolerance: f64) -> Rules {
    let topology = tileset.topology;
    let weights = members
        .iter()
        .map(|&index| tileset.tiles[index].weight)
        .collect();
    let relations = relations::by_side(tileset, members, tolerance);
    Rules::new(weights, topology.side_offsets(), relations)
}

fn biomes(tileset: &Tileset, symbols: &[SymbolDraft]) -> Vec<Vec<usize>> {
    let tiles_of = |families: &BTreeSet<String>| {
        let tiles = 0..symbols.len();
        tiles
            .filter(|&tile| families.contains(&symbols[tile].family))
            .collect()
    };
    tileset.biomes.iter().map(tiles_of).collect()
}

fn medium(symbols: &[SymbolDraft], topology: &dyn Topology) -> Medium {
    if symbols.iter().any(|symbol| symbol.art().is_some()) {
        Medium::Art
    } else if !topology.is_3d() && symbols.iter().any(|symbol| symbol.glyph.is_some()) {
        Medium::Glyphs
    } else {
        Medium::Colors
    }
}

/// Gives a colour to each symbol that lacks one.
fn complete_colors(symbols: &mut [SymbolDraft], topology: &dyn Topology) {
    for (index, symbol) in symbols.iter_mut().enumerate() {
        if symbol.color.is_given() {
            continue;
        }
        let color = match symbol.art() {
            Some(art) => Color::mean(art.values.iter().copied()),
            None if topology.is_3d() => symbol.default_voxel_color(index),
            None => Color::INK,
        };
        symbol.color = SymbolColor::Chosen(color);
    }
}

/// Returns the limits on which tiles may lie along the map's edges and holes. Where the tileset's
/// `[outside]` gives a label for a side, only tiles with that label may face out of the map there.
/// A large tile is never cut by a hole, and is cut by the map's edge only if it has `may-cut`.
fn boundaries(tileset: &Tileset, symbols: &[SymbolDraft], rules: &Rules) -> Vec<Boundary> {
    let mut boundaries = Vec::new();
    let mut add = |kind: BoundaryKind, side: Side, may_face: &dyn Fn(&SymbolDraft) -> bool| {
        let patterns = rules.patterns_where(|pattern| may_face(&symbols[pattern]));
        boundaries.push(Boundary {
            kind,
            sides: vec![side],
            patterns: patterns.into(),
        });
    };

    for (side, label) in tileset.outside.iter() {
        add(BoundaryKind::Outside, side, &|it| {
            it.is_inner(side) || it.edge(side) == label || it.stroke_label(side) == Some(label)
        });
    }
    let may_cut = |symbol: &SymbolDraft| symbol.piece().is_some_and(|piece| piece.may_cut);
    for &side in tileset.topology.sides() {
        if symbols.iter().any(|symbol| symbol.is_inner(side)) {
            add(BoundaryKind::WholeTiles, side, &|it| {
                !it.is_inner(side) || may_cut(it)
            });
            add(BoundaryKind::WholeTilesAtHoles, side, &|it| {
                !it.is_inner(side)
            });
        }
    }
    boundaries
}
