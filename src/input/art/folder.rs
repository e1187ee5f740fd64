//! A bare folder of images as a tileset: tiles meet where their border pixels are equal.

use std::path::Path;

use super::read::read_art;
use crate::error::{Error, Result, printable};
use crate::grid::{Square, Topology};
use crate::input::files::{File, Files};
use crate::model::{Edge, Symbol, Tile, Tileset};
use crate::settings::Settings;

/// `--symmetry` says how many orientations of each image to use.
pub fn read(folder: &Path, settings: &Settings, files: &mut Files) -> Result<Tileset> {
    let mut orientations = Square.symmetries(settings.symmetry.unwrap_or(1));
    orientations.sort_by_key(|&orientation| Square.orientation_number(orientation));

    let mut tileset = Tileset::new(&Square);
    for path in files.list_tiles(folder)? {
        let file = files.read(&path)?;
        let tile = read_tile(&file)?;
        let oriented = orientations
            .iter()
            .map(|&orientation| (orientation, tile.oriented(&Square, orientation)));
        let tiles = Tile::distinct(&Square, oriented);
        tileset
            .add(tiles)
            .map_err(|error| error.about(&file.name))?;
    }

    if tileset.tiles.is_empty() {
        let message = format!("the folder {} holds no images", folder.display());
        return Err(Error::new(message));
    }
    Ok(tileset)
}

/// A tile that is named after its file.
fn read_tile(file: &File) -> Result<Tile> {
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let mut symbol = Symbol::named(&printable(&stem));
    symbol.set_art(read_art(file)?);

    let mut tile = Tile::new(symbol, None);
    tile.set_edges(Square.sides(), Edge::Pixels);
    Ok(tile)
}
