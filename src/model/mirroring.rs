//! Finds the mirror image of each symbol, such as `┐` for `┌`.

use rustc_hash::FxHashMap;

use super::{Color, Model, SymbolDraft, SymbolKind};
use crate::grid::{Orientation, Raster, Side, Size};

/// The properties by which a cell of a tile is matched with its mirror image: how it is drawn and
/// where it fits, but not its name.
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
    /// The labels of the sides that face other tiles.
    edges: Vec<(Side, &'a str)>,
    whole_size: Size,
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
        let outer_edges = symbol.edges.iter().filter(|it| !symbol.is_inner(it.0));
        Self {
            edges: outer_edges.map(|(side, it)| (side, it.as_str())).collect(),
            whole_size: symbol.whole_size(),
        }
    }
}

/// One tile in one orientation. Mirror images are matched between whole tiles, because pieces that
/// were matched one by one could come from different tiles, which never fit together.
struct Whole<'a> {
    first_id: usize,
    /// The tile's cells, row by row. Only a large tile has more than one.
    pieces: Vec<&'a SymbolDraft>,
}

impl Whole<'_> {
    fn family(&self) -> &str {
        &self.pieces[0].family
    }

    /// Returns the index of the piece that lies opposite the piece at `index`, along `axis`.
    fn opposite(&self, index: usize, axis: usize) -> usize {
        let size = self.pieces[0].whole_size();
        let mut position = size.point(index);
        position[axis] = size.axes()[axis] - 1 - position[axis];
        size.index(position)
    }

    /// Returns the pieces of the tile's mirror image, row by row.
    fn flipped(&self, model: &Model, axis: usize, orientation: Orientation) -> Vec<SymbolDraft> {
        let flipped_piece = |index: usize| {
            let original = self.pieces[self.opposite(index, axis)];
            let mut flipped = original.oriented(model.topology, orientation);
            if let SymbolKind::Piece(piece) = &mut flipped.kind {
                piece.position = piece.whole_size.point(index);
            }
            flipped
        };
        (0..self.pieces.len()).map(flipped_piece).collect()
    }

    fn has_shape_of(&self, wanted: &[SymbolDraft]) -> bool {
        let shapes = self.pieces.iter().map(|piece| Shape::of(piece));
        shapes.eq(wanted.iter().map(Shape::of))
    }

    fn difference_from(&self, wanted: &[SymbolDraft]) -> u64 {
        let pairs = self.pieces.iter().zip(wanted);
        pairs.map(|(own, wanted)| difference(own, wanted)).sum()
    }
}

impl Model {
    /// Returns the symbol that each symbol becomes when the map is flipped along `axis`, which is x
    /// or y. If A becomes B, then B becomes A.
    pub fn mirror_images(&self, axis: usize) -> Vec<Option<u16>> {
        let mut wholes = Vec::new();
        for symbols in self.wholes() {
            wholes.push(Whole {
                first_id: symbols[0].id().into(),
                pieces: symbols.iter().map(|symbol| &symbol.draft).collect(),
            });
        }

        let mut images = Vec::new();
        for (whole, partner) in wholes.iter().zip(self.partners(&wholes, axis)) {
            for index in 0..whole.pieces.len() {
                let id = |partner: usize| wholes[partner].first_id + whole.opposite(index, axis);
                images.push(partner.map(|it| id(it) as u16));
            }
        }
        images
    }

    /// Returns the index of the mirror image of each of `wholes`.
    ///
    /// The first choice is a tile that looks like the mirror image. In a tileset, the second choice
    /// is an orientation of the same tile that fits where the mirror image would.
    fn partners(&self, wholes: &[Whole<'_>], axis: usize) -> Vec<Option<usize>> {
        let half_turn = self.topology.turn_count() / 2;
        let orientation = Orientation {
            turns: if axis == 0 { 0 } else { half_turn },
            mirrored: true,
        };
        let flip = |whole: &Whole<'_>| whole.flipped(self, axis, orientation);
        let flipped: Vec<Vec<SymbolDraft>> = wholes.iter().map(flip).collect();
        let mut by_look: FxHashMap<Vec<Look<'_>>, Vec<usize>> = FxHashMap::default();
        let mut by_family: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, whole) in wholes.iter().enumerate() {
            let looks = whole.pieces.iter().map(|piece| Look::of(piece)).collect();
            by_look.entry(looks).or_default().push(index);
            by_family.entry(whole.family()).or_default().push(index);
        }

        // Where any tile has labels, a tile without them has blank ones, which say where it fits.
        let has_labels = self.edge_labels().next().is_some();
        let mut partners = vec![None; wholes.len()];
        for (index, (whole, wanted)) in wholes.iter().zip(&flipped).enumerate() {
            if partners[index].is_some() {
                continue;
            }
            let is_free = |other: &usize| partners[*other].is_none();
            let fits = |other: usize| {
                (0..wanted.len()).all(|piece| {
                    let image = wholes[other].first_id + whole.opposite(piece, axis);
                    self.fits_as_mirrored(whole.first_id + piece, image, orientation)
                })
            };
            let looks: Vec<Look<'_>> = wanted.iter().map(Look::of).collect();
            let alike = by_look.get(&looks).into_iter().flatten().copied();
            let is_stranger = |other: usize| wholes[other].family() != whole.family();
            let by_looks = alike
                .filter(is_free)
                .min_by_key(|&other| (is_stranger(other), !fits(other), other != index));

            let kin = by_family[whole.family()].iter().copied();
            let by_fit = || {
                kin.filter(is_free)
                    .filter(|&other| self.is_tileset() && wholes[other].has_shape_of(wanted))
                    .filter(|&other| has_labels || fits(other))
                    .min_by_key(|&other| (wholes[other].difference_from(wanted), other != index))
            };
            if let Some(partner) = by_looks.or_else(by_fit) {
                partners[index] = Some(partner);
                partners[partner] = Some(index);
            }
        }
        partners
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
