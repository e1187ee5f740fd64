//! A *window* is a box of cells of the size of a pattern. This module alone defines where the
//! windows lie, in a map and in a sample of squares or cubes. Staggered samples have their own
//! rule, in `model/overlap/staggered.rs`.
//!
//! A map has a window at each position where one fits. Along an axis that wraps, that is every
//! position. A map that is shorter than a window, along an axis that does not wrap, still has one
//! window, which hangs over the map's far end.
//!
//! A window's *middle* is its central cell, or the central two on each axis if its side is even.
//! For a window at an edge that does not wrap, the middle extends to that edge. Each window holds a
//! whole pattern, which gives the cells of its middle their symbols. Neighbouring windows must
//! agree where they overlap.
//!
//! No rule passes through a hole. A window is left out if its middle is all holes. Two windows are
//! *separated*, and need not agree, if their middles meet only on holes. A pattern counts as
//! *appearing* in the map only where its window covers no hole.
//!
//! A sample has a window at each position where one fits. When a sample is rotated, the axes on
//! which it wraps are rotated with it, so that the copy has the same windows, rotated.

use std::array;

use super::{Grid, Layout, Offset, Orientation, Raster, Region, Size};

/// How much of a pattern's window lies on real cells of the map, rather than on holes or outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Coverage {
    LeftOut,
    Partial,
    Whole,
}

/// The windows of one map, indexed by node. A window is the box of cells that a node's pattern
/// covers.
#[derive(Clone, Debug)]
pub struct Windows {
    layout: Layout,
    /// Whether the map is large enough to hold at least one whole window.
    has_room: bool,
    /// The map's holes and their effect on each window, or `None` if the map has no holes.
    holes: Option<Holes>,
}

#[derive(Clone, Debug)]
struct Holes {
    is_hole: Raster<bool>,
    /// How much of each node's window lies on real cells of the map.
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

    /// Returns whether the whole pattern of `node` appears in the map, with none of it on a hole or
    /// past the edge.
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

    /// Returns whether holes separate `node` from its neighbour at `offset`, so that their patterns
    /// need not agree. It is false if either node is missing or left out.
    pub fn are_separated(&self, node: usize, offset: Offset) -> bool {
        let Some(holes) = &self.holes else {
            return false;
        };
        if holes.coverages[node] != Coverage::Partial {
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
    // Count the real cells in each window. Summing along one axis at a time makes the cost for each
    // cell grow with the window's side instead of its area.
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
            Coverage::Partial
        }
    };
    cell_counts
        .values
        .iter()
        .enumerate()
        .map(coverage)
        .collect()
}

/// Returns, for each position of a window along `axis`, the sum of the `values` that the window
/// covers along that axis.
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

/// Returns the central cells of `node`'s window. Along an axis that wraps, the region may end past
/// the map, and the excess then stands for cells at the map's start.
fn middle(layout: &Layout, node: usize) -> Region {
    // `cells_of` gives the first central cell and any cells out to an edge that does not wrap. A
    // window with an even side has a second central cell, so the region is extended to include that
    // cell.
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

/// Returns the central cells that `node`'s window shares with the window at `offset` from it, or
/// `None` if they share none.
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
    /// Returns the grid that a sample has after it is rotated and mirrored by `orientation`. A
    /// quarter turn also swaps the axes on which it wraps.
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
