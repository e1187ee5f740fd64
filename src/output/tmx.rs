//! Maps for the Tiled editor: a `.tmx` file, and a sheet with one tile for each symbol.

use std::io::{self, Write};

use crate::error::{Error, Result, printable};
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::{Cell, Color, Model};
use crate::render::{Looks, Style};
use crate::run::Map;

/// How many tiles the sheet has across and down.
fn sheet_grid(model: &Model) -> Size {
    let columns = (model.symbols.len() - 1).isqrt() + 1;
    Size::flat(columns, model.symbols.len().div_ceil(columns))
}

pub fn check(model: &Model, scale: usize) -> Result<()> {
    if model.is_3d() {
        return Err(Error::new("a Tiled map cannot hold three dimensions")
            .hint("write .vox, JSON or layered text"));
    }
    let sheet = sheet_grid(model)
        .times(model.block_size())
        .times(Size::flat(scale, scale));
    if sheet.count() > limits::CANVAS_PIXELS {
        return Err(Error::new(format!("a tile sheet of {sheet} is too large"))
            .hint("use a smaller --scale"));
    }
    Ok(())
}

pub fn write_sheet(map: &Map, scale: usize, out: &mut dyn Write) -> io::Result<()> {
    let (looks, grid) = (
        Looks::new(&map.model, Style::default()),
        sheet_grid(&map.model),
    );
    let mut sheet = Raster::filled(grid.times(looks.block), Color::CLEAR);
    for ([x, y, _], art) in grid.points().zip(looks.art.iter()) {
        sheet.paste([x * looks.block.width, y * looks.block.height, 0], art);
    }
    super::png::write_picture(&sheet, scale, super::png::Kind::Sheet, out)
}

/// `sheet` is the name of the file that `write_sheet` makes. Each tile's class is its symbol's name.
pub fn write_map(map: &Map, sheet: &str, scale: usize, out: &mut dyn Write) -> io::Result<()> {
    let (Size { width, height, .. }, grid) = (map.size(), sheet_grid(&map.model));
    let tile = map.model.block_size().times(Size::flat(scale, scale));
    let (tile_size, image) = (
        format!(r#"tilewidth="{}" tileheight="{}""#, tile.width, tile.height),
        grid.times(tile),
    );
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(
        out,
        r#"<map version="1.8" orientation="orthogonal" renderorder="right-down" "#
    )?;
    writeln!(
        out,
        r#"width="{width}" height="{height}" {tile_size} infinite="0" nextlayerid="2" nextobjectid="1">"#
    )?;
    writeln!(
        out,
        r#" <properties><property name="seed" value="{}"/></properties>"#,
        map.seed
    )?;
    writeln!(
        out,
        r#" <tileset firstgid="1" name="wavefold" {tile_size} tilecount="{}" columns="{}">"#,
        grid.count(),
        grid.width
    )?;
    writeln!(
        out,
        r#"  <image source="{}" width="{}" height="{}"/>"#,
        escape(sheet),
        image.width,
        image.height
    )?;
    for (id, symbol) in map.model.symbols.iter().enumerate() {
        writeln!(
            out,
            r#"  <tile id="{id}" type="{}"/>"#,
            escape(&symbol.name)
        )?;
    }
    writeln!(
        out,
        " </tileset>\n <layer id=\"1\" name=\"map\" width=\"{width}\" height=\"{height}\">\n  <data encoding=\"csv\">"
    )?;
    for (y, row) in map.cells.rows().enumerate() {
        let gid = |spot: &Cell| {
            if let Cell::Decided(symbol) = *spot {
                symbol + 1
            } else {
                0
            }
            .to_string()
        };
        // Tiled rejects a comma after the last row.
        writeln!(
            out,
            "{}{}",
            row.iter().map(gid).collect::<Vec<_>>().join(","),
            if y + 1 < height { "," } else { "" }
        )?;
    }
    writeln!(out, "</data>\n </layer>\n</map>")
}

fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
