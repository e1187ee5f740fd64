//! The one definition of where a sample's windows lie, in a map and in the sample itself.
//!
//! A map has a window at each position where one fits. Along an axis that wraps, that is every
//! position. A map that is shorter than a window along an open axis is filled up with holes at its
//! far end, to the length of one.
//!
//! Every window that covers a cell holds a whole pattern, and windows side by side agree where they
//! overlap, also over a hole. A window that covers only holes is no part of the problem. A pattern
//! *appears* in the map only where its window covers no hole.
//!
//! A sample has a window at each position where one fits. It is turned together with the axes on
//! which it wraps, so that a turned copy has the same windows, turned.

use super::{Grid, Layout, Orientation, Raster, Size};

/// How much of a window lies on cells of the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// It covers only holes.
    Nothing,
    Part,
    Whole,
}

/// The coverage of each node's window.
#[derive(Clone, Debug)]
pub enum Windows {
    /// The map has no holes, so every window is alike.
    Uniform(Coverage),
    ByNode(Vec<Coverage>),
}

impl Windows {
    pub fn without_holes(layout: &Layout) -> Self {
        let fits = layout.cells.windows(layout.pattern).size.count() > 0;
        Self::Uniform(if fits {
            Coverage::Whole
        } else {
            Coverage::Part
        })
    }

    pub fn with_holes(layout: &Layout, holes: &Raster<bool>) -> Self {
        // Adding up along one axis at a time costs a window's side for each cell, not its area.
        let mut cell_counts = holes.map(|is_hole| if is_hole { 0 } else { 1 });
        for axis in 0..3 {
            cell_counts = sum_along(axis, &cell_counts, layout);
        }
        let coverage = |cell_count: u16| match usize::from(cell_count) {
            0 => Coverage::Nothing,
            count if count < layout.pattern.count() => Coverage::Part,
            _ => Coverage::Whole,
        };
        Self::ByNode(cell_counts.map(coverage).values)
    }

    #[inline]
    pub fn coverage(&self, node: usize) -> Coverage {
        match self {
            Self::Uniform(coverage) => *coverage,
            Self::ByNode(coverages) => coverages[node],
        }
    }

    /// Whether the pattern in `node` appears in the map.
    #[inline]
    pub fn is_whole(&self, node: usize) -> bool {
        self.coverage(node) == Coverage::Whole
    }
}

/// For each position of a window along `axis`, the sum of the `values` that it covers there.
fn sum_along(axis: usize, values: &Raster<u16>, layout: &Layout) -> Raster<u16> {
    let mut lengths = values.size.axes();
    lengths[axis] = layout.nodes.size.axes()[axis];
    Raster::from_fn(Size::from_fn(|axis| lengths[axis]), |node| {
        let mut sum = 0;
        for position in layout.positions_under(node[axis], axis) {
            let mut cell = node;
            cell[axis] = position;
            sum += values[cell];
        }
        sum
    })
}

impl Grid {
    /// The grid of a sample, after the sample is put in `orientation`.
    pub fn oriented(self, orientation: Orientation) -> Self {
        let mut wrap = self.wrap;
        if !orientation.turns.is_multiple_of(2) {
            wrap.swap(0, 1);
        }
        Self {
            size: orientation.size(self.size),
            wrap,
            topology: self.topology,
        }
    }
}
