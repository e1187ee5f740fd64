//! Finds the mirror image of each symbol, such as `┐` for `┌`.

use rustc_hash::FxHashMap;

use super::{Color, Model, SymbolDraft, SymbolKind};
use crate::grid::{BySide, Orientation, Point, Raster, Side, Size};

/// The properties by which a symbol is matched with its mirror image: how it is drawn and where it
/// fits, but not its name.
#[derive(PartialEq, Eq, Hash)]
struct Look<'a> {
    glyph: Option<&'a str>,
    color: Option<Color>,
    background: Option<Color>,
    art: Option<&'a Raster<Color>>,
    shape: Shape<'a>,
}

#[derive(PartialEq, Eq, Hash)]
struct Shape<'a> {
    edges: &'a BySide<String>,
    /// The size of the large tile that the symbol is a piece of, and the piece's position in that
    /// tile.
    piece: Option<(Size, Point)>,
}

impl<'a> Look<'a> {
    fn of(symbol: &'a SymbolDraft) -> Self {
        Self {
            glyph: symbol.glyph.as_deref(),
            // Ignore the colours of a symbol with edge labels, because a glyph and its mirror image
            // need not have the same colours.
            color: symbol.color.given().filter(|_| symbol.edges.is_empty()),
            background: symbol.background.filter(|_| symbol.edges.is_empty()),
            art: symbol.art(),
            shape: Shape::of(symbol),
        }
    }
}

impl<'a> Shape<'a> {
    fn of(symbol: &'a SymbolDraft) -> Self {
        Self {
            edges: &symbol.edges,
            piece: symbol
                .piece()
                .map(|piece| (piece.whole_size, piece.position)),
        }
    }
}

impl Model {
    /// Returns the symbol that each symbol becomes when the map is flipped along `axis`, which is x
    /// or y.
    ///
    /// The first choice is a symbol that looks like the mirror image. In a tileset, the second
    /// choice is an orientation of the same tile that fits where the mirror image would. The result
    /// is symmetric: if A becomes B, then B becomes A.
    pub fn mirror_images(&self, axis: usize) -> Vec<Option<u16>> {
        let orientation = Orientation {
            turns: if axis == 0 {
                0
            } else {
                self.topology.turn_count() / 2
            },
            mirrored: true,
        };
        let symbols: Vec<&SymbolDraft> = self.symbols.iter().map(|it| &it.draft).collect();
        let mirrored: Vec<SymbolDraft> = symbols
            .iter()
            .map(|it| self.mirrored(it, axis, orientation))
            .collect();
        let mut by_look: FxHashMap<Look<'_>, Vec<usize>> = FxHashMap::default();
        let mut by_family: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, symbol) in symbols.iter().enumerate() {
            by_look.entry(Look::of(symbol)).or_default().push(index);
            by_family.entry(&symbol.family).or_default().push(index);
        }

        let mut images = vec![None; self.symbols.len()];
        for (index, wanted) in mirrored.iter().enumerate() {
            if images[index].is_some() {
                continue;
            }
            let is_free = |other: &usize| images[*other].is_none();
            let fits = |other: usize| self.fits_as_mirrored(index, other, orientation);
            let alike = by_look
                .get(&Look::of(wanted))
                .into_iter()
                .flatten()
                .copied();
            let is_stranger = |other: usize| symbols[other].family != wanted.family;
            let by_looks = alike
                .filter(is_free)
                .min_by_key(|&other| (is_stranger(other), !fits(other), other != index));
            let kin = by_family[wanted.family.as_str()].iter().copied();
            let by_fit = || {
                kin.filter(is_free)
                    .filter(|&other| {
                        self.is_tileset() && Shape::of(symbols[other]) == Shape::of(wanted)
                    })
                    .filter(|&other| !wanted.edges.is_empty() || fits(other))
                    .min_by_key(|&other| (difference(symbols[other], wanted), other != index))
            };
            if let Some(image) = by_looks.or_else(by_fit) {
                images[index] = Some(image as u16);
                images[image] = Some(index as u16);
            }
        }
        images
    }

    fn mirrored(&self, symbol: &SymbolDraft, axis: usize, orientation: Orientation) -> SymbolDraft {
        let mut mirrored = symbol.oriented(self.topology, orientation);
        if let SymbolKind::Piece(piece) = &mut mirrored.kind {
            piece.position[axis] = piece.whole_size.axes()[axis] - 1 - piece.position[axis];
        }
        mirrored
    }

    /// Returns whether `other` could be the mirror image of `tile`, judging by the adjacency rules:
    /// each side of `tile` must allow as many neighbours as the mirrored side of `other`. This test
    /// also works for tiles without edge labels.
    fn fits_as_mirrored(&self, tile: usize, other: usize, orientation: Orientation) -> bool {
        if !self.is_tileset() {
            return true;
        }
        let neighbour_count = |tile: usize, side: Side| {
            self.rules.relations[side.index()]
                .allowed(tile)
                .members()
                .count()
        };
        self.sides().iter().all(|&side| {
            neighbour_count(tile, side)
                == neighbour_count(other, self.topology.orient_side(side, orientation))
        })
    }
}

/// Returns a score for how different two symbols look, from their glyphs and pixels. It is 0 if
/// they look the same.
fn difference(first: &SymbolDraft, second: &SymbolDraft) -> u64 {
    let mut difference = u64::from(first.glyph.is_some() && first.glyph != second.glyph);
    if let (Some(first), Some(second)) = (first.art(), second.art()) {
        let pairs = first.values.iter().zip(&second.values);
        difference += pairs.map(|(a, &b)| u64::from(a.distance(b))).sum::<u64>();
    }
    difference
}
