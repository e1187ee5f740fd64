//! The tileset that the readers of all formats build, before it becomes a model.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pairs, Tile};
use crate::error::{Error, Result};
use crate::grid::{BySide, Side, Size, Topology};
use crate::limits;
use crate::model::tiled::Design;

#[derive(Clone, Debug)]
pub struct Tileset {
    pub topology: &'static dyn Topology,
    pub tiles: Vec<Tile>,
    /// The list of the pairs of tiles that may touch, if the input has one. All other pairs are
    /// then forbidden.
    pub pairs: Option<Pairs>,
    pub subsets: Vec<Subset>,
    /// The tile names in each biome, from the lowest biome to the highest.
    pub biomes: Vec<BTreeSet<String>>,
    /// The edge label that tiles must have facing out of the map, for each side of the map that
    /// sets one and does not wrap.
    pub outside: BySide<String>,
    pub tiled: Option<Arc<Design>>,
    /// Messages that tell the user what was detected in the file. They are not warnings.
    pub notes: Vec<String>,
    /// A map from a tile's name, without an orientation number, to the index of its first
    /// orientation.
    by_family: FxHashMap<String, usize>,
    /// A map from a tile's full name, such as `corner 1`, to its index.
    by_name: FxHashMap<String, usize>,
    /// The index of the first tile that has an image. All later images must be the same size as
    /// that tile's image.
    first_with_art: Option<usize>,
}

/// A named group of tiles. `--subset NAME` generates a map from only those tiles.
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

    /// Adds all the orientations of one tile. It fails if the name is taken, if the image differs
    /// in size from the other tiles' images, or if the tileset gets too large.
    pub fn add(&mut self, orientations: Vec<Tile>) -> Result<()> {
        self.check_name(&orientations)?;
        for tile in orientations {
            self.check_art_size(&tile)?;
            self.check_limits(&tile)?;
            self.push(tile);
        }
        Ok(())
    }

    /// Adds `empty`, a cell with nothing in it, if any tile has a side that `borders_on_nothing`. This
    /// is for inputs that have no way to list such a tile.
    pub fn add_empty(
        &mut self,
        mut empty: Tile,
        borders_on_nothing: &dyn Fn(&Tile, Side) -> bool,
    ) -> Result<()> {
        let sides = self.topology.sides();
        let is_at_rim = |tile: &&Tile| sides.iter().any(|&side| borders_on_nothing(tile, side));
        let rim_weights: Vec<f64> = self
            .tiles
            .iter()
            .filter(is_at_rim)
            .map(|it| it.weight)
            .collect();
        let is_taken = self.by_family.contains_key(&empty.symbol.family);
        if rim_weights.is_empty() || is_taken || self.tiles.len() == limits::TILES {
            return Ok(());
        }
        // The one empty tile competes with all the tiles that may lie beside it.
        empty.weight = rim_weights.iter().sum::<f64>().min(f64::MAX) / 2.0;
        self.add(vec![empty])
    }

    fn push(&mut self, tile: Tile) {
        let index = self.tiles.len();
        let symbol = &tile.symbol;
        self.by_family.entry(symbol.family.clone()).or_insert(index);
        self.by_name.insert(symbol.name.clone(), index);
        self.by_name
            .entry(symbol.whole_name().to_owned())
            .or_insert(index);
        if symbol.art().is_some() {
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
        Err(Error::new(message)
            .at(span)
            .hint("rename one of the two tiles"))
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

    /// Returns the indices of the tiles in the named subset, or of all tiles if `subset` is `None`.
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
