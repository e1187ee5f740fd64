//! A bare folder of images as a tileset: tiles meet where their border pixels are equal.

use std::path::Path;

use super::read::read_art;
use crate::error::{Diagnostic, Error, Result, listed, printable};
use crate::grid::{Square, Topology};
use crate::input::files::{File, Files, left_out_images};
use crate::input::source::Parsed;
use crate::model::{Edge, Symbol, Tile, Tileset, composed};
use crate::settings::Settings;

const MAX_LISTED_IMAGES: usize = 8;

/// `--symmetry` says how many orientations of each image to use.
pub fn read(folder: &Path, settings: &Settings, files: &mut Files) -> Result<Parsed> {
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

    let warnings = Vec::from_iter(left_out_warning(folder));
    if tileset.tiles.is_empty() {
        let message = format!("the folder {} holds no images to use", folder.display());
        let hint = "a folder is an input if it holds images of tiles, or exactly one TOML file";
        return Err(Error::new(message).hint(hint).with_warnings(&warnings));
    }
    Ok(Parsed::Tiles(tileset, warnings))
}

/// Editors keep an image's comment, so a tile that was cut from a map looks like a map.
fn left_out_warning(folder: &Path) -> Option<Diagnostic> {
    let paths = left_out_images(folder);
    if paths.is_empty() {
        return None;
    }
    let names: Vec<String> = paths.iter().map(|it| it.display().to_string()).collect();
    let message = format!(
        "left out of the tiles, as made by wavefold: {}",
        listed(names.iter().map(String::as_str), MAX_LISTED_IMAGES)
    );
    let hint = "to use an image as a tile, save it without its comment, or name it in a TOML file";
    Some(Diagnostic::warning(message).hint(hint))
}

/// A tile that is named after its file.
fn read_tile(file: &File) -> Result<Tile> {
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let mut symbol = Symbol::named(&composed(&printable(&stem)));
    symbol.set_art(read_art(file)?);

    let mut tile = Tile::new(symbol, None);
    tile.set_edges(Square.sides(), Edge::Pixels);
    Ok(tile)
}
