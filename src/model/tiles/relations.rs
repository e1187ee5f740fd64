//! Works out which tiles may lie next to each other on each side.
//!
//! Each condition on a neighbour is a bit set of patterns, and a tile allows the intersection of
//! those sets. This avoids comparing tiles pair by pair. Only `--tolerance` needs pairwise
//! comparisons, and those are between the distinct pixel edges.

use rustc_hash::FxHashMap;

use super::pixel_edge::PixelEdge;
use super::tile::Profile;
use super::{Names, Pairs, Tile, Tileset};
use crate::grid::Side;
use crate::model::glyph;
use crate::solve::{Relation, SparseSet, bits};

/// Returns the adjacency relation for each side, among the tiles at the indices `members`. A tile's
/// pattern number is its position in `members`.
pub fn by_side(tileset: &Tileset, members: &[usize], tolerance: f64) -> Vec<Relation> {
    let members = Members::new(tileset, members);
    let sides = tileset.topology.sides().iter();
    sides
        .map(|&side| members.relation(side, tolerance))
        .collect()
}

/// The tiles that go into the model, which are the whole tileset or its `--subset`, with tables for
/// looking them up.
struct Members<'a> {
    /// The tile for each pattern number.
    tiles: Vec<&'a Tile>,
    /// The index in the tileset of each pattern's tile.
    indices: &'a [usize],
    /// The pattern number of each tile of the tileset, or `None` if the tile is not in use.
    patterns: Vec<Option<usize>>,
    /// A map from a tile's name to the pattern numbers of all its orientations.
    families: FxHashMap<&'a str, Vec<usize>>,
    pairs: Option<&'a Pairs>,
    /// The number of `u64` words in a bit set of patterns.
    words: usize,
}

impl<'a> Members<'a> {
    fn new(tileset: &'a Tileset, indices: &'a [usize]) -> Self {
        let mut tiles = Vec::new();
        let mut patterns = vec![None; tileset.tiles.len()];
        let mut families: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (pattern, &index) in indices.iter().enumerate() {
            let tile = &tileset.tiles[index];
            tiles.push(tile);
            patterns[index] = Some(pattern);
            let family = families.entry(&tile.symbol.family).or_default();
            family.push(pattern);
        }
        Self {
            tiles,
            indices,
            patterns,
            families,
            pairs: tileset.pairs.as_ref(),
            words: indices.len().div_ceil(64),
        }
    }

    /// Works out which tiles may lie on `side` of each tile. Their edges must match, and the
    /// `next-to` and `never-next-to` lists of both tiles must allow it. If the tileset lists
    /// allowed pairs, the pair must be listed too.
    fn relation(&self, side: Side, tolerance: f64) -> Relation {
        let mut facing = self.by_profile(side.opposite());
        self.join_lines(&mut facing);
        if tolerance > 0.0 {
            self.widen(&mut facing, side, tolerance);
        }
        let accepting = self.by_accepted_family(side.opposite());

        let sets = self.tiles.iter().enumerate().map(|(pattern, tile)| {
            let Some(matching) = facing.get(&tile.profile(side)) else {
                return SparseSet::default();
            };
            let mut allowed = matching.clone();
            bits::intersect(&mut allowed, &accepting[tile.symbol.family.as_str()]);
            if let Some(names) = tile.next_to.get(side) {
                bits::intersect(&mut allowed, &self.named(names));
            }
            if let Some(names) = tile.never_next_to.get(side) {
                bits::subtract(&mut allowed, &self.named(names));
            }
            if let Some(pairs) = self.pairs {
                bits::intersect(&mut allowed, &self.paired_with(pattern, side, pairs));
            }
            SparseSet::from_bits(&allowed)
        });
        Relation::from_sets(sets)
    }

    /// Groups the patterns by the edge that they have on `side`, with a bit set for each distinct
    /// edge.
    fn by_profile(&self, side: Side) -> FxHashMap<Profile<'a>, Vec<u64>> {
        let mut sets = FxHashMap::default();
        for (pattern, tile) in self.tiles.iter().enumerate() {
            let entry = sets.entry(tile.profile(side));
            let set = entry.or_insert_with(|| vec![0; self.words]);
            bits::insert(set, pattern);
        }
        sets
    }

    /// Lets a line of no particular kind meet lines of every kind. `facing` maps an edge to the
    /// patterns that match it.
    fn join_lines(&self, facing: &mut FxHashMap<Profile<'a>, Vec<u64>>) {
        let no_patterns = vec![0; self.words];
        let of_any_kind = facing
            .get(&Profile::AnyStroke)
            .unwrap_or(&no_patterns)
            .clone();
        let mut all_lines = no_patterns.clone();
        for stroke in glyph::STROKES {
            let matching = facing
                .entry(Profile::Stroke(stroke))
                .or_insert_with(|| no_patterns.clone());
            bits::unite(matching, &of_any_kind);
            bits::unite(&mut all_lines, matching);
        }
        facing.insert(Profile::AnyStroke, all_lines);
    }

    /// Applies `--tolerance` to `facing`, which maps an edge to the patterns that match it. Each
    /// pixel edge that a tile has on `side` then maps to all patterns whose opposite edge is within
    /// `tolerance` of it.
    fn widen(&self, facing: &mut FxHashMap<Profile<'a>, Vec<u64>>, side: Side, tolerance: f64) {
        let mut edges = Vec::new();
        for (profile, patterns) in facing.iter() {
            if let Profile::Pixels(colors) = profile {
                edges.push((PixelEdge::new(colors), SparseSet::from_bits(patterns)));
            }
        }

        for profile in self.by_profile(side).into_keys() {
            let Profile::Pixels(colors) = &profile else {
                continue;
            };
            let own = PixelEdge::new(colors);
            let mut near = vec![0; self.words];
            for (edge, patterns) in &edges {
                if own.difference(edge, tolerance).is_some() {
                    patterns.add_to(&mut near);
                }
            }
            facing.insert(profile, near);
        }
    }

    /// Maps each tile name to the bit set of the patterns whose `next-to` and `never-next-to` lists
    /// allow that tile on their `side`.
    fn by_accepted_family(&self, side: Side) -> FxHashMap<&'a str, Vec<u64>> {
        let has_no_list = |&pattern: &usize| self.tiles[pattern].next_to.get(side).is_none();
        let open_to_all = bits::collect(self.words, (0..self.tiles.len()).filter(has_no_list));
        let mut sets = FxHashMap::default();
        for &family in self.families.keys() {
            sets.insert(family, open_to_all.clone());
        }

        for (pattern, tile) in self.tiles.iter().enumerate() {
            for name in names_in(tile.next_to.get(side)) {
                if let Some(set) = sets.get_mut(name) {
                    bits::insert(set, pattern);
                }
            }
            for name in names_in(tile.never_next_to.get(side)) {
                if let Some(set) = sets.get_mut(name) {
                    bits::remove(set, pattern);
                }
            }
        }
        sets
    }

    /// Returns the bit set of all orientations of the tiles listed in `names`.
    fn named(&self, names: &Names) -> Vec<u64> {
        let names = names.iter().map(String::as_str);
        let families = names.filter_map(|name| self.families.get(name));
        bits::collect(self.words, families.flatten().copied())
    }

    /// Returns the bit set of the patterns that `pairs` allows on `side` of `pattern`.
    fn paired_with(&self, pattern: usize, side: Side, pairs: &Pairs) -> Vec<u64> {
        let indices = pairs.neighbours(self.indices[pattern], side);
        bits::collect(self.words, indices.filter_map(|index| self.patterns[index]))
    }
}

fn names_in(list: Option<&Names>) -> impl Iterator<Item = &str> {
    let names = list.into_iter().flat_map(|names| names.iter());
    names.map(String::as_str)
}
