//! The `Map` type, and the `Scene` trait through which renderers and writers read finished and
//! unfinished maps.

use std::sync::Arc;

use super::candidates::Candidates;
use crate::grid::{Point, Raster, Size};
use crate::model::{Cell, Model, Symbol};

/// Anything that can be drawn: a run in progress or a map.
pub trait Scene {
    fn model(&self) -> &Arc<Model>;
    fn size(&self) -> Size;
    /// Returns what the cell at `point` may still become. `point` must lie in the map.
    fn candidates_at(&self, point: Point) -> Candidates<'_>;
}

/// A generated map. Its `Display` form is its text, a glyph for each cell.
#[derive(Clone, Debug)]
pub struct Map {
    pub(crate) model: Arc<Model>,
    pub(crate) cells: Raster<Cell>,
    pub(crate) seed: u64,
}

impl Map {
    /// Returns a map that shows `cells`, such as a sample or one pattern.
    pub(crate) fn showing(model: &Arc<Model>, cells: Raster<Cell>) -> Self {
        Self {
            model: Arc::clone(model),
            cells,
            seed: 0,
        }
    }

    /// Returns the size of the map in cells.
    pub fn size(&self) -> Size {
        self.cells.size
    }

    /// Returns the map's cells row by row, and then layer by layer.
    pub fn cells(&self) -> &[Cell] {
        &self.cells.values
    }

    /// Returns the symbol [id](Symbol::id) of each of the map's [cells](Self::cells), or `None` if
    /// any cell is undecided or a hole.
    pub fn ids(&self) -> Option<Vec<u16>> {
        let id = |cell: &Cell| match *cell {
            Cell::Decided(id) => Some(id),
            Cell::Undecided | Cell::Hole => None,
        };
        self.cells().iter().map(id).collect()
    }

    /// Lists each cell that is decided, with its symbol.
    pub fn iter(&self) -> impl Iterator<Item = (Point, &Symbol)> {
        self.size()
            .points()
            .filter_map(|point| Some((point, self.get(point)?)))
    }

    /// Returns the symbol at `point`, or `None` if that is undecided, a hole or outside the map.
    pub fn get(&self, point: Point) -> Option<&Symbol> {
        if !self.size().contains(point) {
            return None;
        }
        match self.cells[point] {
            Cell::Decided(symbol) => Some(&self.model.symbols[usize::from(symbol)]),
            Cell::Undecided | Cell::Hole => None,
        }
    }
}

impl Scene for Map {
    fn model(&self) -> &Arc<Model> {
        &self.model
    }

    fn size(&self) -> Size {
        self.cells.size
    }

    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        match self.cells[point] {
            Cell::Decided(symbol) => Candidates::One(symbol),
            // A `Map` does not keep the solver's wave, so an undecided cell may become any symbol.
            Cell::Undecided => Candidates::Several {
                domain: &self.model.rules.all,
                slot: 0,
            },
            Cell::Hole => Candidates::Hole,
        }
    }
}
