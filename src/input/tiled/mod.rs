//! A Tiled map with one layer, as a sample.

mod checks;
mod cost;
mod load;
mod placed;

use super::files::{File, Files};
use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::{Color, Legend, Sample, SampleKind, Symbol};
use crate::settings::Settings;
use placed::{ImageCache, PlacedTile};

pub fn read(file: &File, settings: &Settings, files: &mut Files) -> Result<Sample> {
    let map = load::load_map(file, settings, files)?;
    to_sample(&map, files).map_err(|error| error.about(&file.name))
}

fn to_sample(map: &tiled::Map, files: &mut Files) -> Result<Sample> {
    let layer = only_tile_layer(map)?;
    let size = Size::flat(map.width as usize, map.height as usize);
    let placed = size.points().map(|point| PlacedTile::at(&layer, point));
    let Legend { keys: tiles, cells } = Legend::number(size, placed)?;
    let symbols = to_symbols(map, &tiles, files)?;
    Ok(Sample::new(SampleKind::TiledMap, symbols, cells))
}

fn only_tile_layer(map: &tiled::Map) -> Result<tiled::TileLayer<'_>> {
    let layers = map.layers().filter_map(tiled::Layer::as_tile_layer);
    let mut layers: Vec<_> = layers.collect();
    let count = layers.len();
    if count != 1 {
        let message = format!("a sample has one tile layer, and this map has {count}");
        return Err(Error::new(message).hint("merge the layers in Tiled"));
    }
    Ok(layers.remove(0))
}

/// A symbol for each of `tiles`, among which `None` is the empty cell.
fn to_symbols(
    map: &tiled::Map,
    tiles: &[Option<PlacedTile>],
    files: &mut Files,
) -> Result<Vec<Symbol>> {
    let tile_size = Size::flat(map.tile_width as usize, map.tile_height as usize);
    if tile_size.count().saturating_mul(tiles.len()) > limits::IMAGE_PIXELS {
        return Err(Error::new(format!(
            "its tiles have more than {} pixels together",
            limits::IMAGE_PIXELS
        )));
    }

    let mut images = ImageCache::new(files);
    let mut symbols = Vec::new();

    for tile in tiles {
        let art = match tile {
            Some(tile) => tile.art(map, &mut images)?,
            None => Raster::filled(tile_size, Color::CLEAR),
        };
        let name = match tile {
            Some(tile) => tile.name(map),
            None => "empty".to_owned(),
        };

        symbols.push(Symbol::of_pixels(&name, art.resized(tile_size)));
    }
    Ok(symbols)
}
