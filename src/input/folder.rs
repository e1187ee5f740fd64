//! A bare folder of images as a tileset: tiles meet where their border pixels are equal.

use std::path::Path;

use super::files::Files;
use super::read_art;
use crate::error::{Error, Result, printable};
use crate::grid::Orientation;
use crate::model::{Edge, Symbol, Tile, Tileset};
use crate::options::Settings;

/// `--symmetry` says how many orientations of each image to use.
pub fn read(folder: &Path, settings: &Settings, files: &mut Files) -> Result<Tileset> {
    let mut tileset = Tileset::default();
    for path in files.list_tiles(folder)? {
        let file = files.read(&path)?;
        let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
        let tile = Tile {
            edges: [Edge::Pixels; 6],
            ..Tile::new(
                Symbol {
                    art: Some(read_art(&file)?),
                    ..Symbol::named(&name)
                },
                None,
            )
        };
        let mut orientations: Vec<Orientation> =
            Orientation::first(settings.symmetry.unwrap_or(1)).collect();
        orientations.sort_by_key(|orientation| orientation.number());
        let turned = orientations
            .into_iter()
            .map(|orientation| (orientation, tile.oriented(orientation)));
        tileset
            .add(Tile::distinct(turned))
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
