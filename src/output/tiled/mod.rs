//! Maps for the Tiled editor, in XML or JSON: self-contained with a sheet beside them, or with the
//! input's own tilesets.

mod cells;
mod document;
mod json;
mod paths;
pub mod sheet;
mod xml;

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::model::Model;
use crate::run::Map;
use crate::tiled::gid;
use cells::Cells;
use paths::Rebaser;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Xml,
    Json,
}

/// Where a written map has its tiles from.
#[derive(Clone, Copy, Debug)]
pub enum Tiles<'a> {
    /// The file that `sheet::write` makes.
    Sheet { name: &'a str, scale: usize },
    /// The input's tilesets.
    Kept,
}

/// Fails unless maps of `model` can have its own tilesets.
pub fn check_kept(model: &Model) -> Result<()> {
    let Some(design) = &model.tiled else {
        return Err(Error::new(
            "--keep-tilesets needs a Tiled map or tileset as the input",
        ));
    };
    if design
        .tiles
        .iter()
        .any(|tile| design.number(tile) > gid::MAX)
    {
        return Err(Error::new(
            "the samples' tilesets have more ids together than Tiled allows",
        ));
    }
    Ok(())
}

/// `folder` is where the file will lie.
pub fn write(
    map: &Map,
    syntax: Syntax,
    tiles: Tiles<'_>,
    folder: &Path,
    out: &mut dyn Write,
) -> Result<()> {
    let document = document::of(map, tiles, &mut Rebaser::new(folder)?)?;
    let mut cells = Cells::new(map, tiles);
    match syntax {
        Syntax::Xml => xml::write(&document, &mut cells, out)?,
        Syntax::Json => json::write(&document, &mut cells, out)?,
    }
    Ok(())
}

impl Map {
    /// Writes a `.tmx` for the Tiled editor to `out`, and the PNG of its tiles to `sheet`. The map
    /// refers to that as `sheet_name`, from its own folder.
    ///
    /// # Errors
    /// If writing fails, the map has three dimensions, or the sheet would be too large.
    pub fn write_tmx(&self, out: impl Write, sheet_name: &str, sheet: impl Write) -> Result<()> {
        let scale = 1;
        sheet::check(&self.model, scale)?;
        let mut sheet_out = BufWriter::new(sheet);
        sheet::write(self, scale, &mut sheet_out)?;
        sheet_out.flush()?;

        let mut out = BufWriter::new(out);
        write(
            self,
            Syntax::Xml,
            Tiles::Sheet {
                name: sheet_name,
                scale,
            },
            Path::new(""),
            &mut out,
        )?;
        Ok(out.flush()?)
    }
}
