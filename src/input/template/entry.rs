//! The contents of a template file, before its glyphs and names are looked up among the model's
//! symbols.

use crate::error::Diagnostic;
use crate::grid::{Point, Raster};

/// The content of one cell of a template file.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    Undecided,
    Hole,
    Glyph(String),
    Name(String),
    /// The cell may be any of the symbols whose ids are in `symbols`. The file's reader has already
    /// looked them up in the model.
    Symbols {
        name: String,
        symbols: Vec<u16>,
    },
}

pub struct EntryGrid {
    pub entries: Vec<Entry>,
    /// The content of each cell, as an index into `entries`.
    pub cells: Raster<u16>,
    /// The cells that the user had pinned, if the file was saved from the live view. This list is
    /// copied to `Template::pins`.
    pub pins: Option<Vec<Point>>,
    /// Warnings about places where the reader had to guess what the file means.
    pub warnings: Vec<Diagnostic>,
}

impl EntryGrid {
    /// Returns the coordinates of the first cell that holds the entry at `index`, formatted for a
    /// message.
    pub fn describe_first_cell(&self, index: usize) -> String {
        let Raster { size, values } = &self.cells;
        let first = values.iter().position(|&cell| usize::from(cell) == index);
        size.describe(size.point(first.unwrap_or(0)))
    }
}
