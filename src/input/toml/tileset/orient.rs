//! Turning and mirroring a `[[tile]]`.

use crate::error::{Result, counted};
use crate::grid::{Orientation, Topology};
use crate::input::toml::value::Value;
use crate::model::Tile;
use crate::settings::parse_switch;

/// The distinct orientations that `rotate` and `mirror` in `table` give `tile`. A list of `glyphs`
/// has one for each.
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

    // With a glyph for every orientation, the glyphs help to tell the orientations apart.
    if glyphs.len() == wanted.len() {
        let mut oriented = Vec::new();
        for (&orientation, glyph) in wanted.iter().zip(glyphs) {
            let mut turned = tile.oriented(topology, orientation);
            turned.symbol.glyph = glyph.to_string();
            oriented.push((orientation, turned));
        }
        return Ok(Tile::distinct(topology, oriented));
    }

    // Otherwise there must be one for each orientation that is distinct without them.
    tile.symbol.glyph.clear();
    let mut tiles = tile.in_orientations(topology, &wanted);
    if glyphs.len() != tiles.len() {
        return Err(glyph_list.error(format!(
            "this tile has {}, but {}",
            counted(tiles.len(), "orientation"),
            counted(glyphs.len(), "glyph")
        )));
    }
    for (tile, glyph) in tiles.iter_mut().zip(glyphs) {
        tile.symbol.glyph = glyph.to_string();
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
