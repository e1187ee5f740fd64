//! Tilesets in TOML. `docs/tilesets.md` describes the format.

mod lint;
mod orient;
mod reader;
mod sheet;

use super::value::Value;
use crate::error::{Error, Result};
use crate::input::files::{File, Files};
use crate::input::source::Parsed;
use crate::limits;
use reader::Reader;

pub const KEYS: [&str; 5] = ["tile", "edges", "sheet", "subsets", "outside"];

/// After this many faulty tiles, the rest are not read.
const MAX_TILE_ERRORS: usize = 100;

pub fn read(root: Value<'_>, file: &File, files: &mut Files) -> Result<Parsed> {
    let tiles = root.items_of("tile");
    if let Some(excess) = tiles.get(limits::TILES) {
        let message = format!("too many tiles: the limit is {}", limits::TILES);
        return Err(excess.error(message).hint("split the tileset"));
    }

    let mut reader = Reader::new(root, file.folder(), files)?;
    if tiles.is_empty() {
        reader.add_sprites()?;
    }
    let mut errors = Vec::new();
    for tile in tiles {
        if let Err(error) = reader.add_tile(tile, files) {
            errors.push(error);
        }
        if errors.len() == MAX_TILE_ERRORS {
            break;
        }
    }
    if let Some(subsets) = root.get("subsets")
        && let Err(error) = reader.add_subsets(subsets)
    {
        errors.push(error);
    }
    if let Some(outside) = root.get("outside")
        && let Err(error) = reader.add_outside(outside)
    {
        errors.push(error);
    }
    Error::gather(errors)?;

    if reader.tileset.tiles.is_empty() {
        let message = format!("{} has no `sample` and no tiles", file.name);
        return Err(Error::new(message).hint("add a [[tile]] with a name and a glyph"));
    }
    let mut warnings = lint::lone_labels(&reader.labels);
    warnings.extend(lint::one_sided_entries(&reader.next_to, &reader.tileset));
    Ok(Parsed::Tiles(reader.tileset, warnings))
}
