//! What a template's file says, before it is looked up in a model.

use crate::error::Diagnostic;
use crate::grid::{Point, Raster};

/// What one cell of the file says.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    Undecided,
    Hole,
    Glyph(String),
    Name(String),
    /// Any of these, which the reader has looked up itself.
    Symbols {
        name: String,
        symbols: Vec<u16>,
    },
}

pub struct EntryGrid {
    pub entries: Vec<Entry>,
    /// Which of them each cell holds.
    pub cells: Raster<u16>,
    /// As `Template::pins`.
    pub pins: Option<Vec<Point>>,
    /// Where the reading is a guess.
    pub warnings: Vec<Diagnostic>,
}

impl EntryGrid {
    /// The first cell that holds the entry at `index`, as messages write it.
    pub fn describe_first_cell(&self, index: usize) -> String {
        let Raster { size, values } = &self.cells;
        let first = values.iter().position(|&cell| usize::from(cell) == index);
        size.describe(size.point(first.unwrap_or(0)))
    }
}
