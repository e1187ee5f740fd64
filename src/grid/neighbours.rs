//! The table of neighbours that propagation reads.

use std::array;

use rustc_hash::FxHashMap;

use super::{Grid, Offset, Size};

/// A one-way link from a cell or node to its neighbour. `direction` is an index into the list of
/// offsets.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub place: usize,
    pub direction: usize,
}

/// A table for finding each place's neighbours at fixed offsets, without any division.
///
/// Places that are in the same position relative to the grid's edges are of one *kind*. Their
/// neighbours' indices differ from their own by the same amounts, so those differences are stored
/// once for each kind.
#[derive(Debug)]
pub struct Neighbours {
    /// The kind of each place, which selects the place's entries in `deltas`.
    kinds: Vec<u16>,
    /// The differences from a place's index to its neighbours' indices, for each kind of place.
    /// They are stored in groups of four offsets, padded with `NOWHERE`.
    deltas: Vec<[u32; 4]>,
    group_count: usize,
}

impl Neighbours {
    /// The index difference that marks a missing neighbour. Adding it to any place's index gives a
    /// number past the last place.
    const NOWHERE: u32 = 1 << 31;

    pub fn new(grid: Grid, offsets: &[Offset]) -> Self {
        let reach = grid.topology.reach(offsets);
        let period = grid.topology.period();
        let folds = grid
            .size
            .axes()
            .map(|length| Fold::new(length, reach, period));
        let folded_size = Size::from_fn(|axis| folds[axis].folded_length);

        let mut deltas = Vec::new();
        for kind in folded_size.points() {
            let example = array::from_fn(|axis| folds[axis].unfold(kind[axis]));
            let index = grid.size.index(example);
            for group in offsets.chunks(4) {
                deltas.push(Self::deltas_from(grid, index, group));
            }
        }

        let columns: Vec<u16> = (0..grid.size.width)
            .map(|x| folds[0].fold(x) as u16)
            .collect();
        let mut kinds = Vec::with_capacity(grid.size.count());
        for [_, y, z] in grid.size.row_starts() {
            let first = folded_size.index([0, folds[1].fold(y), folds[2].fold(z)]) as u16;
            kinds.extend(columns.iter().map(|column| first + column));
        }

        Self {
            kinds,
            deltas,
            group_count: offsets.len().div_ceil(4),
        }
    }

    /// Removes `links`, so that their places have no neighbour in those directions. Links that
    /// start from the same place must be consecutive in the list.
    pub fn cut(&mut self, links: &[Link]) {
        // Holes can separate a window from its neighbours in at most 256 ways, so the number of
        // kinds still fits in a `u16`.
        let mut new_kinds: FxHashMap<Vec<[u32; 4]>, u16> = FxHashMap::default();
        for from_one_place in links.chunk_by(|a, b| a.place == b.place) {
            let place = from_one_place[0].place;
            let start = usize::from(self.kinds[place]) * self.group_count;
            let mut deltas = self.deltas[start..][..self.group_count].to_vec();
            for link in from_one_place {
                deltas.as_flattened_mut()[link.direction] = Self::NOWHERE;
            }
            let kind = new_kinds
                .entry(deltas)
                .or_insert_with_key(|deltas| self.add_kind(deltas));
            self.kinds[place] = *kind;
        }
    }

    fn add_kind(&mut self, deltas: &[[u32; 4]]) -> u16 {
        let kind = self.deltas.len() / self.group_count;
        self.deltas.extend_from_slice(deltas);
        kind as u16
    }

    fn deltas_from(grid: Grid, index: usize, offsets: &[Offset]) -> [u32; 4] {
        let mut deltas = [Self::NOWHERE; 4];
        for (delta, &offset) in deltas.iter_mut().zip(offsets) {
            if let Some(neighbour) = grid.neighbour(index, offset) {
                *delta = (neighbour as u32).wrapping_sub(index as u32);
            }
        }
        deltas
    }

    /// Returns four neighbours of the place `index`, starting at offset number `4 * group`. A
    /// missing neighbour is given as the index just past the last place.
    #[inline(always)]
    pub fn group(&self, index: usize, group: usize) -> [u32; 4] {
        let kind = self.kinds[index] as usize;
        let past_last = self.kinds.len() as u32;
        let deltas = self.deltas[kind * self.group_count + group];
        deltas.map(|delta| (index as u32).wrapping_add(delta).min(past_last))
    }

    /// Returns the neighbour of the place `index` at offset number `direction`, if it has one.
    #[inline]
    pub fn at(&self, index: usize, direction: usize) -> Option<usize> {
        let neighbour = self.group(index, direction / 4)[direction % 4] as usize;
        (neighbour < self.kinds.len()).then_some(neighbour)
    }
}

/// Maps the positions along one axis to a shorter axis, to keep the neighbour table small.
/// Positions that are far from both ends all have their neighbours at the same distances, so only
/// one of them is kept (two on a staggered grid) and the rest are cut out.
#[derive(Clone, Copy)]
struct Fold {
    period: usize,
    /// The first position that is cut out of the axis. `cut_length` is the number that are cut out.
    cut_start: usize,
    cut_length: usize,
    folded_length: usize,
}

impl Fold {
    fn new(length: usize, reach: usize, period: usize) -> Self {
        let spare = length.saturating_sub(2 * reach + period);
        let cut_length = spare - spare % period;
        Self {
            period,
            cut_start: reach + period,
            cut_length,
            folded_length: length - cut_length,
        }
    }

    fn fold(self, position: usize) -> usize {
        if position < self.cut_start {
            position
        } else if position < self.cut_start + self.cut_length {
            self.cut_start - self.period + (position - self.cut_start) % self.period
        } else {
            position - self.cut_length
        }
    }

    /// Returns one position on the full axis that maps to the position `folded` on the short axis.
    fn unfold(self, folded: usize) -> usize {
        if folded < self.cut_start {
            folded
        } else {
            folded + self.cut_length
        }
    }
}
