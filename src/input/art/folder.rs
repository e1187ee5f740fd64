//! A bare folder of images as a tileset: tiles meet where their border pixels are equal.

use std::path::Path;

use crate::error::{Error, Result, printable};
use crate::grid::{Square, Topology};
use crate::input::files::Files;
use crate::input::read_art;
use crate::model::{Edge, Symbol, Tile, Tileset};
use crate::settings::Settings;

/// `--symmetry` says how many orientations of each image to use.
pub fn read(folder: &Path, settings: &Settings, files: &mut Files) -> Result<Tileset> {
    let mut tileset = Tileset::new(&Square);
    for path in files.list_tiles(folder)? {
        let file = files.read(&path)?;
        let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
        let symbol = Symbol {
            art: Some(read_art(&file)?),
            ..Symbol::named(&name)
        };
        let mut tile = Tile::new(symbol, None);
        tile.set_edges(Square.sides(), Edge::Pixels);
        let mut orientations = Square.symmetries(settings.symmetry.unwrap_or(1));
        orientations.sort_by_key(|&orientation| Square.orientation_number(orientation));
        let turned = orientations
            .into_iter()
            .map(|orientation| (orientation, tile.oriented(&Square, orientation)));
        tileset
            .add(Tile::distinct(&Square, turned))
            .map_err(|error| error.about(&file.name))?;
    }
    if tileset.tiles.is_empty() {
        return Err(Error::new(format!(
            "the folder {} holds no images",
            folder.display()
        )));
    }
    Ok(tileset)
}
