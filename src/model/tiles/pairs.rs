//! The pairs of tiles that a tileset lists as allowed to touch.

use crate::grid::{BySide, Side};
use crate::solve::bits;

/// Two tiles by their indices, with `neighbour` on `side` of `tile`.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub tile: usize,
    pub side: Side,
    pub neighbour: usize,
}

impl Pair {
    /// The same two tiles, as seen from the neighbour.
    fn reversed(self) -> Self {
        Self {
            tile: self.neighbour,
            side: self.side.opposite(),
            neighbour: self.tile,
        }
    }
}

/// A set of pairs, at one bit each.
#[derive(Clone, Debug)]
pub struct Pairs {
    /// For each tile, the set of its neighbours on each side that has any.
    neighbours: Vec<BySide<Vec<u64>>>,
}

impl Pairs {
    /// No pairs yet, among this many tiles.
    pub fn new(tile_count: usize) -> Self {
        Self {
            neighbours: vec![BySide::new(); tile_count],
        }
    }

    /// Adds `pair` as each of its tiles sees it.
    pub fn insert(&mut self, pair: Pair) {
        let words = self.neighbours.len().div_ceil(64);
        for view in [pair, pair.reversed()] {
            let entry = self.neighbours[view.tile].entry(view.side);
            let set = entry.or_insert_with(|| vec![0; words]);
            bits::insert(set, view.neighbour);
        }
    }

    /// The tiles that may lie on `side` of `tile`.
    pub(super) fn neighbours(&self, tile: usize, side: Side) -> impl Iterator<Item = usize> {
        let set = self.neighbours[tile].get(&side);
        bits::members(set.map_or(&[], Vec::as_slice))
    }
}
