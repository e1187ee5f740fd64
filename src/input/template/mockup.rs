//! Reads a template from a partly drawn mock-up, which is a picture of a tile map. A fully
//! transparent tile is an undecided cell.

use rustc_hash::FxHashMap;

use super::entry::{Entry, EntryGrid};
use crate::error::{Error, Result};
use crate::grid::Raster;
use crate::input::art::read_art;
use crate::input::files::File;
use crate::model::{Color, Legend, Model, TileGrid};
use crate::settings::Settings;

pub fn read(file: &File, model: &Model, settings: &Settings) -> Result<EntryGrid> {
    let picture = read_art(file)?.colors;
    let grid = TileGrid {
        tile: model.block_size(),
        offset: [0; 3],
    };
    if !grid.ends_with(picture.size) {
        return Err(Error::new(format!(
            "the template {} is {} pixels, which is not whole tiles of {}",
            file.name, picture.size, grid.tile
        )));
    }

    let mut known = FxHashMap::default();
    for symbol in &model.symbols {
        known.insert(symbol.draft.art(), symbol.name());
    }
    let hole = settings.hole.as_deref().and_then(Color::parse);
    let size = grid.cells_in(picture.size);

    let mut entries = Vec::new();
    for (cell, tile) in size.points().zip(grid.tiles(&picture)) {
        let entry = if hole.is_some_and(|hole| is_all(&tile, hole)) {
            Entry::Hole
        } else if is_all(&tile, Color::CLEAR) {
            Entry::Undecided
        } else if let Some(&name) = known.get(&Some(&tile)) {
            Entry::Name(name.to_owned())
        } else {
            let cell = size.describe(cell);
            let message = format!("{}, cell {cell}: the mock-up has no such tile", file.name);
            let hint = "copy whole tiles from the mock-up, and leave the others transparent";
            return Err(Error::new(message).hint(hint));
        };
        entries.push(entry);
    }

    let Legend { keys, cells } = Legend::number(size, entries)?;
    Ok(EntryGrid {
        entries: keys,
        cells,
        pins: None,
        warnings: Vec::new(),
    })
}

fn is_all(tile: &Raster<Color>, color: Color) -> bool {
    tile.values.iter().all(|&pixel| pixel == color)
}
