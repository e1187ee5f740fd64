//! Maps for the Tiled editor: a `.tmx` file, and a sheet with one tile for each symbol.

use std::io::{self, Write};

use super::png::{self, Kind};
use crate::error::{Error, Result, printable};
use crate::grid::{Raster, Region, Size};
use crate::limits;
use crate::model::{Cell, Color, Model};
use crate::render::{Looks, Style};
use crate::run::Map;

/// Tiled numbers the tiles of a map from here, and keeps 0 for an empty cell.
const FIRST_GID: u16 = 1;

/// How many tiles the sheet has across and down.
fn sheet_grid(model: &Model) -> Size {
    let tile_count = model.symbols.len();
    let columns = (tile_count - 1).isqrt() + 1;
    Size::flat(columns, tile_count.div_ceil(columns))
}

/// In pixels.
fn tile_size(model: &Model, scale: usize) -> Size {
    model.block_size().times(Size::flat(scale, scale))
}

pub fn check(model: &Model, scale: usize) -> Result<()> {
    if model.is_3d() {
        let error = Error::new("a Tiled map cannot hold three dimensions");
        return Err(error.hint("write .vox, JSON or layered text"));
    }
    let sheet = sheet_grid(model).times(tile_size(model, scale));
    if sheet.count() > limits::CANVAS_PIXELS {
        let message = format!("a tile sheet of {sheet} is too large");
        return Err(Error::new(message).hint("use a smaller --scale"));
    }
    Ok(())
}

pub fn write_sheet(map: &Map, scale: usize, out: &mut dyn Write) -> io::Result<()> {
    let looks = Looks::new(&map.model, Style::default());
    let grid = sheet_grid(&map.model);
    let mut sheet = Raster::filled(grid.times(looks.block), Color::CLEAR);
    for (position, art) in grid.points().zip(looks.art.iter()) {
        sheet.paste(Region::block(position, looks.block).start, art);
    }
    png::write_picture(&sheet, scale, Kind::Sheet, out)
}

/// `sheet` is the name of the file that `write_sheet` makes.
pub fn write_map(map: &Map, sheet: &str, scale: usize, out: &mut dyn Write) -> io::Result<()> {
    let tile = tile_size(&map.model, scale);
    let map_attributes = size_attributes("", map.size());
    let tile_attributes = size_attributes("tile", tile);
    let seed = map.seed;

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<map version="1.8" orientation="orthogonal""#)?;
    write!(out, r#" renderorder="right-down""#)?;
    write!(out, " {map_attributes} {tile_attributes}")?;
    writeln!(out, r#" infinite="0" nextlayerid="2" nextobjectid="1">"#)?;
    writeln!(
        out,
        r#" <properties><property name="seed" value="{seed}"/></properties>"#
    )?;
    write_tileset(&map.model, sheet, tile, out)?;
    write_layer(map, out)?;
    writeln!(out, "</map>")
}

/// Each tile's class is its symbol's name.
fn write_tileset(model: &Model, sheet: &str, tile: Size, out: &mut dyn Write) -> io::Result<()> {
    let grid = sheet_grid(model);
    let tile_count = grid.count();
    let columns = grid.width;
    write!(out, r#" <tileset firstgid="{FIRST_GID}" name="wavefold""#)?;
    write!(out, " {}", size_attributes("tile", tile))?;
    writeln!(out, r#" tilecount="{tile_count}" columns="{columns}">"#)?;

    let source = escape(&relative_path(sheet));
    let image_attributes = size_attributes("", grid.times(tile));
    writeln!(out, r#"  <image source="{source}" {image_attributes}/>"#)?;

    for (id, symbol) in model.symbols.iter().enumerate() {
        let class = escape(&symbol.name);
        writeln!(out, r#"  <tile id="{id}" type="{class}"/>"#)?;
    }
    writeln!(out, " </tileset>")
}

fn write_layer(map: &Map, out: &mut dyn Write) -> io::Result<()> {
    let attributes = size_attributes("", map.size());
    writeln!(out, r#" <layer id="1" name="map" {attributes}>"#)?;
    writeln!(out, r#"  <data encoding="csv">"#)?;
    for (y, row) in map.cells.rows().enumerate() {
        let gids: Vec<String> = row.iter().map(|&cell| gid(cell).to_string()).collect();
        // Tiled rejects a comma after the last row.
        let comma = if y + 1 < map.size().height { "," } else { "" };
        writeln!(out, "{}{comma}", gids.join(","))?;
    }
    writeln!(out, "</data>")?;
    writeln!(out, " </layer>")
}

fn gid(cell: Cell) -> u16 {
    match cell {
        Cell::Decided(symbol) => FIRST_GID + symbol,
        Cell::Undecided | Cell::Hole => 0,
    }
}

/// The attributes `width` and `height`, with `prefix` before their names.
fn size_attributes(prefix: &str, size: Size) -> String {
    let Size { width, height, .. } = size;
    format!(r#"{prefix}width="{width}" {prefix}height="{height}""#)
}

/// Tiled takes what stands before a colon for the scheme of a URL, unless a slash comes first.
fn relative_path(name: &str) -> String {
    if name.contains(':') {
        format!("./{name}")
    } else {
        name.to_owned()
    }
}

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
