//! Writes the cells of each layer of a Tiled map as gids (Tiled's global tile ids), one row at a
//! time.

use std::io::{self, Write};

use super::Tiles;
use super::sheet::FIRST_GID;
use crate::model::Cell;
use crate::run::Map;
use crate::tiled::gid;

pub struct Cells<'a> {
    map: &'a Map,
    tiles: Tiles<'a>,
    /// The index of the next layer to write, which equals the number of layers written so far.
    layer: usize,
}

impl<'a> Cells<'a> {
    pub fn new(map: &'a Map, tiles: Tiles<'a>) -> Self {
        Self {
            map,
            tiles,
            layer: 0,
        }
    }

    /// Writes the tile ids (gids) of the next layer, separated by commas, with one row of the map
    /// on each line.
    pub fn write_layer(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let symbols = 0..self.map.model.symbols.len();
        let gids: Vec<String> = symbols.map(|symbol| self.gid(symbol).to_string()).collect();
        let text = |cell: &Cell| match *cell {
            Cell::Decided(symbol) => gids[usize::from(symbol)].as_str(),
            Cell::Undecided | Cell::Hole => "0",
        };
        for (y, row) in self.map.cells.rows().enumerate() {
            let row: Vec<&str> = row.iter().map(text).collect();
            // Tiled rejects a comma after the last row.
            let comma = if y + 1 < self.map.size().height {
                ","
            } else {
                ""
            };
            writeln!(out, "{}{comma}", row.join(","))?;
        }
        self.layer += 1;
        Ok(())
    }

    fn gid(&self, symbol: usize) -> u32 {
        let model = &self.map.model;
        let Some(design) = &model.tiled else {
            return FIRST_GID + symbol as u32;
        };
        let mut stack = model.symbols[symbol].draft.stack().iter();
        let Some(placement) = stack.find(|placement| placement.layer == self.layer) else {
            return gid::EMPTY;
        };
        let tile = &design.tiles[placement.tile];
        match self.tiles {
            Tiles::Sheet { .. } => FIRST_GID + placement.tile as u32,
            Tiles::Kept => {
                design.number(tile)
                    | gid::flips(tile.orientation_number, design.projection.is_hexagonal())
            }
        }
    }
}
