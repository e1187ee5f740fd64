//! Builds a tileset from the tables of a TOML file, one at a time.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::lint::{Label, NextToEntry};
use super::sheet::{self, Sheet};
use super::{large, orient};
use crate::error::{Error, Result};
use crate::grid::{BySide, Cubic, Raster, Side, Size, Square, Stagger, Topology};
use crate::input::files::Files;
use crate::input::toml::value::Value;
use crate::limits;
use crate::model::paint::Art;
use crate::model::tiled::EMPTY;
use crate::model::{
    Color, Edge, Names, Subset, SymbolColor, SymbolDraft, Tile, Tileset, check_tile_name, glyph,
};
use crate::settings::{GRIDS, parse_choice, parse_weight, parse_within};

const TILE_KEYS: [&str; 15] = [
    "name",
    "glyph",
    "image",
    "sprite",
    "color",
    "background",
    "edges",
    "rotate",
    "mirror",
    "weight",
    "tags",
    "next-to",
    "never-next-to",
    "cells",
    "may-cut",
];

/// The allowed values of the top-level `edges` key, which says how the sides of tiles are matched.
const EDGE_MODES: [(&str, Edge); 3] = [
    ("labels", Edge::Label),
    ("glyphs", Edge::Stroke),
    ("pixels", Edge::Pixels),
];

pub struct Reader<'a> {
    /// The folder that holds the TOML file. Image paths are resolved from it.
    folder: &'a Path,
    /// The way in which a side without an edge label is matched, as set by the top-level `edges`
    /// key.
    default_edge: Edge,
    pub sheet: Sheet,
    /// The name of every tile, in the order of the file.
    names: Vec<&'a str>,
    /// The name of every tile, as a set for fast look-up.
    name_set: FxHashSet<&'a str>,
    tags: Vec<&'a str>,
    /// Every edge label read so far, with its position, for the warning about misspelt labels.
    pub labels: Vec<Label<'a>>,
    /// Every entry of the `next-to` lists read so far, for the warning about one-sided entries.
    pub next_to: Vec<NextToEntry<'a>>,
    pub tileset: Tileset,
}

impl<'a> Reader<'a> {
    /// Starts reading a tileset with the top-level keys that apply to all tiles: `edges`, `grid`
    /// and `[sheet]`.
    pub fn new(root: Value<'a>, folder: &'a Path, files: &mut Files) -> Result<Self> {
        let default_edge = match root.get("edges") {
            Some(mode) => mode.parse(|text| parse_choice(text, &EDGE_MODES))?,
            None => Edge::Label,
        };
        let stagger = match root.get("grid") {
            Some(grid) => grid.parse(|text| parse_choice(text, &GRIDS))?,
            None => None,
        };
        if let Some(mode) = root
            .get("edges")
            .filter(|_| stagger.is_some() && default_edge != Edge::Label)
        {
            return Err(mode.error("hexagons meet by their labels, and not by glyphs or pixels"));
        }
        let sheet = match root.get("sheet") {
            Some(table) => Sheet::read(table, folder, files)?,
            None => Sheet::default(),
        };

        // Collect all names first, because a `next-to` list may name a tile that is defined later.
        // Invalid names are skipped here, and `add_tile` reports them.
        let tiles = root.items_of("tile");
        let names = tiles.iter().filter_map(|tile| tile.get("name"));
        let names: Vec<&str> = names.filter_map(|name| name.string().ok()).collect();
        let tags = tiles.iter().flat_map(|tile| tile.items_of("tags"));
        Ok(Self {
            folder,
            default_edge,
            sheet,
            name_set: names.iter().copied().collect(),
            names,
            tags: tags.filter_map(|tag| tag.string().ok()).collect(),
            labels: Vec::new(),
            next_to: Vec::new(),
            tileset: Tileset::new(stagger.map_or(&Square, Stagger::topology)),
        })
    }

    /// Adds one `[[tile]]` in all its orientations.
    pub fn add_tile(&mut self, table: Value<'a>, files: &mut Files) -> Result<()> {
        if let Some(grid) = table.get("grid") {
            return Err(grid.error("`grid` belongs at the top of the file, before any table"));
        }
        table.check_keys(&TILE_KEYS)?;
        let cells = large::read_cells(table)?;
        if let Some(value) = table.get("cells").filter(|_| cells != Size::ONE) {
            self.check_square(value, "a tile of several cells")?;
            return self.add_large_tile(table, cells, files);
        }

        let glyphs = read_glyphs(table)?;
        let mut tile = self.read_tile(table, files)?;
        if let Some(glyph) = glyphs.first() {
            self.set_glyph(&mut tile.symbol, glyph);
        }
        for (side, value) in self.read_edges(table)? {
            let label = self.read_label(value)?;
            self.label_edge(&mut tile, side, label);
        }

        let oriented = orient::orientations(table, tile, &glyphs, self.tileset.topology)?;
        self.tileset.add(oriented)
    }

    /// Returns the sides that a tile may name. Square tiles get all six sides of a cube, because a
    /// later tile may still make the tileset 3D.
    fn possible_sides(&self) -> &'static [Side] {
        match self.tileset.topology.stagger() {
            Some(_) => self.tileset.topology.sides(),
            None => Cubic.sides(),
        }
    }

    /// Fails if the tiles are hexagons, which do not support the feature that `what` names. The
    /// error points at `value`, which asks for that feature.
    fn check_square(&self, value: Value<'_>, what: &str) -> Result<()> {
        match self.tileset.topology.stagger() {
            Some(_) => Err(value.error(format!("a tileset of hexagons cannot have {what}"))),
            None => Ok(()),
        }
    }

    /// Reads everything in a `[[tile]]` table except its glyph and its edge labels.
    pub(super) fn read_tile(&mut self, table: Value<'a>, files: &mut Files) -> Result<Tile> {
        let name_value = table.require("name")?;
        let name = read_name(name_value)?;

        let mut symbol = SymbolDraft::named(name);
        self.read_colors_and_art(table, &mut symbol, files)?;
        if table.items_of("glyph").is_empty() && !symbol.color.is_given() && symbol.art().is_none()
        {
            let message = format!("`{name}` needs a `glyph`, an `image` or a `color`");
            return Err(name_value.error(message));
        }
        for tag in table.items_of("tags") {
            symbol.tags.push(tag.string()?.to_owned());
        }

        let mut tile = Tile::new(symbol, Some(name_value.span()));
        if let Some(weight) = table.get("weight") {
            tile.weight = weight.parse(parse_weight)?;
        }
        if self.default_edge == Edge::Pixels && tile.symbol.art().is_none() {
            let message = format!("`{name}` has no image, which edges = \"pixels\" needs");
            return Err(name_value.error(message));
        }

        tile.set_edges(self.possible_sides(), self.default_edge);
        self.read_neighbours(table, name, &mut tile)?;
        Ok(tile)
    }

    pub(super) fn set_glyph(&self, symbol: &mut SymbolDraft, glyph: &str) {
        symbol.glyph = Some(glyph.to_owned());
        if self.default_edge == Edge::Stroke {
            symbol.label_lines_of(glyph);
        }
    }

    /// Reads the `color`, `background`, `image` and `sprite` keys of a `[[tile]]` into `symbol`.
    /// Voxel art with more than one layer makes the tileset 3D.
    fn read_colors_and_art(
        &mut self,
        table: Value<'a>,
        symbol: &mut SymbolDraft,
        files: &mut Files,
    ) -> Result<()> {
        if let Some(color) = table.get("color") {
            symbol.color = SymbolColor::Given(color.color()?);
        }
        if let Some(background) = table.get("background") {
            symbol.background = Some(background.color()?);
        }

        let art = match (table.get("image"), table.get("sprite")) {
            (None, None) => return Ok(()),
            (Some(image), None) => sheet::load_art(image, self.folder, files)?,
            (None, Some(sprite)) => self.sheet.sprites[self.sprite_index(sprite)?].clone(),
            (Some(_), Some(sprite)) => {
                return Err(sprite.error("a tile has an `image` or a `sprite`, not both"));
            }
        };
        if art.size().depth > 1 {
            self.check_square(table, "voxels")?;
            self.tileset.topology = &Cubic;
        }
        symbol.set_art(art);
        Ok(())
    }

    pub(super) fn sprite_index(&self, number: Value<'a>) -> Result<usize> {
        let Some(last) = self.sheet.sprites.len().checked_sub(1) else {
            return Err(number.error("there is no [sheet] to take a sprite from"));
        };
        number.parse(|text| parse_within(text, 0..=last))
    }

    pub(super) fn read_edges(&mut self, table: Value<'a>) -> Result<BySide<Value<'a>>> {
        match table.get("edges") {
            Some(edges) => self.read_sides(edges),
            None => Ok(BySide::new()),
        }
    }

    /// Whether a side with this label meets the lines of box-drawing glyphs.
    fn is_line(&self, label: &str) -> bool {
        self.default_edge == Edge::Stroke && Tile::is_line_label(label)
    }

    pub(super) fn label_edge(&self, tile: &mut Tile, side: Side, label: &str) {
        if self.is_line(label) {
            tile.set_line(side, label);
        } else {
            tile.set_label(side, label);
        }
    }

    pub(super) fn read_label(&mut self, value: Value<'a>) -> Result<&'a str> {
        let text = value.string()?;
        let span = value.span();
        // The glyphs have lines too, so a label for a line is never alone.
        if !self.is_line(text) {
            self.labels.push(Label { text, span });
        }
        Ok(text)
    }

    /// Reads a table whose keys are sides, such as `{ up = "road" }`. Naming `above` or `below`
    /// makes the tileset 3D.
    fn read_sides(&mut self, table: Value<'a>) -> Result<BySide<Value<'a>>> {
        let sides = self.possible_sides();
        let side_names: Vec<&str> = sides.iter().map(|side| side.name()).collect();
        if !table.is_table() {
            let example = format!(
                r#"{{ {} = "road", {} = "road" }}"#,
                side_names[0], side_names[1]
            );
            let hint = format!(
                r#"write {example}; edges = "glyphs" or "pixels" belongs at the top of the file"#
            );
            return Err(table.error("expected a table of sides here").hint(hint));
        }
        check_no_side_of_other_shape(table, &side_names)?;
        table.check_keys(&side_names)?;

        let mut values = BySide::new();
        for &side in sides {
            let Some(value) = table.get(side.name()) else {
                continue;
            };
            if side.offset()[Cubic.vertical_axis()] != 0 {
                self.tileset.topology = &Cubic;
            }
            values.insert(side, value);
        }
        Ok(values)
    }

    /// Reads `next-to` and `never-next-to` of the tile called `name`.
    fn read_neighbours(&mut self, table: Value<'a>, name: &'a str, tile: &mut Tile) -> Result<()> {
        if let Some(next_to) = table.get("next-to") {
            for list in self.read_lists(next_to)? {
                list.apply_to(&mut tile.next_to);
                self.note_next_to(name, list.value)?;
            }
        }
        if let Some(never_next_to) = table.get("never-next-to") {
            for list in self.read_lists(never_next_to)? {
                list.apply_to(&mut tile.never_next_to);
            }
        }
        Ok(())
    }

    fn note_next_to(&mut self, owner: &'a str, list: Value<'a>) -> Result<()> {
        for item in list.items() {
            self.next_to.push(NextToEntry {
                owner,
                listed: item.string()?,
                span: item.span(),
            });
        }
        Ok(())
    }

    /// Reads the value of `next-to` or `never-next-to`. It is either one list of tiles for all
    /// sides, or a table with a list for each side.
    fn read_lists(&mut self, value: Value<'a>) -> Result<Vec<NeighbourList<'a>>> {
        if !value.is_table() {
            return Ok(vec![self.read_list(value, self.possible_sides())?]);
        }
        self.read_sides(value)?
            .into_iter()
            .map(|(side, list)| self.read_list(list, &[side]))
            .collect()
    }

    fn read_list(&self, value: Value<'a>, sides: &[Side]) -> Result<NeighbourList<'a>> {
        Ok(NeighbourList {
            value,
            names: Arc::new(self.read_tile_names(value)?),
            sides: sides.to_vec(),
        })
    }

    fn read_tile_names(&self, list: Value<'a>) -> Result<BTreeSet<String>> {
        let items = list.items().into_iter();
        items.map(|item| self.read_tile_name(item)).collect()
    }

    fn read_tile_name(&self, item: Value<'a>) -> Result<String> {
        let name = item.string()?;
        if self.name_set.contains(name) {
            return Ok(name.to_owned());
        }
        if self.tags.contains(&name) {
            let message = format!("`{name}` is a tag, and this list takes the names of tiles");
            return Err(item.error(message));
        }
        Err(Error::unknown("tile", name, self.names.iter().copied()).at(item.span()))
    }

    /// Adds every sprite of the sheet as a tile that is matched by its edge pixels. This is used when
    /// the file has no `[[tile]]` at all. The fully transparent sprites become one tile, `empty`.
    pub fn add_sprites(&mut self) -> Result<()> {
        let Some(first) = self.sheet.sprites.first() else {
            return Ok(());
        };
        if self.tileset.topology.stagger().is_some() {
            let error =
                Error::new("hexagons meet by their labels, so a [sheet] alone is not enough");
            return Err(error.hint("add a [[tile]] with a name, a sprite and edges for each"));
        }
        let tile_of = |name: &str, art: Art| {
            let mut symbol = SymbolDraft::named(name);
            symbol.set_art(art);
            let mut tile = Tile::new(symbol, None);
            tile.set_edges(Cubic.sides(), Edge::Pixels);
            tile
        };
        let is_clear = |colors: &Raster<Color>| colors.values.iter().all(|&it| it == Color::CLEAR);
        if first.size().depth > 1 {
            self.tileset.topology = &Cubic;
        }
        for (index, art) in self.sheet.sprites.iter().enumerate() {
            if !is_clear(&art.colors) {
                self.tileset
                    .add(vec![tile_of(&index.to_string(), art.clone())])?;
            }
        }

        let blank = self
            .sheet
            .sprites
            .iter()
            .find(|art| is_clear(&art.colors))
            .cloned();
        let blank = blank.unwrap_or_else(|| Art::of_colors(first.colors.map(|_| Color::CLEAR)));
        self.tileset
            .add_empty(tile_of(EMPTY, blank), &|tile, side| {
                tile.symbol
                    .art()
                    .is_some_and(|art| is_clear(&art.crop(side.face(art.size))))
            })
    }

    pub fn add_subsets(&mut self, table: Value<'a>) -> Result<()> {
        for entry in table.entries()? {
            let families = self.read_tile_names(entry.value)?.into_iter().collect();
            self.tileset.subsets.push(Subset {
                name: entry.key.to_owned(),
                families,
            });
        }
        Ok(())
    }

    pub fn add_biomes(&mut self, table: Value<'a>) -> Result<()> {
        for entry in table.entries()? {
            if self.tileset.biomes.len() == limits::BIOMES {
                return Err(entry
                    .value
                    .error(format!("too many biomes: the limit is {}", limits::BIOMES)));
            }
            let families = self.read_tile_names(entry.value)?;
            self.tileset.biomes.push(families);
        }
        Ok(())
    }

    pub fn add_outside(&mut self, table: Value<'a>) -> Result<()> {
        for (side, value) in self.read_sides(table)? {
            let label = self.read_label(value)?;
            let tiles = &self.tileset.tiles;
            let mut known: Vec<&str> = tiles.iter().map(|tile| tile.symbol.edge(side)).collect();
            known.extend(
                tiles
                    .iter()
                    .filter_map(|tile| tile.symbol.stroke_label(side)),
            );
            if !known.is_empty() && !known.contains(&label) {
                let what = format!("`{}` edge", side.name());
                return Err(Error::unknown(&what, label, known).at(value.span()));
            }
            self.tileset.outside.insert(side, label.to_owned());
        }
        Ok(())
    }
}

/// A list of tiles under `next-to` or `never-next-to`, and the sides that it is for.
struct NeighbourList<'a> {
    value: Value<'a>,
    names: Names,
    sides: Vec<Side>,
}

impl NeighbourList<'_> {
    fn apply_to(&self, lists: &mut BySide<Names>) {
        for &side in &self.sides {
            lists.insert(side, Arc::clone(&self.names));
        }
    }
}

/// Fails with a hint about the `grid` key if `table` names the sides of another cell shape, such as
/// `up-left` on squares. The mistake is then probably in `grid`, and not in the side's name.
fn check_no_side_of_other_shape(table: Value<'_>, own_names: &[&str]) -> Result<()> {
    let entries = Vec::from_iter(table.entries()?);
    let Some(foreign) = entries.iter().find(|entry| !own_names.contains(&entry.key)) else {
        return Ok(());
    };
    for (grid, stagger) in GRIDS {
        let sides = stagger.map_or(Square.sides(), |it| it.sides());
        if entries
            .iter()
            .all(|entry| sides.iter().any(|side| side.name() == entry.key))
        {
            let error = Error::new(format!("these tiles have no side `{}`", foreign.key));
            return Err(error
                .at(foreign.key_span.clone())
                .hint(format!("their sides are {}", own_names.join(", ")))
                .hint(format!("or write grid = \"{grid}\" at the top of the file")));
        }
    }
    Ok(())
}

fn read_name(value: Value<'_>) -> Result<&str> {
    let name = value.string()?;
    check_tile_name(name).map_err(|why| value.error(why))?;
    Ok(name)
}

fn read_glyphs(table: Value<'_>) -> Result<Vec<&str>> {
    let mut glyphs = Vec::new();
    for value in table.items_of("glyph") {
        let text = value.string()?;
        glyph::check(text).map_err(|why| value.error(why))?;
        glyphs.push(text);
    }
    Ok(glyphs)
}
