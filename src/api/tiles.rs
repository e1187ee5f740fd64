//! The library's types for building a tileset in Rust code, without a file.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::error::{Error, Result, is_unprintable};
use crate::grid::{self, BySide, Cubic, Square, Stagger, Topology};
use crate::model::{self, Color, Names, SymbolColor, SymbolDraft, Tileset, composed, glyph};
use crate::sorting;

/// The shape of a tileset's cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// A square, with the sides up, right, down and left.
    Square,
    /// A cube, with the sides up, right, down, left, above and below.
    Cube,
    /// A hexagon with a corner on top. Odd rows are shifted to the right.
    Hex,
    /// A hexagon with a side on top. Odd columns are shifted down.
    HexFlat,
}

/// A side of a [`Tile`], named as it appears on screen before the tile is rotated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Side {
    Up,
    UpRight,
    Right,
    DownRight,
    Down,
    DownLeft,
    Left,
    UpLeft,
    Above,
    Below,
}

/// A builder for one tile to pass to [`Generator::from_tiles`](crate::Generator::from_tiles), which
/// validates it. Only the name is required.
#[derive(Clone, Debug)]
#[must_use]
pub struct Tile {
    name: String,
    edges: Vec<(Side, String)>,
    rotates: bool,
    mirrors: bool,
    weight: f64,
    tags: Vec<String>,
    next_to: Option<BTreeSet<String>>,
    glyph: Option<char>,
    color: Option<Color>,
}

impl Shape {
    fn topology(self) -> &'static dyn Topology {
        match self {
            Self::Square => &Square,
            Self::Cube => &Cubic,
            Self::Hex => Stagger::POINTY.topology(),
            Self::HexFlat => Stagger::FLAT.topology(),
        }
    }
}

impl Side {
    fn of(self, shape: Shape) -> Result<grid::Side> {
        let name = match self {
            Self::Up => "up",
            Self::UpRight => "up-right",
            Self::Right => "right",
            Self::DownRight => "down-right",
            Self::Down => "down",
            Self::DownLeft => "down-left",
            Self::Left => "left",
            Self::UpLeft => "up-left",
            Self::Above => "above",
            Self::Below => "below",
        };
        let found = shape
            .topology()
            .sides()
            .iter()
            .find(|side| side.name() == name);
        found
            .copied()
            .ok_or_else(|| Error::new(format!("a {shape:?} has no side {self:?}")))
    }
}

impl Tile {
    /// Makes a tile with blank edges, one orientation and a weight of 1.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: composed(&name.into()),
            edges: Vec::new(),
            rotates: false,
            mirrors: false,
            weight: 1.0,
            tags: Vec::new(),
            next_to: None,
            glyph: None,
            color: None,
        }
    }

    /// Sets the edge label of a side. Two tiles may touch where their labels are equal. An edge
    /// that changes along its length is written in segments, as in `sea/land`, from left to right
    /// or from top to bottom.
    pub fn edge(mut self, side: Side, label: impl Into<String>) -> Self {
        self.edges.push((side, composed(&label.into())));
        self
    }

    /// Also adds the rotated copies of the tile. Copies with the same edges and glyph are merged.
    pub fn rotate(mut self) -> Self {
        self.rotates = true;
        self
    }

    /// Also adds the mirrored copies of the tile. Copies with the same edges and glyph are merged.
    pub fn mirror(mut self) -> Self {
        self.mirrors = true;
        self
    }

    /// Sets how common each orientation of the tile is. A tile of weight 0 is placed only where
    /// nothing else fits.
    pub fn weight(mut self, weight: f64) -> Self {
        self.weight = weight;
        self
    }

    /// Adds a tag, which is a name by which options can select several tiles at once.
    pub fn tag(mut self, tag: impl Into<String>) -> Self {
        self.tags.push(composed(&tag.into()));
        self
    }

    /// Allows only the tiles listed in `names` to touch this tile.
    pub fn next_to(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.next_to = Some(
            names
                .into_iter()
                .map(|name| composed(&name.into()))
                .collect(),
        );
        self
    }

    /// Sets the character that stands for the tile in text. A box-drawing character is rotated
    /// along with a square tile.
    pub fn glyph(mut self, glyph: char) -> Self {
        self.glyph = Some(glyph);
        self
    }

    /// Sets the tile's colour in pictures, as red, green, blue and opacity.
    pub fn color(mut self, rgba: [u8; 4]) -> Self {
        self.color = Some(Color::new(rgba));
        self
    }

    /// Validates the tile and converts it to one model tile for each distinct orientation. `index`
    /// is its position in the tileset, which picks its default colour. `names` holds the names of
    /// all tiles, for checking `next_to`.
    fn orientations(&self, index: usize, shape: Shape, names: &[&str]) -> Result<Vec<model::Tile>> {
        if !self.weight.is_finite() || self.weight < 0.0 {
            return Err(Error::new(format!(
                "its weight is {}, and must be 0 or more",
                self.weight
            )));
        }
        let topology = shape.topology();
        let mut tile = model::Tile::new(self.symbol(index)?, None);
        tile.weight = self.weight;
        tile.next_to = self.neighbours(topology, names)?;
        for (side, label) in &self.edges {
            tile.set_label(side.of(shape)?, label);
        }
        Ok(tile.in_orientations(
            topology,
            &topology.orientations_allowed(self.rotates, self.mirrors),
        ))
    }

    fn symbol(&self, index: usize) -> Result<SymbolDraft> {
        model::check_tile_name(&self.name).map_err(Error::new)?;
        let labels = self.edges.iter().map(|(_, label)| label);
        let mut texts = self.tags.iter().chain(labels).chain([&self.name]);
        if texts.any(|text| text.contains(is_unprintable)) {
            return Err(Error::new(
                "its name, a tag or a label holds a control character",
            ));
        }
        let mut symbol = SymbolDraft::named(&self.name);
        symbol.tags.clone_from(&self.tags);
        if let Some(glyph) = self.glyph {
            symbol.glyph = Some(glyph.to_string());
            if !glyph::is_visible(&glyph.to_string()) {
                return Err(Error::new("its glyph cannot be seen"));
            }
        }
        if self.color.is_some() || self.glyph.is_none() {
            symbol.color = SymbolColor::Given(self.color.unwrap_or(Color::distinct(index)));
        }
        Ok(symbol)
    }

    fn neighbours(&self, topology: &dyn Topology, names: &[&str]) -> Result<BySide<Names>> {
        let Some(listed) = &self.next_to else {
            return Ok(BySide::new());
        };
        if let Some(unknown) = listed
            .iter()
            .find(|name| names.binary_search(&name.as_str()).is_err())
        {
            return Err(Error::unknown("tile", unknown, names.iter().copied()));
        }
        let listed: Names = Arc::new(listed.clone());
        Ok(topology
            .sides()
            .iter()
            .map(|&side| (side, Arc::clone(&listed)))
            .collect())
    }
}

pub fn tileset(shape: Shape, tiles: &[Tile]) -> Result<Tileset> {
    if tiles.is_empty() {
        return Err(Error::new("there are no tiles"));
    }
    let mut names: Vec<&str> = tiles.iter().map(|tile| tile.name.as_str()).collect();
    sorting::sort(&mut names);
    let mut tileset = Tileset::new(shape.topology());
    for (index, tile) in tiles.iter().enumerate() {
        let orientations = tile.orientations(index, shape, &names);
        tileset
            .add(orientations.map_err(|error| error.about(format!("the tile `{}`", tile.name)))?)?;
    }
    Ok(tileset)
}
