//! What each symbol is in a mirror.

use rustc_hash::FxHashMap;

use super::{Color, Model, Symbol};
use crate::grid::{BySide, Orientation, Point, Raster, Side, Size};

/// All of a symbol that shows in a map or says where it fits, but for its name.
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
    /// The size of its tile, and its place in that.
    part: Option<(Size, Point)>,
}

impl<'a> Look<'a> {
    fn of(symbol: &'a Symbol) -> Self {
        Self {
            glyph: symbol.own_glyph.then_some(&symbol.glyph),
            // Mirrored glyphs are often coloured alike, but need not be.
            color: (symbol.own_color && symbol.edges.is_empty()).then_some(symbol.color),
            background: symbol.background.filter(|_| symbol.edges.is_empty()),
            art: symbol.art.as_ref(),
            shape: Shape::of(symbol),
        }
    }
}

impl<'a> Shape<'a> {
    fn of(symbol: &'a Symbol) -> Self {
        Self {
            edges: &symbol.edges,
            part: symbol
                .part
                .as_ref()
                .map(|part| (part.whole_size, part.position)),
        }
    }
}

impl Model {
    /// For each symbol, the one that it becomes when `axis`, which is x or y, is reversed. That is
    /// one that looks like its mirror image or, in a tileset, else the orientation of the same tile
    /// that fits as its mirror image would. Each image has its symbol as its own image.
    pub fn mirror_images(&self, axis: usize) -> Vec<Option<u16>> {
        let orientation = Orientation {
            turns: if axis == 0 {
                0
            } else {
                self.topology.turn_count() / 2
            },
            mirrored: true,
        };
        let mirrored: Vec<Symbol> = self
            .symbols
            .iter()
            .map(|it| self.mirrored(it, axis, orientation))
            .collect();
        let mut by_look: FxHashMap<Look<'_>, Vec<usize>> = FxHashMap::default();
        let mut by_family: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, symbol) in self.symbols.iter().enumerate() {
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
            let is_stranger = |other: usize| self.symbols[other].family != wanted.family;
            let by_looks = alike
                .filter(is_free)
                .min_by_key(|&other| (is_stranger(other), !fits(other), other != index));
            let kin = by_family[wanted.family.as_str()].iter().copied();
            let by_fit = || {
                kin.filter(is_free)
                    .filter(|&other| {
                        self.is_tileset() && Shape::of(&self.symbols[other]) == Shape::of(wanted)
                    })
                    .filter(|&other| !wanted.edges.is_empty() || fits(other))
                    .min_by_key(|&other| (difference(&self.symbols[other], wanted), other != index))
            };
            if let Some(image) = by_looks.or_else(by_fit) {
                images[index] = Some(image as u16);
                images[image] = Some(index as u16);
            }
        }
        images
    }

    fn mirrored(&self, symbol: &Symbol, axis: usize, orientation: Orientation) -> Symbol {
        let mut mirrored = symbol.oriented(self.topology, orientation);
        if let Some(part) = &mut mirrored.part {
            part.position[axis] = part.whole_size.axes()[axis] - 1 - part.position[axis];
        }
        mirrored
    }

    /// Whether each side of the tile `other` takes as many neighbours as the side of `tile` that a
    /// mirror would put there. That tells how tiles fit even where no labels do.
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

/// How unlike two symbols look.
fn difference(first: &Symbol, second: &Symbol) -> u64 {
    let mut difference = u64::from(first.own_glyph && first.glyph != second.glyph);
    if let (Some(first), Some(second)) = (&first.art, &second.art) {
        let pairs = first.values.iter().zip(&second.values);
        difference += pairs.map(|(a, &b)| u64::from(a.distance(b))).sum::<u64>();
    }
    difference
}
