//! How the wave's nodes relate to the cells of the map that the user sees.

use std::array;

use super::{Grid, Point, Region, Size};

/// Ties each *cell* of the map (a pixel, character or tile) to one *node* of the wave.
///
/// A node holds a whole pattern, and a *slot* is a position within that pattern. A cell takes its
/// symbol from the middle slot of its node. Along an axis that does not wrap there are fewer nodes
/// than cells, so the cells near the edge use the outer slots of the outermost nodes. A tileset's
/// patterns have one slot, so its nodes and cells are the same.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub cells: Grid,
    pub nodes: Grid,
    pub pattern: Size,
    /// The position in a pattern from which a cell takes its symbol, unless the cell is near an
    /// edge of the map. It is the middle of the pattern, rounded down.
    anchor: Point,
}

/// The node, and the position in that node's pattern, from which a cell takes its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub node: usize,
    pub slot: usize,
}

impl Layout {
    pub fn new(cells: Grid, pattern: Size) -> Self {
        let mut nodes = cells.windows(pattern);
        // A map that is smaller than a pattern still gets one node, whose pattern hangs over the
        // edge.
        nodes.size = Size::from_fn(|axis| nodes.size.axes()[axis].max(1));
        Self {
            cells,
            nodes,
            pattern,
            anchor: pattern.axes().map(|length| (length - 1) / 2),
        }
    }

    /// Returns the node, and the position in that node's pattern, from which `cell` takes its
    /// symbol.
    #[inline]
    pub fn locate(&self, cell: Point) -> Location {
        let mut node = cell;
        let mut slot = self.anchor;
        for axis in self.open_axes() {
            let last_node = self.nodes.size.axes()[axis] - 1;
            node[axis] = cell[axis].saturating_sub(self.anchor[axis]).min(last_node);
            slot[axis] = cell[axis] - node[axis];
        }
        Location {
            node: self.nodes.size.index(node),
            slot: self.pattern.index(slot),
        }
    }

    /// Returns the slot from which a cell takes its symbol, unless it is near an edge of the map.
    pub fn middle_slot(&self) -> usize {
        self.pattern.index(self.anchor)
    }

    /// Returns the cells that take their symbols from `node`.
    #[inline]
    pub fn cells_of(&self, node: usize) -> Region {
        let point = self.nodes.size.point(node);
        let mut cells = Region::block(point, Size::ONE);
        for axis in self.open_axes() {
            let middle = point[axis] + self.anchor[axis];
            let is_first = point[axis] == 0;
            let is_last = point[axis] + 1 == self.nodes.size.axes()[axis];
            cells.start[axis] = if is_first { 0 } else { middle };
            cells.end[axis] = if is_last {
                self.cells.size.axes()[axis]
            } else {
                middle + 1
            };
        }
        cells
    }

    /// The cell in the middle of `node`'s pattern.
    pub fn middle(&self, node: usize) -> Point {
        let Region { start, end } = self.cells_of(node);
        let point = self.nodes.size.point(node);
        array::from_fn(|axis| (point[axis] + self.anchor[axis]).clamp(start[axis], end[axis] - 1))
    }

    /// Iterates over the positions of `node`'s pattern, and gives the index of the map cell under
    /// each. A position outside the map gives `None`.
    pub fn window(&self, node: usize) -> impl Iterator<Item = Option<usize>> {
        let point = self.nodes.size.point(node);
        // Along an axis that wraps, a node's coordinate is that of the cell under its anchor slot.
        // Along other axes, it is that of the cell under its first slot.
        let mut own_slot = self.anchor;
        for axis in self.open_axes() {
            own_slot[axis] = 0;
        }
        self.pattern.points().map(move |slot| {
            let offset = array::from_fn(|axis| slot[axis] as i32 - own_slot[axis] as i32);
            let cell = self.cells.shift(point, offset)?;
            Some(self.cells.size.index(cell))
        })
    }

    /// Iterates over the coordinates, along `axis`, of the cells that a node's pattern covers.
    /// `position` is the node's coordinate on that axis.
    pub fn positions_under(&self, position: usize, axis: usize) -> impl Iterator<Item = usize> {
        let length = self.cells.size.axes()[axis];
        let side = self.pattern.axes()[axis];
        let positions = if self.cells.wrap[axis] {
            // Add a multiple of the map's length, so that the start is not negative.
            let start = position + side * length - self.anchor[axis];
            start..start + side
        } else {
            position..length.min(position + side)
        };
        positions.map(move |position| position % length)
    }

    #[inline]
    fn open_axes(&self) -> impl Iterator<Item = usize> {
        (0..3).filter(|&axis| !self.cells.wrap[axis])
    }
}
