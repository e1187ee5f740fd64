//! Reads a Tiled tileset: the class and tags of each tile, and its pixels.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::images::Images;
use super::values;
use crate::error::{Error, Result, printable};
use crate::grid::{Raster, Region, Size, Square, Stagger, Topology};
use crate::input::art::SheetLayout;
use crate::input::files::Files;
use crate::limits;
use crate::model::tiled::{Original, Sprite};
use crate::model::{Color, composed, hexagon};
use crate::tiled::Element;

pub struct Tileset {
    pub original: Arc<Original>,
    pub name: String,
    /// The size of a tile in pixels. For a tileset that is a collection of separate images, it is
    /// the largest size among them.
    pub tile_size: Option<Size>,
    /// The x and y offset, in pixels, by which every tile is shifted when it is drawn.
    offset: [f64; 2],
    /// Maps a tile id to the index of its `<tile>` element among the tileset's children.
    described: FxHashMap<u32, usize>,
    /// The index of the `<image>` child that holds the tile sheet. It is `None` if the tileset is a
    /// collection of separate images.
    image: Option<usize>,
    sheet: OnceCell<Arc<Raster<Color>>>,
}

impl Tileset {
    pub fn new(original: Arc<Original>) -> Result<Self> {
        let element = &original.element;
        let mut described = FxHashMap::default();
        for (index, child) in element.children.iter().enumerate() {
            if child.name == "tile" {
                described.insert(child.require("id", values::id)?, index);
            }
        }
        let offset = match element.child("tileoffset") {
            Some(offset) => values::pair(offset, ["x", "y"], values::offset)?,
            None => [0.0; 2],
        };
        Ok(Self {
            name: label(element.get("name").unwrap_or_default()),
            tile_size: values::size(element, "tile")?,
            offset,
            described,
            image: element.children.iter().position(|it| it.name == "image"),
            sheet: OnceCell::new(),
            original,
        })
    }

    pub fn element(&self) -> &Element {
        &self.original.element
    }

    /// Returns the `<tile>` element with this id. Most tiles of a sheet have no such element.
    pub fn tile(&self, id: u32) -> Option<&Element> {
        Some(&self.element().children[*self.described.get(&id)?])
    }

    /// Returns the class of the tile with this id, if it has one. Depending on its version, Tiled
    /// calls the attribute `type` or `class`.
    pub fn class(&self, id: u32) -> Option<String> {
        let tile = self.tile(id)?;
        let mut classes = ["type", "class"]
            .into_iter()
            .filter_map(|key| tile.get(key))
            .map(label);
        classes.find(|class| !class.is_empty())
    }

    /// Returns the tags of a tile: its class, and the names of its boolean properties that are
    /// true.
    pub fn tags(&self, id: u32) -> Vec<String> {
        let mut tags = Vec::from_iter(self.class(id));
        for property in self.tile(id).into_iter().flat_map(Element::properties) {
            if property.get("type") == Some("bool") && property.flag("value") == Some(true) {
                tags.extend(property.get("name").map(label));
            }
        }
        tags
    }

    /// Returns the number of gids (global tile ids) that this tileset takes up in a map. The count
    /// may be too low if the tileset does not state it and its image has not been loaded.
    pub fn id_count(&self) -> u32 {
        let stated = self.element().parse("tilecount", values::id).ok().flatten();
        let sheet = self.sheet.get().zip(self.layout().ok());
        let in_sheet = sheet.map(|(sheet, layout)| layout.grid(sheet.size).count() as u32);
        let described = self.described.keys().map(|id| id + 1);
        described.chain(stated).chain(in_sheet).max().unwrap_or(0)
    }

    /// Returns whether this tileset has the same name and tile images as `other`, even if the two
    /// come from different files.
    pub fn is_like(&self, other: &Self, images: &mut Images, files: &mut Files) -> bool {
        let agrees = |key: &str| {
            self.element().get(key).unwrap_or("0") == other.element().get(key).unwrap_or("0")
        };
        if self.name != other.name
            || self.tile_size != other.tile_size
            || self.image.is_some() != other.image.is_some()
        {
            return false;
        }
        if self.image.is_some() {
            let sheets = [self, other].map(|it| it.sheet(images, files).ok());
            return agrees("margin") && agrees("spacing") && sheets[0] == sheets[1];
        }
        other
            .described
            .keys()
            .all(|&id| self.pixels(id, images, files).ok() == other.pixels(id, images, files).ok())
    }

    /// Returns the pixels and position of a tile as Tiled draws it in a cell of size `cell`, after
    /// scaling, flipping and offsetting it.
    pub fn sprite(
        &self,
        id: u32,
        orientation_number: usize,
        is_hexagonal: bool,
        cell: Size,
        images: &mut Images,
        files: &mut Files,
    ) -> Result<Sprite> {
        let mut pixels = self.pixels(id, images, files)?;
        if let Some(frame) = self.first_frame(id)
            && let Ok(frame) = self.pixels(frame, images, files)
        {
            pixels = frame.resized(pixels.size);
        }
        let mut offset = self.offset;
        if self.element().get("tilerendersize") == Some("grid") {
            let scales = self.scales_to_fill(pixels.size, cell);
            let length = |axis: usize| (pixels.size.axes()[axis] as f64 * scales[axis]).round();
            let [width, height] = [0, 1].map(|axis| length(axis).max(1.0) as usize);
            pixels = pixels.resized(Size::flat(width, height));
            offset[0] = offset[0] * scales[0] + cell.width.saturating_sub(width) as f64 / 2.0;
            offset[1] = offset[1] * scales[1] - cell.height.saturating_sub(height) as f64 / 2.0;
        }

        if is_hexagonal {
            // A hexagonal tile rotates about its centre, so the offset makes up for any growth.
            let turned =
                hexagon::turned_freely(&pixels, Stagger::POINTY.orientation(orientation_number));
            offset[0] -= (turned.size.width - pixels.size.width) as f64 / 2.0;
            offset[1] += (turned.size.height - pixels.size.height) as f64 / 2.0;
            pixels = turned;
        } else {
            pixels = pixels.oriented(Square.orientation(orientation_number));
        }
        // Tiled aligns a tile of any size with the bottom left corner of its cell.
        let rise = cell.height as isize - pixels.size.height as isize;
        let corner = [
            offset[0].round() as isize,
            offset[1].round() as isize + rise,
        ];
        Ok(Sprite::trimmed(&pixels, corner))
    }

    /// Returns the id of the tile shown in the first frame of this tile's animation, if it has one.
    fn first_frame(&self, id: u32) -> Option<u32> {
        let frame = self.tile(id)?.wrapped("animation", "frame").next()?;
        frame.parse("tileid", values::id).ok()?
    }

    fn scales_to_fill(&self, tile: Size, cell: Size) -> [f64; 2] {
        let scales = [0, 1].map(|axis| cell.axes()[axis] as f64 / tile.axes()[axis] as f64);
        match self.element().get("fillmode") {
            Some("preserve-aspect-fit") => [scales[0].min(scales[1]); 2],
            _ => scales,
        }
    }

    /// Returns the pixels of the tile with this id. They come from the tile's own image (or a
    /// rectangle of that image) if it has one, and otherwise from the tileset's sheet.
    fn pixels(&self, id: u32, images: &mut Images, files: &mut Files) -> Result<Raster<Color>> {
        if let Some(tile) = self.tile(id)
            && let Some(image) = tile.child("image")
        {
            let whole = images.load(image, &self.original.folder, files)?;
            return Ok(whole.crop(rectangle(tile, whole.size)?));
        }

        let Some(image) = self.image.map(|index| &self.element().children[index]) else {
            return Err(self.no_such_tile(id));
        };
        let sheet = self.sheet(images, files)?;
        let layout = self.layout()?;
        // Like Tiled, take the number of columns from the image and ignore what the tileset states.
        let grid = layout.grid(sheet.size);
        if id as usize >= grid.count() {
            let hint = format!("its image has room for {}", grid.count());
            return Err(self.no_such_tile(id).hint(hint));
        }
        Ok(cut(&sheet, layout.region(grid.point(id as usize)), image))
    }

    fn sheet(&self, images: &mut Images, files: &mut Files) -> Result<Arc<Raster<Color>>> {
        if let Some(sheet) = self.sheet.get() {
            return Ok(Arc::clone(sheet));
        }
        let image = &self.element().children[self.image.expect("it is no collection")];
        let sheet = images.load(image, &self.original.folder, files)?;
        Ok(Arc::clone(self.sheet.get_or_init(|| sheet)))
    }

    fn layout(&self) -> Result<SheetLayout> {
        let element = self.element();
        let [margin, spacing] = values::pair(element, ["margin", "spacing"], values::length)?;
        let Some(tile) = self.tile_size else {
            return Err(element.error("this tileset needs a `tilewidth` and a `tileheight`"));
        };
        Ok(SheetLayout {
            tile,
            margin,
            spacing,
        })
    }

    fn no_such_tile(&self, id: u32) -> Error {
        Error::new(format!("the tileset `{}` has no tile {id}", self.name))
    }
}

/// Cleans up a name from a Tiled file so that it can name a symbol. The result is trimmed and
/// printable, and has its accents combined with their letters.
pub fn label(text: &str) -> String {
    composed(&printable(text.trim()))
}

/// Returns the rectangle that a tile uses within its own image. By default that is the whole image.
fn rectangle(tile: &Element, image: Size) -> Result<Region> {
    let [x, y] = values::pair(tile, ["x", "y"], values::length)?;
    let size = values::size(tile, "")?.unwrap_or(image);
    if x >= image.width || y >= image.height {
        return Err(tile.error(format!(
            "this tile lies outside its image, which is {image}"
        )));
    }
    Ok(Region {
        start: [x, y, 0],
        end: [
            (x + size.width).min(image.width),
            (y + size.height).min(image.height),
            1,
        ],
    })
}

/// Cuts a region out of a tile sheet, and clears the pixels that have the transparent colour
/// (`trans`) of the sheet's `image` element. Tiled has no such colour for a collection of images.
fn cut(whole: &Raster<Color>, region: Region, image: &Element) -> Raster<Color> {
    let transparent = image.get("trans").and_then(values::color);
    let pixels = whole.crop(region);
    pixels.map(|color| {
        if Some(color) == transparent {
            Color::CLEAR
        } else {
            color
        }
    })
}

/// Fails if a single map cell has more pixels than the limit for a whole image.
pub fn check_cell(cell: Size) -> Result<()> {
    if cell.count() <= limits::IMAGE_PIXELS {
        return Ok(());
    }
    Err(Error::new(format!(
        "cells of {cell} are too large: the limit is {} pixels",
        limits::IMAGE_PIXELS
    )))
}
