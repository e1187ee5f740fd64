//! Collects the tilesets of one or more Tiled maps, and a list without duplicates of the tiles that
//! those maps use.

use std::collections::hash_map::Entry::Vacant;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::images::Images;
use super::map::{self, Cells};
use super::parse::parse;
use super::tileset::{Tileset, check_cell};
use super::values;
use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::input::files::Files;
use crate::input::memory;
use crate::limits;
use crate::model::Color;
use crate::model::tiled::{Bounds, Design, Layer, Original, PlacedTile, Projection, TilesetLink};
use crate::settings::Settings;
use crate::sorting;
use crate::tiled::{Element, gid};
use crate::timer::LOADING;

/// The tiles on one layer. Each cell holds an index into the catalog's tiles, or `None` if it is
/// empty.
pub type Placed = Raster<Option<u32>>;

pub struct Catalog<'a> {
    settings: &'a Settings,
    files: &'a mut Files,
    images: Images,
    /// The size of one map cell, in pixels.
    cell: Size,
    is_hexagonal: bool,
    /// All the tilesets of the first map, followed by any other tilesets that later maps use.
    entries: Vec<Entry>,
    tiles: Vec<PlacedTile>,
    indices: FxHashMap<TileKey, u32>,
    pixel_count: usize,
    text_bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileKey {
    pub entry: usize,
    pub id: u32,
    pub orientation_number: usize,
}

/// One tileset in the catalog. It is loaded only when one of its tiles is needed, so a missing or
/// broken tileset that the map never uses causes no error.
struct Entry {
    link: TilesetLink,
    tileset: Option<Tileset>,
}

impl Entry {
    /// Returns an entry for each tileset that `map` lists, sorted by first gid (global tile id).
    /// The tilesets are not loaded yet.
    fn all_of(map: &Original) -> Result<Vec<Self>> {
        let mut entries = Vec::new();
        for element in map.element.children_named("tileset") {
            let link = TilesetLink {
                first_gid: element.parse("firstgid", values::id)?.unwrap_or(1),
                original: Arc::new(map.beside(element.clone())),
            };
            entries.push(Self {
                link,
                tileset: None,
            });
        }
        sorting::sort_by_key(&mut entries, |entry| entry.link.first_gid);
        Ok(entries)
    }

    fn load(&mut self, settings: &Settings, files: &mut Files) -> Result<&Tileset> {
        if self.tileset.is_none() {
            let link = &self.link.original;
            let original = match link.element.get("source") {
                Some(source) => {
                    let path = files.finder.locate_as_tiled(&link.folder, source);
                    let file = files
                        .read(&path)
                        .map_err(|it| it.at(link.element.span.clone()))?;
                    Arc::new(parse(&file, "tileset", settings)?)
                }
                None => Arc::clone(link),
            };
            self.tileset = Some(Tileset::new(original)?);
        }
        Ok(self.tileset.as_ref().expect("it was just loaded"))
    }
}

/// The tilesets of the map that is being read, and how they correspond to the catalog's entries.
struct MapTilesets {
    first_gids: Vec<u32>,
    /// The index of the catalog entry for each of the map's tilesets, or `None` until it is known.
    entries: Vec<Option<usize>>,
    /// The map's tilesets that have not been matched to a catalog entry or added to the catalog
    /// yet.
    waiting: Vec<Option<Entry>>,
}

impl<'a> Catalog<'a> {
    /// Creates a catalog that holds the tilesets of `map`.
    pub fn new(map: &Original, settings: &'a Settings, files: &'a mut Files) -> Result<Self> {
        Self::with_entries(map, Entry::all_of(map)?, settings, files)
    }

    /// Creates a catalog for a `map` that has exactly one tileset, which the caller has already
    /// parsed and passes as `tileset`.
    pub fn of_tileset(
        map: &Original,
        tileset: Original,
        settings: &'a Settings,
        files: &'a mut Files,
    ) -> Result<Self> {
        let mut entries = Entry::all_of(map)?;
        entries[0].tileset = Some(Tileset::new(Arc::new(tileset))?);
        Self::with_entries(map, entries, settings, files)
    }

    fn with_entries(
        map: &Original,
        mut entries: Vec<Entry>,
        settings: &'a Settings,
        files: &'a mut Files,
    ) -> Result<Self> {
        let cell = cell_size(&map.element, &mut entries, settings, files)?;
        Ok(Self {
            settings,
            files,
            images: Images::default(),
            cell,
            is_hexagonal: map::projection(&map.element)?.is_hexagonal(),
            entries,
            tiles: Vec::new(),
            indices: FxHashMap::default(),
            pixel_count: 0,
            text_bytes: 0,
        })
    }

    /// Adds the tiles of the map that the catalog was created from. Returns the map's layers, with
    /// each gid replaced by an index into the catalog's tiles.
    pub fn place_first(&mut self, cells: &Cells) -> Result<Vec<Placed>> {
        let tilesets = MapTilesets {
            first_gids: self.entries.iter().map(|it| it.link.first_gid).collect(),
            entries: (0..self.entries.len()).map(Some).collect(),
            waiting: Vec::new(),
        };
        self.place(tilesets, cells)
    }

    /// Adds the tiles of a further map, which may number its tilesets differently from the first.
    /// Returns the map's layers, with each gid replaced by an index into the catalog's tiles.
    pub fn place_other(&mut self, map: &Original, cells: &Cells) -> Result<Vec<Placed>> {
        let mut own = Entry::all_of(map)?;
        let cell = cell_size(&map.element, &mut own, self.settings, self.files)?;
        if cell != self.cell {
            let message = format!(
                "samples of different tile sizes: it has tiles of {cell}, but the first has {}",
                self.cell
            );
            return Err(Error::new(message).hint("pool maps that are made of the same tiles"));
        }
        let tilesets = MapTilesets {
            first_gids: own.iter().map(|entry| entry.link.first_gid).collect(),
            entries: vec![None; own.len()],
            waiting: own.into_iter().map(Some).collect(),
        };
        self.place(tilesets, cells)
    }

    fn place(&mut self, mut tilesets: MapTilesets, cells: &Cells) -> Result<Vec<Placed>> {
        let mut by_gid = FxHashMap::from_iter([(gid::EMPTY, None)]);
        let mut layers = Vec::new();
        for gids in &cells.layers {
            self.files.timer.check(LOADING)?;
            for (index, &gid) in gids.values.iter().enumerate() {
                if let Vacant(slot) = by_gid.entry(gid) {
                    let key = self.key_of(gid, &mut tilesets);
                    let tile = key.and_then(|key| self.index_of(key));
                    let about_cell =
                        |error: Error| error.about(format!("cell {}", cells.describe(index)));
                    slot.insert(Some(tile.map_err(about_cell)?));
                }
            }
            layers.push(gids.map(|gid| by_gid[&gid]));
        }
        Ok(layers)
    }

    fn key_of(&mut self, gid: u32, tilesets: &mut MapTilesets) -> Result<TileKey> {
        let number = gid::without_flips(gid);
        let following = tilesets
            .first_gids
            .partition_point(|&first| first <= number);
        let Some(own) = following.checked_sub(1) else {
            return Err(Error::new(format!("no tileset has the tile {number}")));
        };
        let entry = match tilesets.entries[own] {
            Some(entry) => entry,
            None => {
                let newcomer = tilesets.waiting[own].take().expect("it has no entry yet");
                self.adopt(newcomer, &tilesets.entries)?
            }
        };
        tilesets.entries[own] = Some(entry);
        Ok(TileKey {
            entry,
            id: number - tilesets.first_gids[own],
            orientation_number: gid::orientation_number(gid, self.is_hexagonal),
        })
    }

    /// Returns the index of the catalog entry for `newcomer`, a tileset of a later map. It reuses
    /// an entry with the same name and images unless that entry is listed in `taken`. Otherwise it
    /// adds a new entry.
    fn adopt(&mut self, mut newcomer: Entry, taken: &[Option<usize>]) -> Result<usize> {
        let tileset = newcomer.load(self.settings, self.files)?;
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if !taken.contains(&Some(index))
                && let Ok(known) = entry.load(self.settings, self.files)
                && known.is_like(tileset, &mut self.images, self.files)
            {
                return Ok(index);
            }
        }
        // An empty first gid tells `links` to number this tileset's tiles after those of all other
        // tilesets.
        newcomer.link.first_gid = gid::EMPTY;
        self.entries.push(newcomer);
        Ok(self.entries.len() - 1)
    }

    /// Returns the index of the tile with this `key`, adding the tile to the catalog if it is new.
    fn index_of(&mut self, key: TileKey) -> Result<u32> {
        if let Some(&index) = self.indices.get(&key) {
            return Ok(index);
        }
        let tile = self.new_tile(key)?;
        self.add(key, tile)
    }

    pub fn new_tile(&mut self, key: TileKey) -> Result<PlacedTile> {
        self.files.timer.check(LOADING)?;
        let TileKey {
            entry,
            id,
            orientation_number,
        } = key;
        let tileset = self.entries[entry].load(self.settings, self.files)?;
        Ok(PlacedTile {
            tileset: entry,
            tileset_name: tileset.name.clone(),
            id,
            orientation_number,
            class: tileset.class(id),
            tags: tileset.tags(id),
            sprite: tileset.sprite(
                id,
                orientation_number,
                self.is_hexagonal,
                self.cell,
                &mut self.images,
                self.files,
            )?,
        })
    }

    /// Adds `tile` to the catalog and returns its index. Fails if that exceeds the limits on size.
    pub fn add(&mut self, key: TileKey, tile: PlacedTile) -> Result<u32> {
        self.check_room(&tile)?;
        let index = self.tiles.len() as u32;
        self.tiles.push(tile);
        self.indices.insert(key, index);
        Ok(index)
    }

    fn check_room(&mut self, tile: &PlacedTile) -> Result<()> {
        let bounds = tile
            .sprite
            .bounds()
            .union(Bounds::of_size(self.cell))
            .size();
        let max = self
            .cell
            .times(Size::flat(limits::TILE_REACH, limits::TILE_REACH));
        if bounds.width > max.width || bounds.height > max.height {
            let message = format!(
                "its tile reaches over more than {} cells",
                limits::TILE_REACH
            );
            return Err(Error::new(message));
        }

        self.pixel_count += tile.sprite.pixels.size.count();
        if self.pixel_count > limits::CANVAS_PIXELS || self.tiles.len() == limits::TILED_TILES {
            return Err(Error::new(format!(
                "too many different tiles are used: the limits are {}, and {} pixels",
                limits::TILED_TILES,
                limits::CANVAS_PIXELS
            )));
        }
        let texts = tile
            .tags
            .iter()
            .chain(&tile.class)
            .chain([&tile.tileset_name]);
        self.text_bytes += texts
            .map(|text| text.len() + size_of::<String>())
            .sum::<usize>();
        memory::check(
            "its tiles",
            self.pixel_count * size_of::<Color>() + self.text_bytes,
        )
    }

    /// Turns the catalog into a `Design`, which holds the layers, tilesets and tiles of a Tiled
    /// input. If all of `layers` are hidden, they are made visible, or the output would show
    /// nothing.
    pub fn into_design(
        self,
        map: Original,
        projection: Projection,
        mut layers: Vec<Layer>,
    ) -> Design {
        if layers.iter().all(|layer| layer.is_hidden) {
            for layer in &mut layers {
                layer.is_hidden = false;
            }
        }
        Design {
            map,
            projection,
            cell: self.cell,
            layers,
            tilesets: self.links(),
            tiles: self.tiles,
        }
    }

    fn links(&self) -> Vec<TilesetLink> {
        let mut id_counts = vec![1; self.entries.len()];
        for tile in &self.tiles {
            id_counts[tile.tileset] = id_counts[tile.tileset].max(tile.id + 1);
        }

        let mut links = Vec::new();
        let mut next_gid: u32 = 1;
        for (entry, used_count) in self.entries.iter().zip(id_counts) {
            let mut link = entry.link.clone();
            if link.first_gid == gid::EMPTY {
                link.first_gid = next_gid;
            }
            let stated_count = entry.tileset.as_ref().map_or(0, Tileset::id_count);
            next_gid = link.first_gid.saturating_add(used_count.max(stated_count));
            links.push(link);
        }
        links
    }
}

/// Returns the size of the map's cells in pixels. A map that states no size takes the tile size of
/// its first tileset.
fn cell_size(
    map: &Element,
    entries: &mut [Entry],
    settings: &Settings,
    files: &mut Files,
) -> Result<Size> {
    let cell = match (values::size(map, "tile")?, entries.first_mut()) {
        (None, Some(first)) => first.load(settings, files)?.tile_size,
        (stated, _) => stated,
    };
    let cell = cell.ok_or_else(|| map.error("this map needs a `tilewidth` and a `tileheight`"))?;
    check_cell(cell).map_err(|error| error.at(map.span.clone()))?;
    Ok(cell)
}
