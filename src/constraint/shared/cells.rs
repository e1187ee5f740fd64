//! Connects the cells of a map, which constraints are written in terms of, to the nodes of the
//! wave, which the solver works on.

use std::sync::{Arc, OnceLock};

use crate::grid::{Layout, Location, Neighbours, Side, Windows};
use crate::solve::Wave;

/// Looks up the neighbours of a map's cells, the holes among them, and the wave node that decides
/// each cell. A cell is identified by its index in the map.
#[derive(Debug)]
pub struct MapCells {
    pub layout: Layout,
    pub windows: Arc<Windows>,
    pub sides: &'static [Side],
    neighbours: Neighbours,
    /// The cell that each node decides, if the node decides just the one in its middle and that is no
    /// hole. Other nodes have `NOT_PLAIN`. The table is made when `visit` first needs it.
    plain_cells: OnceLock<Vec<u32>>,
}

const NOT_PLAIN: u32 = u32::MAX;

impl MapCells {
    pub fn new(layout: Layout, windows: Arc<Windows>) -> Self {
        let topology = layout.cells.topology;
        Self {
            layout,
            windows,
            sides: topology.sides(),
            neighbours: Neighbours::new(layout.cells, &topology.side_offsets()),
            plain_cells: OnceLock::new(),
        }
    }

    /// Returns the number of cells in the map, including holes.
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

    /// Returns the cell next to `cell` on the given `side`, or `None` at the edge of the map. The
    /// neighbour may be a hole.
    #[inline]
    pub fn beside(&self, cell: usize, side: Side) -> Option<usize> {
        self.neighbours.at(cell, side.index())
    }

    /// Lists the cells next to `cell`, holes included.
    pub fn neighbours_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.sides
            .iter()
            .filter_map(move |&side| self.beside(cell, side))
    }

    /// Returns the wave node that decides the symbol of `cell`, and the slot (the position within
    /// that node's pattern) from which the symbol is read.
    pub fn locate(&self, cell: usize) -> Location {
        self.layout.locate(self.layout.cells.size.point(cell))
    }

    /// Returns the map cell that lies at the centre of the pattern placed at the wave node `node`.
    pub fn middle_of(&self, node: usize) -> usize {
        self.layout.cells.size.index(self.layout.middle(node))
    }

    fn find_plain_cells(&self) -> Vec<u32> {
        let plain_cell = |node: usize| {
            let region = self.layout.cells_of(node);
            let cell = self.layout.cells.size.index(region.start);
            let is_middle = self.layout.locate(region.start).slot == self.layout.middle_slot();
            let is_plain = region.size().count() == 1 && is_middle && !self.is_hole(cell);
            if is_plain { cell as u32 } else { NOT_PLAIN }
        };
        (0..self.layout.nodes.size.count())
            .map(plain_cell)
            .collect()
    }

    /// Calls `visit` for each map cell whose symbol is decided by one of `nodes`, skipping holes.
    /// The arguments are the cell, its slot in the node's pattern, and the patterns still possible
    /// at the node.
    #[inline]
    pub fn visit(&self, wave: &Wave, nodes: &[u32], mut visit: impl FnMut(usize, usize, &[u64])) {
        let plain_cells = self.plain_cells.get_or_init(|| self.find_plain_cells());
        let middle_slot = self.layout.middle_slot();
        for &node in nodes {
            let domain = wave.domain(node as usize);
            let plain_cell = plain_cells[node as usize];
            if plain_cell != NOT_PLAIN {
                visit(plain_cell as usize, middle_slot, domain);
                continue;
            }
            for point in self.layout.cells_of(node as usize).points() {
                let cell = self.layout.cells.size.index(point);
                if !self.is_hole(cell) {
                    visit(cell, self.layout.locate(point).slot, domain);
                }
            }
        }
    }
}
