//! A set of tiles, as the readers of files build it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pairs, Tile};
use crate::error::{Error, Result};
use crate::grid::{BySide, Size, Topology};
use crate::limits;
use crate::model::tiled::Design;

#[derive(Clone, Debug)]
pub struct Tileset {
    pub topology: &'static dyn Topology,
    pub tiles: Vec<Tile>,
    /// If given, two tiles may touch only as listed here.
    pub pairs: Option<Pairs>,
    pub subsets: Vec<Subset>,
    /// The families of each biome, from the lowest up.
    pub biomes: Vec<BTreeSet<String>>,
    /// The label that tiles along an open edge of the map must turn outward.
    pub outside: BySide<String>,
    pub tiled: Option<Arc<Design>>,
    /// What was found out about the file, which is no fault.
    pub notes: Vec<String>,
    /// The index of the first tile of each family.
    by_family: FxHashMap<String, usize>,
    /// The index of the tile with each name.
    by_name: FxHashMap<String, usize>,
    /// The index of the first tile that has art, which sets the size.
    first_with_art: Option<usize>,
}

/// Some of the tiles, which `--subset` selects by name.
#[derive(Clone, Debug)]
pub struct Subset {
    pub name: String,
    pub families: Vec<String>,
}

impl Tileset {
    pub fn new(topology: &'static dyn Topology) -> Self {
        Self {
            topology,
            tiles: Vec::new(),
            pairs: None,
            subsets: Vec::new(),
            biomes: Vec::new(),
            outside: BySide::new(),
            tiled: None,
            notes: Vec::new(),
            by_family: FxHashMap::default(),
            by_name: FxHashMap::default(),
            first_with_art: None,
        }
    }

    /// Adds the orientations of one tile, within the limits, if its name is new and its art the
    /// size of the others'.
    pub fn add(&mut self, orientations: Vec<Tile>) -> Result<()> {
        self.check_name(&orientations)?;
        for tile in orientations {
            self.check_art_size(&tile)?;
            self.check_limits(&tile)?;
            self.push(tile);
        }
        Ok(())
    }

    fn push(&mut self, tile: Tile) {
        let index = self.tiles.len();
        let symbol = &tile.symbol;
        self.by_family.entry(symbol.family.clone()).or_insert(index);
        self.by_name.insert(symbol.name.clone(), index);
        self.by_name
            .entry(symbol.whole_name().to_owned())
            .or_insert(index);
        if symbol.art.is_some() {
            self.first_with_art.get_or_insert(index);
        }
        self.tiles.push(tile);
    }

    fn check_name(&self, orientations: &[Tile]) -> Result<()> {
        let clashes = orientations.iter().flat_map(|tile| {
            let same_family = self.by_family.get(&tile.symbol.family);
            let same_name = self.by_name.get(&tile.symbol.name);
            let same_whole_name = self.by_name.get(tile.symbol.whole_name());
            [same_family, same_name, same_whole_name]
        });
        let Some(&first_clash) = clashes.flatten().min() else {
            return Ok(());
        };
        let message = format!(
            "duplicate name: there is already a tile called `{}`",
            self.tiles[first_clash].symbol.whole_name()
        );
        let span = orientations[0].span.clone();
        Err(Error::new(message).at(span).hint("rename one of them"))
    }

    fn check_art_size(&self, tile: &Tile) -> Result<()> {
        if let Some(size) = tile.symbol.art_size()
            && let Some(first) = self.first_with_art.map(|index| &self.tiles[index])
            && let Some(first_size) = first.symbol.art_size()
            && size != first_size
        {
            let message = format!(
                "tiles of unequal size: `{}` is {size}, but `{}` is {first_size}",
                tile.symbol.name, first.symbol.name
            );
            let hint = "all tiles must have the same size, and a tile that turns must be square";
            return Err(Error::new(message).at(tile.span.clone()).hint(hint));
        }
        Ok(())
    }

    fn check_limits(&self, tile: &Tile) -> Result<()> {
        let tile_count = self.tiles.len() + 1;
        let pixel_count = tile_count * tile.symbol.art_size().map_or(0, Size::count);
        if tile_count <= limits::TILES && pixel_count <= limits::IMAGE_PIXELS {
            return Ok(());
        }
        Err(Self::too_many_tiles().at(tile.span.clone()))
    }

    pub fn too_many_tiles() -> Error {
        let message = format!(
            "too many tiles: the limits are {} orientations and {} pixels",
            limits::TILES,
            limits::IMAGE_PIXELS
        );
        Error::new(message).hint("split the tileset, turn fewer tiles or draw them smaller")
    }

    /// The indices of the tiles in a subset, or of all tiles.
    pub fn members(&self, subset: Option<&str>) -> Result<Vec<usize>> {
        let all = 0..self.tiles.len();
        let Some(subset) = subset else {
            return Ok(all.collect());
        };
        let families: FxHashSet<&String> = self.subset(subset)?.families.iter().collect();
        if families.is_empty() {
            return Err(Error::new(format!("the subset `{subset}` has no tiles")));
        }
        let is_member = |&index: &usize| families.contains(&self.tiles[index].symbol.family);
        Ok(all.filter(is_member).collect())
    }

    fn subset(&self, name: &str) -> Result<&Subset> {
        let found = self.subsets.iter().find(|subset| subset.name == name);
        found.ok_or_else(|| {
            let names = self.subsets.iter().map(|subset| subset.name.as_str());
            Error::unknown("subset", name, names)
        })
    }
}
