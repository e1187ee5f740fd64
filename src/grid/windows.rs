//! The one definition of where the windows of a sample of squares or cubes lie, in a map and in the
//! sample itself. Staggered samples have their own rule, in `model/overlap/staggered.rs`.
//!
//! A map has a window at each position where one fits. Along an axis that wraps, that is every
//! position. A map that is shorter than a window along an open axis has one, which hangs over its
//! far end.
//!
//! A window's *middle* is its central cell, or with an even side the central two on each axis. At
//! an open edge, the middle reaches out to the edge. Each window holds a whole pattern, which shows
//! the cells of its middle, and windows side by side agree where they overlap.
//!
//! No rule passes through a hole. A window is left out if its middle is all holes, and two windows
//! are *parted* if their middles meet only on holes. A pattern *appears* in the map only where its
//! window covers no hole.
//!
//! A sample has a window at each position where one fits. It is turned together with the axes on
//! which it wraps, so that a turned copy has the same windows, turned.

use std::array;

use super::{Grid, Layout, Offset, Orientation, Raster, Region, Size};

/// How much of a window lies on cells of the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Coverage {
    LeftOut,
    Part,
    Whole,
}

/// The windows of one map, each named by its node.
#[derive(Clone, Debug)]
pub struct Windows {
    layout: Layout,
    /// Whether the map is as large as a window.
    has_room: bool,
    /// Without holes every window is alike.
    holes: Option<Holes>,
}

#[derive(Clone, Debug)]
struct Holes {
    is_hole: Raster<bool>,
    /// For each node.
    coverages: Vec<Coverage>,
}

impl Windows {
    pub fn new(layout: Layout, is_hole: Option<Raster<bool>>) -> Self {
        let holes = is_hole.map(|is_hole| Holes {
            coverages: coverages(&layout, &is_hole),
            is_hole,
        });
        Self {
            layout,
            has_room: layout.cells.windows(layout.pattern).size.count() > 0,
            holes,
        }
    }

    /// Whether the pattern in `node` appears in the map.
    #[inline]
    pub fn is_whole(&self, node: usize) -> bool {
        match &self.holes {
            Some(holes) => holes.coverages[node] == Coverage::Whole,
            None => self.has_room,
        }
    }

    pub fn are_all_whole(&self) -> bool {
        self.holes.is_none() && self.has_room
    }

    /// Whether the cell with this index is a hole.
    #[inline]
    pub fn is_hole(&self, cell: usize) -> bool {
        let holes = self.holes.as_ref();
        holes.is_some_and(|holes| holes.is_hole.values[cell])
    }

    pub fn is_left_out(&self, node: usize) -> bool {
        let holes = self.holes.as_ref();
        holes.is_some_and(|holes| holes.coverages[node] == Coverage::LeftOut)
    }

    pub fn are_all_left_out(&self) -> bool {
        (0..self.layout.nodes.size.count()).all(|node| self.is_left_out(node))
    }

    /// Whether `node` and its neighbour at `offset` are both there, and yet need not agree.
    pub fn are_parted(&self, node: usize, offset: Offset) -> bool {
        let Some(holes) = &self.holes else {
            return false;
        };
        if holes.coverages[node] != Coverage::Part {
            return false;
        }
        let Some(shared) = shared_middle(&self.layout, node, offset) else {
            return false;
        };
        let neighbour = self.layout.nodes.neighbour(node, offset);
        neighbour.is_some_and(|neighbour| !self.is_left_out(neighbour))
            && is_all_holes(shared, &holes.is_hole)
    }
}

fn coverages(layout: &Layout, is_hole: &Raster<bool>) -> Vec<Coverage> {
    // Adding up along one axis at a time costs a window's side for each cell, not its area.
    let mut cell_counts = is_hole.map(|is_hole| if is_hole { 0 } else { 1 });
    for axis in 0..3 {
        cell_counts = sum_along(axis, &cell_counts, layout);
    }

    let coverage = |(node, &cell_count): (usize, &u16)| {
        if usize::from(cell_count) == layout.pattern.count() {
            Coverage::Whole
        } else if is_all_holes(middle(layout, node), is_hole) {
            Coverage::LeftOut
        } else {
            Coverage::Part
        }
    };
    cell_counts
        .values
        .iter()
        .enumerate()
        .map(coverage)
        .collect()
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

/// Along an axis that wraps, this may end past the map, and so stand for cells at its start.
fn middle(layout: &Layout, node: usize) -> Region {
    // A node decides the first of its central cells, and those out to an open edge.
    let mut middle = layout.cells_of(node);
    for axis in 0..3 {
        let is_at_open_end =
            !layout.cells.wrap[axis] && middle.end[axis] == layout.cells.size.axes()[axis];
        if has_two_central_cells(layout, axis) && !is_at_open_end {
            middle.end[axis] += 1;
        }
    }
    middle
}

/// Where the middle of `node` meets that of a window at `offset` from it.
fn shared_middle(layout: &Layout, node: usize, offset: Offset) -> Option<Region> {
    let mut shared = middle(layout, node);
    for (axis, step) in offset.into_iter().enumerate() {
        match step {
            0 => {}
            _ if !has_two_central_cells(layout, axis) => return None,
            1 => shared.start[axis] = shared.end[axis] - 1,
            -1 => shared.end[axis] = shared.start[axis] + 1,
            _ => return None,
        }
    }
    Some(shared)
}

fn has_two_central_cells(layout: &Layout, axis: usize) -> bool {
    layout.pattern.axes()[axis].is_multiple_of(2)
}

fn is_all_holes(region: Region, is_hole: &Raster<bool>) -> bool {
    let lengths = is_hole.size.axes();
    region
        .points()
        .all(|point| is_hole[array::from_fn(|axis| point[axis] % lengths[axis])])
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
