//! What a cell of a finished map can be: a colour, a glyph or a tile in one orientation.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::color::Color;
use super::glyph;
use super::paint::{Art, Paint};
use super::piece::Piece;
use super::tiled::{Design, Stack};
use crate::grid::{BySide, Orientation, Raster, Side, Size, Square, Topology};

/// The edge label that is given to each side that a box-drawing glyph's line reaches.
const LINE: &str = "line";

/// What one cell of a map can be: a colour, a glyph, or a tile in one orientation.
///
/// Two symbols are equal if they have the same id and name. Only compare symbols that come from the
/// same input.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// The symbol's index in its model. It is 0 until `complete_identities` has run.
    pub(super) id: u16,
    pub(crate) orientation: Orientation,
    /// The symbol's name, which is unique in its model, such as `#ff8800`, `space` or `corner 1`.
    pub(crate) name: String,
    /// The name that all orientations of a tile share, such as `corner` for `corner 1`.
    pub(crate) family: String,
    /// The character that stands for the symbol in text. If the input gave none, it is empty until
    /// `complete_glyphs` has run.
    pub(crate) glyph: String,
    /// The symbol's colour: a pixel's own colour, a glyph's foreground, or the average of a tile's
    /// image.
    pub(crate) color: Color,
    /// Whether the glyph came from the input, instead of being chosen by wavefold.
    pub(crate) own_glyph: bool,
    /// Whether the colour came from the input, instead of being chosen by wavefold.
    pub(crate) own_color: bool,
    /// The background colour behind the glyph, if the input gave one.
    pub(crate) background: Option<Color>,
    /// A tile's image or block of voxels.
    pub(crate) art: Option<Raster<Color>>,
    /// The palette indices of the symbol's voxels, if it came from a `.vox` file.
    pub(crate) paint: Option<Paint>,
    pub(crate) tags: Vec<String>,
    /// The class or id of the topmost Tiled tile in `stack`, if the symbol came from Tiled.
    pub(super) top_tile: Option<String>,
    /// The tags of each Tiled tile in `stack` that has any.
    pub(super) stacked_tags: Vec<Arc<[String]>>,
    /// The edge label of each side. A side with a blank edge has no entry.
    pub(crate) edges: BySide<String>,
    /// The symbol's place within a tile that covers several cells, if it is a piece of such a tile.
    pub(crate) piece: Option<Piece>,
    /// The Tiled tiles that make up this symbol, from the bottom layer up. It is empty for other
    /// inputs.
    pub(crate) stack: Stack,
}

impl Symbol {
    /// Returns the symbol's index in [`Generator::symbols`](crate::Generator::symbols).
    pub fn id(&self) -> u16 {
        self.id
    }

    /// Returns the name of the symbol's tile without any orientation or piece number, such as
    /// `corner` for `corner 1`. A colour or a glyph gives its own name, and a stack of tiles from
    /// Tiled gives the name of its top tile.
    pub fn tile(&self) -> &str {
        self.top_tile.as_ref().unwrap_or(&self.family)
    }

    /// Returns how many steps the symbol's tile is rotated anticlockwise. A step is 90 degrees, or
    /// 60 degrees for a hexagon.
    pub fn turns(&self) -> u8 {
        self.orientation.turns
    }

    /// Returns whether the symbol's tile is flipped left to right. The flip is applied after the
    /// rotation.
    pub fn is_mirrored(&self) -> bool {
        self.orientation.mirrored
    }

    /// Returns the symbol's tags, without duplicates.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        let stacked = self.stacked_tags.iter().flat_map(|tags| tags.iter());
        let tags = self.tags.iter().chain(stacked).map(String::as_str);
        let mut seen = FxHashSet::default();
        tags.filter(move |&tag| seen.insert(tag))
    }

    /// Returns the symbol's name as written in CSV and JSON, such as `#ff8800`, `space` or
    /// `corner 1`. No two symbols of one input share a name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the character that stands for the symbol in text output.
    pub fn glyph(&self) -> &str {
        &self.glyph
    }

    /// Returns the symbol's colour as red, green, blue and opacity. A glyph gives its foreground
    /// colour, and an image gives its average colour.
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
            piece: None,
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

    /// Makes the symbol for a tile with this image. Its colour is the average of the pixels.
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

    /// Makes up a colour for symbol number `index` of a 3D model, for when the input gave none. A
    /// space becomes transparent.
    pub(super) fn default_voxel_color(&self, index: usize) -> Color {
        if self.glyph == " " {
            Color::CLEAR
        } else {
            Color::distinct(index)
        }
    }

    /// Returns the edge label on `side`, or an empty string for a blank edge.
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

    /// Gives the edge label `line` to each side that the lines of the box-drawing `glyph` reach.
    pub(crate) fn label_lines_of(&mut self, glyph: &str) {
        for (&side, stroke) in Square.sides().iter().zip(glyph::arms(glyph)) {
            if stroke > 0 {
                self.set_edge(side, LINE);
            }
        }
    }

    /// Returns whether the edge on `side` has `label`, either as its whole label or as one segment
    /// of a lopsided label such as `sea/land`.
    pub(crate) fn has_edge(&self, side: Side, label: &str) -> bool {
        let edge = self.edge(side);
        !label.is_empty() && (edge == label || edge.split('/').any(|segment| segment == label))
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

/// Gives each symbol of a model its id. A symbol that is a stack of Tiled tiles also gets their
/// tags, and the name and orientation of the top tile.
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
