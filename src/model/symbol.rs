//! What a cell of a finished map can be: a colour, a glyph or a tile in one orientation.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::color::Color;
use super::glyph;
use super::paint::{Art, Paint};
use super::part::Part;
use super::tiled::{Design, Stack};
use crate::grid::{BySide, Orientation, Raster, Side, Size, Square, Topology};

/// The label of the edges that box-drawing lines cross.
const LINE: &str = "line";

/// What one cell of a map can be: a colour, a glyph, or a tile in one orientation.
///
/// Two are equal if they have the same id and name. Compare only those of one input.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// 0 until `complete_identities` has run.
    pub(super) id: u16,
    pub(crate) orientation: Orientation,
    /// Unique in its model: `#ff8800`, `space`, `corner 1`.
    pub(crate) name: String,
    /// The name without an orientation's number.
    pub(crate) family: String,
    /// Empty until `complete_glyphs` has run, unless the input gave one.
    pub(crate) glyph: String,
    /// The colour of the pixel, of the glyph's ink, or of the art on average.
    pub(crate) color: Color,
    /// Whether the input gave the glyph.
    pub(crate) own_glyph: bool,
    /// Whether the input gave the colour.
    pub(crate) own_color: bool,
    /// What lies behind the glyph.
    pub(crate) background: Option<Color>,
    /// A tile's image or block of voxels.
    pub(crate) art: Option<Raster<Color>>,
    /// The palette indices of that block, or of the one voxel, if it came from a `.vox` file.
    pub(crate) paint: Option<Paint>,
    pub(crate) tags: Vec<String>,
    /// The family of the top tile of its stack.
    pub(super) top_tile: Option<String>,
    /// Those of each tile in its stack.
    pub(super) stacked_tags: Vec<Arc<[String]>>,
    /// The label of each side that is not blank.
    pub(crate) edges: BySide<String>,
    /// If it is one cell of a larger tile.
    pub(crate) part: Option<Part>,
    /// Its tiles, if it came from Tiled.
    pub(crate) stack: Stack,
}

impl Symbol {
    /// Its index in [`Generator::symbols`](crate::Generator::symbols).
    pub fn id(&self) -> u16 {
        self.id
    }

    /// The name of the tile that it is an orientation of, or a part of: `corner` for `corner 1`.
    /// For a colour or a glyph, this is its name. Of a stack of tiles from Tiled, the top one
    /// counts.
    pub fn tile(&self) -> &str {
        self.top_tile.as_ref().unwrap_or(&self.family)
    }

    /// How often its tile is turned to the left: by quarters, or for a hexagon by sixths.
    pub fn turns(&self) -> u8 {
        self.orientation.turns
    }

    /// Whether left and right are swapped, after the turns.
    pub fn is_mirrored(&self) -> bool {
        self.orientation.mirrored
    }

    /// Its tags, each once.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        let stacked = self.stacked_tags.iter().flat_map(|tags| tags.iter());
        let tags = self.tags.iter().chain(stacked).map(String::as_str);
        let mut seen = FxHashSet::default();
        tags.filter(move |&tag| seen.insert(tag))
    }

    /// Its name in CSV and JSON: `#ff8800`, `space` or `corner 1`. No two symbols of one input
    /// share a name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its glyph in text.
    pub fn glyph(&self) -> &str {
        &self.glyph
    }

    /// Its colour as red, green, blue and opacity: for a glyph that of its ink, and for an image
    /// the mean.
    pub fn rgba(&self) -> [u8; 4] {
        self.color.rgba()
    }

    pub(crate) fn named(name: &str) -> Self {
        Self {
            id: 0,
            orientation: Orientation::default(),
            name: name.to_owned(),
            family: name.to_owned(),
            glyph: String::new(),
            color: Color::INK,
            own_glyph: false,
            own_color: false,
            background: None,
            art: None,
            paint: None,
            tags: Vec::new(),
            top_tile: None,
            stacked_tags: Vec::new(),
            edges: BySide::new(),
            part: None,
            stack: Stack::new(),
        }
    }

    pub(crate) fn of_color(color: Color) -> Self {
        Self {
            color,
            own_color: true,
            ..Self::named(&color.to_string())
        }
    }

    pub(crate) fn of_glyph(glyph: &str) -> Self {
        let name = if glyph == " " { "space" } else { glyph };
        let mut symbol = Self::named(name);
        symbol.glyph = glyph.to_owned();
        symbol.own_glyph = true;
        symbol.label_lines_of(glyph);
        symbol
    }

    /// A tile of a sample.
    pub(crate) fn of_pixels(name: &str, pixels: Raster<Color>) -> Self {
        Self {
            color: Color::mean(pixels.values.iter().copied()),
            art: Some(pixels),
            ..Self::named(name)
        }
    }

    pub(crate) fn set_art(&mut self, art: Art) {
        self.art = Some(art.colors);
        self.paint = art.paint;
    }

    pub(super) fn palette_indices(&self) -> Option<&Raster<u8>> {
        self.paint.as_ref().map(|paint| &paint.indices)
    }

    pub(crate) fn art_size(&self) -> Option<Size> {
        self.art.as_ref().map(|art| art.size)
    }

    /// The colour of the `index`th symbol of a 3D model, if the input gave it none. The blank is
    /// air.
    pub(super) fn default_voxel_color(&self, index: usize) -> Color {
        if self.glyph == " " {
            Color::CLEAR
        } else {
            Color::distinct(index)
        }
    }

    /// The label on `side`, which is empty for a blank edge.
    pub(crate) fn edge(&self, side: Side) -> &str {
        self.edges.get(&side).map_or("", String::as_str)
    }

    pub(crate) fn set_edge(&mut self, side: Side, label: &str) {
        if label.is_empty() {
            self.edges.remove(&side);
        } else {
            self.edges.insert(side, label.to_owned());
        }
    }

    /// Labels each side that a box-drawing `glyph` reaches as a line.
    pub(crate) fn label_lines_of(&mut self, glyph: &str) {
        for (&side, stroke) in Square.sides().iter().zip(glyph::arms(glyph)) {
            if stroke > 0 {
                self.set_edge(side, LINE);
            }
        }
    }

    /// Whether the edge on `side` has this label, whole or as a part of a lopsided one.
    pub(crate) fn has_edge(&self, side: Side, label: &str) -> bool {
        let edge = self.edge(side);
        !label.is_empty() && (edge == label || edge.split('/').any(|part| part == label))
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.name == other.name
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// Numbers the symbols of a model, and gives each what it has from the tiles in its stack.
pub(super) fn complete_identities(
    symbols: &mut [Symbol],
    design: Option<&Design>,
    topology: &dyn Topology,
) {
    let tiles = design.map_or(&[][..], |design| &design.tiles);
    let tags: Vec<Arc<[String]>> = tiles
        .iter()
        .map(|tile| tile.tags.as_slice().into())
        .collect();
    for (id, symbol) in (0..).zip(symbols) {
        symbol.id = id;
        let stacked = symbol.stack.iter().map(|placement| &tags[placement.tile]);
        symbol.stacked_tags = stacked.filter(|tags| !tags.is_empty()).cloned().collect();
        if let Some(top) = symbol.stack.last() {
            symbol.top_tile = Some(tiles[top.tile].family());
            symbol.orientation = topology.orientation(tiles[top.tile].orientation_number);
        }
    }
}
