//! A Tiled map with one layer, as a sample.

mod checks;

use std::cell::RefCell;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::error::{Error, Result, printable};
use crate::grid::{Raster, Region, Size, Square, Topology};
use crate::input::files::{File, Files};
use crate::input::read_art;
use crate::limits;
use crate::model::{Color, Legend, Medium, Sample, Symbol};
use crate::settings::Settings;

/// A tile as placed: its tileset, its number there, and whether it is flipped diagonally, across and down.
type Placed = (usize, u32, [bool; 3]);

pub fn read(file: &File, settings: &Settings, files: &mut Files) -> Result<Sample> {
    let fail = |message: String| Error::new(format!("{}: {message}", file.name));
    let map = load(file, settings, files)?;
    let layers: Vec<_> = map
        .layers()
        .filter_map(tiled::Layer::as_tile_layer)
        .collect();
    let [layer] = &layers[..] else {
        return Err(fail(format!(
            "a sample has one tile layer, and this map has {}",
            layers.len()
        ))
        .hint("merge the layers in Tiled"));
    };
    let size = Size::flat(map.width as usize, map.height as usize);
    let placed = size.points().map(|[x, y, _]| -> Option<Placed> {
        let tile = layer.get_tile(x as i32, y as i32)?;
        Some((
            tile.tileset_index(),
            tile.id(),
            [tile.flip_d, tile.flip_h, tile.flip_v],
        ))
    });
    let (placed, cells) = Legend::number(size, placed).map_err(|error| error.about(&file.name))?;
    let tile_size = Size::flat(map.tile_width as usize, map.tile_height as usize);
    if tile_size.count().saturating_mul(placed.len()) > limits::IMAGE_PIXELS {
        return Err(fail(format!(
            "its tiles have more than {} pixels together",
            limits::IMAGE_PIXELS
        )));
    }

    let (mut images, mut symbols) = (FxHashMap::default(), Vec::<Symbol>::new());
    for placed in placed {
        let (name, art) = match placed {
            Some(placed) => {
                look(&map, placed, &mut images, files).map_err(|error| error.about(&file.name))?
            }
            None => ("empty".to_owned(), Raster::filled(tile_size, Color::CLEAR)),
        };
        let name = if symbols.iter().any(|other| other.name == name) {
            format!("{name} ({})", symbols.len())
        } else {
            name
        };
        symbols.push(Symbol {
            color: Color::mean(art.values.iter().copied()),
            art: Some(art.resized(tile_size)),
            ..Symbol::named(&name)
        });
    }
    Ok(Sample::new(symbols, cells, Medium::Art))
}

/// Lets the `tiled` crate read the map and its tilesets, each decoded and checked here first.
fn load(file: &File, settings: &Settings, files: &mut Files) -> Result<tiled::Map> {
    let shared = RefCell::new((files, None));
    let reader = |path: &Path| {
        let (files, failure) = &mut *shared.borrow_mut();
        let is_map = path == file.path;
        let found = if is_map {
            Ok(file.clone())
        } else {
            files.read(&locate(path))
        };
        match found.and_then(|found| {
            checks::vet(
                &found.text(settings)?,
                if is_map { "map" } else { "tileset" },
            )
        }) {
            Ok(text) => Ok(Cursor::new(text)),
            Err(error) => Err(io::Error::other(failure.insert(error).to_string())),
        }
    };
    let loaded = tiled::Loader::with_reader(reader).load_tmx_map(&file.path);
    loaded.map_err(|error| {
        shared
            .into_inner()
            .1
            .unwrap_or_else(|| Error::new(format!("{}: invalid Tiled map: {error}", file.name)))
    })
}

fn locate(path: &Path) -> PathBuf {
    Files::locate(Path::new(""), &path.to_string_lossy())
}

/// A placed tile's name and image. The name is its class in Tiled, or else its number.
fn look(
    map: &tiled::Map,
    placed: Placed,
    images: &mut FxHashMap<PathBuf, Raster<Color>>,
    files: &mut Files,
) -> Result<(String, Raster<Color>)> {
    let (tileset, id, [diagonal, across, down]) = (&map.tilesets()[placed.0], placed.1, placed.2);
    let tile = tileset.get_tile(id);
    let own = tile.as_ref().and_then(|tile| tile.image.clone());
    let missing = || {
        Error::new(format!(
            "the tileset `{}` has no image for tile {id}",
            tileset.name
        ))
    };
    let image = own
        .as_ref()
        .or(tileset.image.as_ref())
        .ok_or_else(missing)?;
    if !images.contains_key(&image.source) {
        let key = image
            .transparent_colour
            .map(|key| Color([key.red, key.green, key.blue, 255]));
        let art = read_art(&files.read(&locate(&image.source))?)?;
        images.insert(
            image.source.clone(),
            art.map(|color| {
                if Some(color) == key {
                    Color::CLEAR
                } else {
                    color
                }
            }),
        );
    }
    let sheet = &images[&image.source];
    let (size, columns) = (
        Size::flat(tileset.tile_width as usize, tileset.tile_height as usize),
        tileset.columns.max(1),
    );
    let corner = |index: u32, side: usize| {
        tileset.margin as usize + index as usize * (side + tileset.spacing as usize)
    };
    let (x, y) = (
        corner(id % columns, size.width),
        corner(id / columns, size.height),
    );
    let region = if own.is_some() {
        Region::whole(sheet.size)
    } else {
        Region {
            start: [x, y, 0],
            end: [x + size.width, y + size.height, 1],
        }
    };
    if !sheet.size.contains(region.end.map(|end| end - 1)) {
        return Err(missing());
    }
    // Tiled flips along the diagonal first. These are the same eight results as turns and mirrorings.
    let number = [0, 4, 6, 2, 7, 3, 1, 5]
        [usize::from(across) + 2 * usize::from(down) + 4 * usize::from(diagonal)];
    let name = tile
        .map(|tile| printable(tile.user_type.trim()))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| id.to_string());
    let name = if number == 0 {
        name
    } else {
        format!("{name} {number}")
    };
    Ok((
        name,
        sheet.crop(region).oriented(Square.orientation(number)),
    ))
}
