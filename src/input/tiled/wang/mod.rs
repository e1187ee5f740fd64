//! Reads a Tiled tileset as an input. One of its Wang sets (terrain sets) says which tiles may be
//! neighbours.

mod sets;
mod transformations;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, TileKey};
use super::parse::parse;
use super::{map, values};
use crate::error::{Error, Result, listed};
use crate::grid::{Side, Square};
use crate::input::files::{File, Files};
use crate::input::source::Parsed;
use crate::limits;
use crate::model::tiled::{Design, Layer, Original, Placement, Projection};
use crate::model::{Subset, Tile, Tileset};
use crate::settings::Settings;
use crate::tiled::{Element, WangId};
use sets::{WangSet, WangTile};
use transformations::Transformations;

const MAX_LISTED_SETS: usize = 12;

/// A tile of the Wang set in one orientation.
struct Variant<'a> {
    tile: &'a WangTile,
    colors: WangId,
    /// The index of this oriented tile in `Design::tiles`.
    placed: usize,
}

pub fn read(file: &File, settings: &Settings, files: &mut Files) -> Result<Parsed> {
    let original = parse(file, "tileset", settings)?;
    let tileset = to_tileset(file, original, settings, files);
    Ok(Parsed::Tiles(
        tileset.map_err(|error| error.about(&file.name))?,
        Vec::new(),
    ))
}

fn to_tileset(
    file: &File,
    original: Original,
    settings: &Settings,
    files: &mut Files,
) -> Result<Tileset> {
    let sets = WangSet::all_of(&original.element)?;
    let set = choose(&sets, settings.subset.as_deref())?;
    let transformations = Transformations::of(&original.element);

    let map = map_for(file, &original)?;
    let projection = map::projection(&map.element)?;
    let mut catalog = Catalog::of_tileset(&map, original, settings, files)?;
    let variants = variants(set, &transformations, projection, &mut catalog)?;

    let layers = vec![Layer::plain(
        map.beside(Element::new("layer").with("name", "map")),
    )];
    let design = catalog.into_design(map.beside(Element::new("map")), projection, layers);

    let mut tileset = Tileset::new(&Square);
    for orientations in tiles(set, &variants, &design) {
        tileset.add(orientations)?;
    }
    let is_blank = |tile: &Tile, side: Side| tile.symbol.edge(side).is_empty();
    tileset.add_empty(Tile::new(design.symbol(Vec::new()), None), &is_blank)?;
    let families = tileset.tiles.iter().map(|tile| tile.symbol.family.clone());
    tileset.subsets.push(Subset {
        name: set.name.clone(),
        families: families.collect(),
    });
    if settings.subset.is_none() {
        tileset.notes.extend(choice_note(file, set, &sets));
    }
    tileset.tiled = Some(Arc::new(design));
    Ok(tileset)
}

/// Returns the Wang set called `name`. If no name is given, returns the first set that has tiles.
fn choose<'a>(sets: &'a [WangSet], name: Option<&str>) -> Result<&'a WangSet> {
    let remedy = "in Tiled, add a terrain set to it and mark the corners or edges of its tiles; \
                  or paint a small map with it, and give that as the input";
    let Some(name) = name else {
        let message = "it has no terrain set with tiles, so nothing says which tiles meet";
        let found = sets.iter().find(|set| !set.tiles.is_empty());
        return found.ok_or_else(|| Error::new(message).hint(remedy));
    };
    match sets.iter().find(|set| set.name == name) {
        Some(set) if set.tiles.is_empty() => {
            Err(Error::new(format!("the terrain set `{name}` has no tiles")).hint(remedy))
        }
        Some(set) => Ok(set),
        None => Err(Error::unknown(
            "terrain set",
            name,
            sets.iter().map(|set| set.name.as_str()),
        )),
    }
}

fn choice_note(file: &File, chosen: &WangSet, sets: &[WangSet]) -> Option<String> {
    let others = sets.iter().filter(|set| !set.tiles.is_empty()).skip(1);
    let names: Vec<&str> = others.map(|set| set.name.as_str()).collect();
    (!names.is_empty()).then(|| {
        format!(
            "{}: took the terrain set `{}`; --subset picks another: {}",
            file.name,
            chosen.name,
            listed(names, MAX_LISTED_SETS)
        )
    })
}

/// Builds the empty map that Tiled would create for this tileset. For an isometric tileset, the
/// map's cell size comes from the tileset's `<grid>` element.
fn map_for(file: &File, tileset: &Original) -> Result<Original> {
    let mut map = Element::new("map");
    if let Some(grid) = tileset.element.child("grid")
        && grid.get("orientation") == Some("isometric")
        && let Some(cell) = values::size(grid, "")?
    {
        map = map.with("orientation", "isometric");
        map = map
            .with("tilewidth", cell.width)
            .with("tileheight", cell.height);
    }

    // Refer to the tileset by its file name. A tileset that is not a file on disk, such as one from
    // standard input, has to be embedded in the map.
    let link = match file.path.file_name().and_then(|name| name.to_str()) {
        Some(name) if file.path.is_file() && !file.is_stdin() => {
            Element::new("tileset").with("source", name)
        }
        _ => tileset.element.clone(),
    };
    Ok(tileset.beside(map.with_children([link.with("firstgid", 1)])))
}

/// Returns each tile of the Wang set as it is drawn, and in every other orientation that the
/// tileset allows and that changes its pixels or terrain colours. Adds them all to `catalog`.
fn variants<'a>(
    set: &'a WangSet,
    transformations: &Transformations,
    projection: Projection,
    catalog: &mut Catalog<'_>,
) -> Result<Vec<Variant<'a>>> {
    let mut known_colors: FxHashSet<WangId> = set.tiles.iter().map(|tile| tile.colors).collect();
    let mut variants = Vec::new();
    let mut seen = FxHashSet::default();
    for tile in &set.tiles {
        for turned in transformations.apply(tile, projection) {
            let is_transformed = turned.orientation_number != tile.orientation_number;
            let has_new_colors = known_colors.insert(turned.colors);
            if is_transformed && transformations.are_last_resort && !has_new_colors {
                continue;
            }
            let key = TileKey {
                entry: 0,
                id: tile.id,
                orientation_number: turned.orientation_number,
            };
            let placed = catalog
                .new_tile(key)
                .map_err(|error| error.at(tile.span.clone()))?;
            let is_new = seen.insert((tile.id, turned.colors, placed.sprite.clone()));
            if !is_new {
                continue;
            }
            if variants.len() == limits::TILES {
                return Err(Tileset::too_many_tiles());
            }
            variants.push(Variant {
                tile,
                colors: turned.colors,
                placed: catalog.add(key, placed)? as usize,
            });
        }
    }
    Ok(variants)
}

/// Converts the variants to wavefold's tiles, with one list of orientations for each Tiled tile.
/// When several tiles have the same class, the id is added to each name, as in `grass (12)`.
fn tiles(set: &WangSet, variants: &[Variant<'_>], design: &Design) -> Vec<Vec<Tile>> {
    let families = || variants.chunk_by(|a, b| a.tile.id == b.tile.id);
    let mut name_counts: FxHashMap<String, usize> = FxHashMap::default();
    for family in families() {
        *name_counts
            .entry(design.tiles[family[0].placed].family())
            .or_default() += 1;
    }

    let to_tile = |variant: &Variant<'_>| {
        let placed = &design.tiles[variant.placed];
        let mut symbol = design.symbol(vec![Placement::new(0, variant.placed)]);
        symbol.family = placed.family();
        if name_counts[&symbol.family] > 1 {
            symbol.family += &format!(" ({})", placed.id);
        }
        symbol.name = match placed.orientation_number {
            0 => symbol.family.clone(),
            number => format!("{} {number}", symbol.family),
        };
        symbol.edges = set.edges(variant.colors);
        let mut tile = Tile::new(symbol, variant.tile.span.clone());
        tile.weight = variant.tile.weight;
        tile
    };
    families()
        .map(|family| family.iter().map(to_tile).collect())
        .collect()
}
