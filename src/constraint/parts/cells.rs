//! The cells of a map, which is what constraints speak of, and the wave's nodes behind them.

use std::sync::Arc;

use crate::grid::{Layout, Location, Neighbours, Side, Windows};
use crate::solve::Wave;

/// A cell is named by its index in the map.
#[derive(Debug)]
pub struct MapCells {
    pub layout: Layout,
    pub windows: Arc<Windows>,
    pub sides: &'static [Side],
    neighbours: Neighbours,
}

impl MapCells {
    pub fn new(layout: Layout, windows: Arc<Windows>) -> Self {
        let topology = layout.cells.topology;
        Self {
            layout,
            windows,
            sides: topology.sides(),
            neighbours: Neighbours::new(layout.cells, &topology.side_offsets()),
        }
    }

    /// The number of cells, holes included.
    pub fn count(&self) -> usize {
        self.layout.cells.size.count()
    }

    /// The number of cells that are not holes.
    pub fn present_count(&self) -> usize {
        (0..self.count())
            .filter(|&cell| !self.is_hole(cell))
            .count()
    }

    pub fn is_hole(&self, cell: usize) -> bool {
        self.windows.is_hole(cell)
    }

    /// The neighbour on `side`, which may be a hole.
    #[inline]
    pub fn beside(&self, cell: usize, side: Side) -> Option<usize> {
        self.neighbours.at(cell, side.index())
    }

    /// The node and slot that decide `cell`.
    pub fn locate(&self, cell: usize) -> Location {
        self.layout.locate(self.layout.cells.size.point(cell))
    }

    /// The cell in the middle of `node`'s pattern.
    pub fn middle_of(&self, node: usize) -> usize {
        self.layout.cells.size.index(self.layout.middle(node))
    }

    /// Calls `visit` with each cell that `nodes` decide, its slot and the domain of its node.
    /// Leaves holes out.
    #[inline]
    pub fn visit(&self, wave: &Wave, nodes: &[u32], mut visit: impl FnMut(usize, usize, &[u64])) {
        for &node in nodes {
            let domain = wave.domain(node as usize);
            for point in self.layout.cells_of(node as usize).points() {
                let cell = self.layout.cells.size.index(point);
                if !self.is_hole(cell) {
                    visit(cell, self.layout.locate(point).slot, domain);
                }
            }
        }
    }
}
