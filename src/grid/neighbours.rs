//! The table of neighbours that propagation reads.

use super::{Grid, Offset, Size};

/// Every cell's neighbours at fixed offsets, found without division.
///
/// Cells that lie alike relative to the edges are of one kind and share a row of index differences.
#[derive(Debug)]
pub struct Neighbours {
    kinds: Vec<u16>,
    /// For each kind, the offsets in groups of four, padded with `NOWHERE`.
    deltas: Vec<[u32; 4]>,
    groups: usize,
}

impl Neighbours {
    /// Added to any cell's index, this gives a number past the last cell.
    const NOWHERE: u32 = 1 << 31;

    pub fn new(grid: Grid, offsets: &[Offset]) -> Self {
        let reach = offsets
            .iter()
            .flatten()
            .map(|step| step.unsigned_abs() as usize)
            .max()
            .unwrap_or(0);
        let lengths = grid.size.axes();
        // Along each axis, positions further than `reach` from both ends fold into one.
        let folded = Size::from_fn(|axis| lengths[axis].min(2 * reach + 1));
        let hidden = |axis: usize| lengths[axis] - folded.axes()[axis];
        let fold = |axis: usize, at: usize| at - at.saturating_sub(reach).min(hidden(axis));
        let unfold = |axis: usize, at: usize| if at > reach { at + hidden(axis) } else { at };

        let mut deltas = Vec::new();
        for kind in folded.points() {
            let cell = grid
                .size
                .index(std::array::from_fn(|axis| unfold(axis, kind[axis])));
            let delta = |offset: &Offset| {
                Some((grid.neighbour(cell, *offset)? as u32).wrapping_sub(cell as u32))
            };
            for group in offsets.chunks(4) {
                deltas.push(std::array::from_fn(|lane| {
                    group.get(lane).and_then(delta).unwrap_or(Self::NOWHERE)
                }));
            }
        }
        let mut kinds = Vec::with_capacity(grid.size.count());
        for [_, y, z] in (Size {
            width: 1,
            ..grid.size
        })
        .points()
        {
            let row = folded.index([0, fold(1, y), fold(2, z)]);
            kinds.extend((0..lengths[0]).map(|x| (row + fold(0, x)) as u16));
        }
        Self {
            kinds,
            deltas,
            groups: offsets.len().div_ceil(4),
        }
    }

    /// The neighbours at the `group`th four offsets. A missing one is given as the index just past the last cell.
    #[inline(always)]
    pub fn group(&self, cell: usize, group: usize) -> [u32; 4] {
        let deltas = self.deltas[self.kinds[cell] as usize * self.groups + group];
        deltas.map(|delta| {
            (cell as u32)
                .wrapping_add(delta)
                .min(self.kinds.len() as u32)
        })
    }

    /// The neighbour at the `direction`th offset.
    #[inline]
    pub fn at(&self, cell: usize, direction: usize) -> Option<usize> {
        Some(self.group(cell, direction / 4)[direction % 4] as usize)
            .filter(|&found| found < self.kinds.len())
    }
}
