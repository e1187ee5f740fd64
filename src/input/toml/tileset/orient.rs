//! Applies the `rotate` and `mirror` keys of a `[[tile]]`.

use crate::error::{Result, counted};
use crate::grid::{Orientation, Topology};
use crate::input::toml::value::Value;
use crate::model::Tile;
use crate::settings::parse_switch;

/// Returns the distinct orientations of `tile` that the `rotate` and `mirror` keys in `table` ask
/// for. If the `glyph` key is a list, `glyphs` gives one glyph for each orientation.
pub fn orientations(
    table: Value<'_>,
    mut tile: Tile,
    glyphs: &[&str],
    topology: &dyn Topology,
) -> Result<Vec<Tile>> {
    let wanted = wanted_orientations(table, topology)?;
    let Some(glyph_list) = table.get("glyph").filter(|glyph| glyph.is_list()) else {
        return Ok(tile.in_orientations(topology, &wanted));
    };

    // If the list has a glyph for every orientation, assign the glyphs before removing duplicates,
    // so that different glyphs keep orientations apart.
    if glyphs.len() == wanted.len() {
        let mut oriented = Vec::new();
        for (&orientation, glyph) in wanted.iter().zip(glyphs) {
            let mut turned = tile.oriented(topology, orientation);
            turned.symbol.glyph = Some(glyph.to_string());
            oriented.push((orientation, turned));
        }
        return Ok(Tile::distinct(topology, oriented));
    }

    // A shorter list must have one glyph for each orientation that remains when duplicates are
    // removed without looking at glyphs.
    tile.symbol.glyph = None;
    let mut tiles = tile.in_orientations(topology, &wanted);
    if glyphs.len() != tiles.len() {
        return Err(glyph_list.error(format!(
            "this tile has {}, but {}",
            counted(tiles.len(), "orientation"),
            counted(glyphs.len(), "glyph")
        )));
    }
    for (tile, glyph) in tiles.iter_mut().zip(glyphs) {
        tile.symbol.glyph = Some(glyph.to_string());
    }
    Ok(tiles)
}

pub fn wanted_orientations(table: Value<'_>, topology: &dyn Topology) -> Result<Vec<Orientation>> {
    Ok(topology.orientations_allowed(is_on(table, "rotate")?, is_on(table, "mirror")?))
}

pub fn is_on(table: Value<'_>, key: &str) -> Result<bool> {
    match table.get(key) {
        Some(switch) => switch.parse(parse_switch),
        None => Ok(false),
    }
}
