//! The pairs of tiles that a tileset lists as allowed to touch.

use crate::grid::{BySide, Side};
use crate::solve::bits;

/// Two tiles that may touch, with `neighbour` on `side` of `tile`. Both are indices into the
/// tileset.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub tile: usize,
    pub side: Side,
    pub neighbour: usize,
}

impl Pair {
    /// Returns the same pair as seen from the neighbour, with the tiles swapped and the side
    /// reversed.
    fn reversed(self) -> Self {
        Self {
            tile: self.neighbour,
            side: self.side.opposite(),
            neighbour: self.tile,
        }
    }
}

/// The set of the pairs of tiles that may touch, stored as one bit for each pair.
#[derive(Clone, Debug)]
pub struct Pairs {
    /// The bit set of allowed neighbours for each tile and side. A side with no neighbours has no
    /// entry.
    neighbours: Vec<BySide<Vec<u64>>>,
}

impl Pairs {
    /// Makes an empty set of pairs for a tileset of `tile_count` tiles.
    pub fn new(tile_count: usize) -> Self {
        Self {
            neighbours: vec![BySide::new(); tile_count],
        }
    }

    /// Allows `pair` in both directions: if B may lie to the right of A, then A may lie to the left
    /// of B.
    pub fn insert(&mut self, pair: Pair) {
        let words = self.neighbours.len().div_ceil(64);
        for view in [pair, pair.reversed()] {
            let sides = &mut self.neighbours[view.tile];
            let mut set = sides.remove(view.side).unwrap_or_else(|| vec![0; words]);
            bits::insert(&mut set, view.neighbour);
            sides.insert(view.side, set);
        }
    }

    /// Returns the indices of the tiles that may lie on `side` of `tile`.
    pub(super) fn neighbours(&self, tile: usize, side: Side) -> impl Iterator<Item = usize> {
        let set = self.neighbours[tile].get(side);
        bits::members(set.map_or(&[], Vec::as_slice))
    }
}
