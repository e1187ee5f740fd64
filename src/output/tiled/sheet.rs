//! Generates the tile sheet image and the tileset for a Tiled map that does not use the input's
//! tilesets.
//!
//! The sheet has one tile for each symbol. For a Tiled input, it has one for each combination of a
//! tile and its flips instead. Those tiles are all padded to the same size, in such a way that each
//! is still drawn at its original position.

use std::io::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::grid::{Raster, Region, Size};
use crate::limits;
use crate::model::tiled::{Bounds, Tint};
use crate::model::{Color, Model};
use crate::output::png::{self, Kind};
use crate::render::{Looks, Style};
use crate::tiled::Element;

pub const FIRST_GID: u32 = 1;

/// Returns the number of columns and rows of tiles in the tile sheet.
fn grid(model: &Model) -> Size {
    let tile_count = match &model.tiled {
        Some(design) => design.tiles.len().max(1),
        None => model.symbols.len(),
    };
    let columns = (tile_count - 1).isqrt() + 1;
    Size::flat(columns, tile_count.div_ceil(columns))
}

/// Returns the rectangle that one tile of the sheet covers, in pixels relative to the top left
/// corner of its map cell.
fn tile_bounds(model: &Model) -> Bounds {
    match &model.tiled {
        Some(design) => design.reach(),
        None => Bounds::of_size(model.block_size()),
    }
}

pub fn check(model: &Model, scale: usize) -> Result<()> {
    if model.is_3d() {
        let error = Error::new("a Tiled map cannot hold three dimensions");
        return Err(error.hint("write .vox, JSON or layered text"));
    }
    let tile = tile_bounds(model).size().times(Size::flat(scale, scale));
    let sheet = grid(model).times(tile);
    let bytes = sheet.count() / (scale * scale) * size_of::<Color>();
    let Some(excess) = limits::excess(sheet.count(), limits::CANVAS_PIXELS, "pixels", bytes) else {
        return Ok(());
    };
    let hint = match model.tiled {
        Some(_) => "use --keep-tilesets, which writes no tile sheet",
        None => "use a smaller --scale",
    };
    Err(Error::new(format!("a tile sheet of {sheet} is too large: {excess}")).hint(hint))
}

pub fn write(model: &Arc<Model>, scale: usize, out: &mut dyn Write) -> io::Result<()> {
    let grid = grid(model);
    let bounds = tile_bounds(model);
    let corners = grid
        .points()
        .map(|at| Region::block(at, bounds.size()).start);
    let mut sheet = Raster::filled(grid.times(bounds.size()), Color::CLEAR);

    if let Some(design) = &model.tiled {
        for (corner, tile) in corners.zip(&design.tiles) {
            let cell = [0, 1].map(|axis| corner[axis] as isize - bounds.start[axis]);
            tile.sprite.draw(&mut sheet, cell, Tint::default());
        }
    } else {
        let looks = Looks::new(model, Style::default());
        for (corner, art) in corners.zip(looks.art.iter()) {
            sheet.paste(corner, art);
        }
    }
    png::write_picture(&sheet, scale, Kind::Sheet, out)
}

/// Builds the `<tileset>` element that describes the generated tile sheet. `source` is the path of
/// the sheet's image.
pub fn tileset(model: &Model, source: &str, scale: usize) -> Element {
    let grid = grid(model);
    let bounds = tile_bounds(model);
    let tile = bounds.size().times(Size::flat(scale, scale));
    let mut tileset = Element::new("tileset")
        .with("firstgid", FIRST_GID)
        .with("name", "wavefold")
        .with("tilewidth", tile.width)
        .with("tileheight", tile.height)
        .with("tilecount", grid.count())
        .with("columns", grid.width);

    // Tiled aligns a tile with the bottom left corner of its cell, so a padded tile needs an offset
    // to appear in the right place.
    let offset = [
        bounds.start[0],
        bounds.end[1] - model.block_size().height as isize,
    ];
    if offset != [0, 0] {
        let [x, y] = offset.map(|pixels| pixels * scale as isize);
        tileset
            .children
            .push(Element::new("tileoffset").with("x", x).with("y", y));
    }

    let size = grid.times(tile);
    let image = Element::new("image").with("source", source);
    let image = image.with("width", size.width).with("height", size.height);
    tileset.with_children([image]).with_children(tiles(model))
}

fn tiles(model: &Model) -> Vec<Element> {
    let Some(design) = &model.tiled else {
        let symbols = model.symbols.iter().enumerate();
        return symbols
            .map(|(id, symbol)| tile(id, symbol.name(), &symbol.draft.tags))
            .collect();
    };

    let mut classes: Vec<String> = design.tiles.iter().map(|tile| tile.name()).collect();
    // If the input has only one layer, each symbol is a single tile, so name the tile after its
    // symbol.
    if design.layers.len() == 1 {
        for symbol in &model.symbols {
            if let [placement] = symbol.draft.stack()[..] {
                symbol.name().clone_into(&mut classes[placement.tile]);
            }
        }
    }
    let tiles = design.tiles.iter().zip(classes).enumerate();
    tiles
        .map(|(id, (placed, class))| tile(id, &class, &placed.tags))
        .collect()
}

/// Builds the `<tile>` element for one tile of the sheet. Each tag becomes a boolean property that
/// is set to true, except for a tag that equals the tile's `class`.
fn tile(id: usize, class: &str, tags: &[String]) -> Element {
    let tile = Element::new("tile").with("id", id).with("type", class);
    let mut seen = FxHashSet::from_iter([class]);
    let mut properties = Element::new("properties");
    for tag in tags {
        let is_new = seen.insert(tag);
        if is_new {
            let property = Element::new("property").with("name", tag);
            properties
                .children
                .push(property.with("type", "bool").with("value", true));
        }
    }
    if properties.children.is_empty() {
        return tile;
    }
    tile.with_children([properties])
}
