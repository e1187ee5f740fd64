//! The table of neighbours that propagation reads.

use std::array;

use rustc_hash::FxHashMap;

use super::{Grid, Offset, Size};

/// The way from a place to its neighbour at the `direction`th offset.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub place: usize,
    pub direction: usize,
}

/// Every place's neighbours at fixed offsets, found without division.
///
/// Places that lie alike relative to the edges are of one *kind*. Their neighbours' indices differ
/// from their own by the same amounts, so those are stored once for each kind.
#[derive(Debug)]
pub struct Neighbours {
    /// For each place.
    kinds: Vec<u16>,
    /// For each kind, the differences in groups of four offsets, padded with `NOWHERE`.
    deltas: Vec<[u32; 4]>,
    group_count: usize,
}

impl Neighbours {
    /// Added to any place's index, this gives a number past the last place.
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

    /// Makes `links` lead nowhere. Those from one place must be in a row.
    pub fn cut(&mut self, links: &[Link]) {
        // Holes part a window in at most 256 ways, so the kinds stay fewer than 2^16.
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

    /// The neighbours at the `group`th four offsets. A missing one is given as the index just past
    /// the last place.
    #[inline(always)]
    pub fn group(&self, index: usize, group: usize) -> [u32; 4] {
        let kind = self.kinds[index] as usize;
        let past_last = self.kinds.len() as u32;
        let deltas = self.deltas[kind * self.group_count + group];
        deltas.map(|delta| (index as u32).wrapping_add(delta).min(past_last))
    }

    /// The neighbour at the `direction`th offset.
    #[inline]
    pub fn at(&self, index: usize, direction: usize) -> Option<usize> {
        let neighbour = self.group(index, direction / 4)[direction % 4] as usize;
        (neighbour < self.kinds.len()).then_some(neighbour)
    }
}

/// Shortens one axis. Positions that are out of reach of both its ends are alike, so all but one
/// period of them are cut out.
#[derive(Clone, Copy)]
struct Fold {
    period: usize,
    /// The first position that is cut out, and how many are.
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

    /// One of the positions that fold to `folded`.
    fn unfold(self, folded: usize) -> usize {
        if folded < self.cut_start {
            folded
        } else {
            folded + self.cut_length
        }
    }
}
