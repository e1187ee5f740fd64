//! Reads tilesets that are written in TOML. `docs/tilesets.md` describes the format.

mod large;
mod lint;
mod orient;
mod reader;
mod sheet;

use super::value::Value;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::files::{File, Files};
use crate::input::memory;
use crate::input::source::Parsed;
use crate::limits;
use reader::Reader;

pub const KEYS: [&str; 6] = ["tile", "edges", "sheet", "subsets", "outside", "biomes"];

/// The keys of a `[[tile]]` whose text is copied into each of the tile's orientations, and so
/// counts toward the memory estimate.
const COPIED_KEYS: [&str; 4] = ["name", "glyph", "tags", "edges"];
/// An upper bound on how many copies of a tile's text are kept in memory. Each of up to twelve
/// orientations keeps several.
const MAX_COPIES: usize = 64;

pub fn read(root: Value<'_>, file: &File, files: &mut Files) -> Result<Parsed> {
    let tiles = root.items_of("tile");
    if let Some(excess) = tiles.get(limits::TILES) {
        let message = format!("too many tiles: the limit is {}", limits::TILES);
        return Err(excess.error(message).hint("split the tileset"));
    }
    memory::check(&file.name, copied_bytes(root, &tiles))?;

    let mut reader = Reader::new(root, file.folder(), files)?;
    if tiles.is_empty() {
        reader.add_sprites()?;
    }
    let mut errors = Vec::new();
    for tile in tiles {
        if let Err(error) = reader.add_tile(tile, files) {
            errors.push(error);
        }
        if errors.len() == limits::ERRORS {
            break;
        }
    }
    if let Some(subsets) = root.get("subsets")
        && let Err(error) = reader.add_subsets(subsets)
    {
        errors.push(error);
    }
    if let Some(biomes) = root.get("biomes")
        && let Err(error) = reader.add_biomes(biomes)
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
    let mut warnings = Vec::from_iter(reader.sheet.warning);
    let can_meet_by_pixels = reader.tileset.topology.stagger().is_none();
    if root.get("edges").is_none() && reader.labels.is_empty() && can_meet_by_pixels {
        warnings.extend(lint::unmatched_images(&reader.tileset));
    }
    warnings.extend(lint::lone_labels(&reader.labels));
    warnings.extend(lint::one_sided_entries(&reader.next_to, &reader.tileset));
    Ok(Parsed::Tiles(reader.tileset, warnings))
}

/// Returns an upper bound on the memory that copies of the tiles' names, glyphs, tags and labels
/// take in the tileset and the model.
fn copied_bytes(root: Value<'_>, tiles: &[Value<'_>]) -> usize {
    let mut bytes = root.get("outside").map_or(0, Value::text_bytes);
    for tile in tiles {
        let values = COPIED_KEYS.iter().filter_map(|key| tile.get(key));
        let own_bytes: usize = values.map(Value::text_bytes).sum();
        let cell_count = large::read_cells(*tile).map_or(1, Size::count);
        bytes = bytes.saturating_add(own_bytes.saturating_mul(cell_count));
    }
    bytes.saturating_mul(MAX_COPIES)
}
