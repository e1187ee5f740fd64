//! A tile as a Tiled map places it, and the name and image that it has then.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result, printable};
use crate::grid::{Point, Raster, Region, Size, Square, Topology};
use crate::input::art::{SheetLayout, read_art};
use crate::input::files::Files;
use crate::input::memory;
use crate::model::{Color, composed};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PlacedTile {
    tileset_index: usize,
    /// Its number in that tileset.
    id: u32,
    orientation_number: usize,
}

impl PlacedTile {
    /// `None` where the layer is empty.
    pub fn at(layer: &tiled::TileLayer<'_>, [x, y, _]: Point) -> Option<Self> {
        let tile = layer.get_tile(x as i32, y as i32)?;
        Some(Self {
            tileset_index: tile.tileset_index(),
            id: tile.id(),
            orientation_number: orientation_number(&tile),
        })
    }

    /// Its class in Tiled, or else its number, and then its orientation if it is flipped.
    pub fn name(self, map: &tiled::Map) -> String {
        let tile = map.tilesets()[self.tileset_index].get_tile(self.id);
        let class = tile.as_ref().map_or("", |tile| tile.user_type.trim());
        let name = if class.is_empty() {
            self.id.to_string()
        } else {
            composed(&printable(class))
        };
        match self.orientation_number {
            0 => name,
            number => format!("{name} {number}"),
        }
    }

    /// Its own image, or else its part of the tileset's, as it is flipped.
    pub fn art(self, map: &tiled::Map, images: &mut ImageCache<'_>) -> Result<Raster<Color>> {
        let tileset = &map.tilesets()[self.tileset_index];
        let orientation = Square.orientation(self.orientation_number);
        if let Some(tile) = tileset.get_tile(self.id)
            && let Some(own_image) = &tile.image
        {
            return Ok(images.load(own_image)?.oriented(orientation));
        }

        let Some(sheet_image) = &tileset.image else {
            return Err(no_image(tileset, self.id));
        };
        let sheet = images.load(sheet_image)?;
        let region = region_in_sheet(tileset, self.id);
        let last_pixel = region.end.map(|end| end - 1);
        if !sheet.size.contains(last_pixel) {
            return Err(no_image(tileset, self.id));
        }
        Ok(sheet.crop(region).oriented(orientation))
    }
}

/// Tiled flips along the diagonal first, and then across and down. These are the same eight results
/// as turns and mirrorings.
fn orientation_number(tile: &tiled::LayerTileData) -> usize {
    match (tile.flip_d, tile.flip_h, tile.flip_v) {
        (false, false, false) => 0,
        (true, false, true) => 1,
        (false, true, true) => 2,
        (true, true, false) => 3,
        (false, true, false) => 4,
        (true, true, true) => 5,
        (false, false, true) => 6,
        (true, false, false) => 7,
    }
}

fn region_in_sheet(tileset: &tiled::Tileset, id: u32) -> Region {
    let layout = SheetLayout {
        tile: Size::flat(tileset.tile_width as usize, tileset.tile_height as usize),
        margin: tileset.margin as usize,
        spacing: tileset.spacing as usize,
    };
    let column_count = tileset.columns.max(1);
    layout.region([
        (id % column_count) as usize,
        (id / column_count) as usize,
        0,
    ])
}

fn no_image(tileset: &tiled::Tileset, id: u32) -> Error {
    let name = &tileset.name;
    Error::new(format!("the tileset `{name}` has no image for tile {id}"))
}

/// Reads each image of a map's tilesets once.
pub struct ImageCache<'a> {
    files: &'a mut Files,
    images: FxHashMap<PathBuf, Raster<Color>>,
    /// What they take together.
    bytes: usize,
}

impl<'a> ImageCache<'a> {
    pub fn new(files: &'a mut Files) -> Self {
        Self {
            files,
            images: FxHashMap::default(),
            bytes: 0,
        }
    }

    fn load(&mut self, image: &tiled::Image) -> Result<&Raster<Color>> {
        if !self.images.contains_key(&image.source) {
            let art = read_image(image, self.files)?;
            self.bytes += art.values.len() * size_of::<Color>();
            memory::check("its images", self.bytes)?;
            self.images.insert(image.source.clone(), art);
        }
        Ok(&self.images[&image.source])
    }
}

/// The pixels of `image`, with its transparent colour made clear.
fn read_image(image: &tiled::Image, files: &mut Files) -> Result<Raster<Color>> {
    let path = files.finder.locate_path(&image.source);
    let file = files.read(&path)?;
    let mut art = read_art(&file)?.colors;
    if let Some(key) = image.transparent_colour {
        let transparent = Color([key.red, key.green, key.blue, u8::MAX]);
        for color in &mut art.values {
            if *color == transparent {
                *color = Color::CLEAR;
            }
        }
    }
    Ok(art)
}
