//! Writes maps for the Tiled editor, in XML or JSON. A map either uses a generated tile sheet that
//! is saved beside it, or refers to the input's own tilesets.

mod cells;
mod document;
mod json;
mod paths;
pub mod sheet;
#[cfg(feature = "cli")]
pub mod sheet_path;
pub mod xml;

use std::io::Write;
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

/// The source of the tile images that a written Tiled map refers to.
#[derive(Clone, Copy, Debug)]
pub enum Tiles<'a> {
    /// The map uses a generated tile sheet: the PNG file `name`, which `sheet::write` produces.
    Sheet { name: &'a str, scale: usize },
    /// The map refers to the tilesets of the Tiled input, as `--keep-tilesets` asks.
    Kept,
}

/// Fails if `--keep-tilesets` cannot work for `model`, either because the input is not from Tiled
/// or because its tile ids would exceed Tiled's limit.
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
            "together, the samples' tilesets have more tile ids than Tiled allows",
        ));
    }
    Ok(())
}

/// Writes `map` as a Tiled document. `folder` is the folder in which the file will be saved, and
/// paths in the document are made relative to it.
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
