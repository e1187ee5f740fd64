//! What a cell of a finished map can be: a colour, a glyph or a tile in one orientation.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::alphabet::choose_glyphs;
use super::color::Color;
use super::draft::SymbolDraft;
use super::tiled::Design;
use crate::grid::Topology;

/// What one cell of a map can be: a colour, a glyph, or a tile in one orientation.
///
/// Two symbols are equal if they have the same id and name. Only compare symbols that come from the
/// same input.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// The symbol's index in its model.
    id: u16,
    /// The input's own glyph, or else one that wavefold chose.
    glyph: String,
    /// Everything that the input says about the symbol.
    pub(crate) draft: SymbolDraft,
    stacked: Option<StackedTiles>,
}

/// What a symbol from Tiled takes over from the tiles in its stack.
#[derive(Clone, Debug)]
struct StackedTiles {
    /// The class or id of the topmost tile.
    top_tile: String,
    /// The tags of each tile that has any.
    tags: Vec<Arc<[String]>>,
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
        match &self.stacked {
            Some(stacked) => &stacked.top_tile,
            None => &self.draft.family,
        }
    }

    /// Returns how many steps the symbol's tile is rotated anticlockwise. A step is 90 degrees, or
    /// 60 degrees for a hexagon.
    pub fn turns(&self) -> u8 {
        self.draft.orientation.turns
    }

    /// Returns whether the symbol's tile is flipped left to right. The flip is applied after the
    /// rotation.
    pub fn is_mirrored(&self) -> bool {
        self.draft.orientation.mirrored
    }

    /// Returns the symbol's tags, without duplicates.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        let lists = self.stacked.iter().flat_map(|stacked| &stacked.tags);
        let stacked = lists.flat_map(|tags| tags.iter());
        let tags = self.draft.tags.iter().chain(stacked).map(String::as_str);
        let mut seen = FxHashSet::default();
        tags.filter(move |&tag| seen.insert(tag))
    }

    /// Returns the symbol's name as written in CSV and JSON, such as `#ff8800`, `space` or
    /// `corner 1`. No two symbols of one input share a name.
    pub fn name(&self) -> &str {
        &self.draft.name
    }

    /// Returns the character that stands for the symbol in text output.
    pub fn glyph(&self) -> &str {
        &self.glyph
    }

    /// Returns the symbol's colour as red, green, blue and opacity. A glyph gives its foreground
    /// colour, and an image gives its average colour.
    pub fn rgba(&self) -> [u8; 4] {
        self.color().rgba()
    }

    pub(crate) fn color(&self) -> Color {
        self.draft.color.value()
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.name() == other.name()
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// Turns the drafts of all the symbols of a model into symbols. That numbers them, and gives each a
/// glyph and whatever it takes over from the Tiled tiles of `design`.
pub(super) fn finish(
    drafts: Vec<SymbolDraft>,
    design: Option<&Design>,
    topology: &dyn Topology,
) -> Vec<Symbol> {
    let tiles = design.map_or(&[][..], |design| &design.tiles);
    let tags: Vec<Arc<[String]>> = tiles
        .iter()
        .map(|tile| tile.tags.as_slice().into())
        .collect();
    let glyphs = choose_glyphs(&drafts, topology);

    let mut symbols = Vec::new();
    for (id, (mut draft, glyph)) in (0..).zip(drafts.into_iter().zip(glyphs)) {
        let mut stacked = None;
        if let Some(top) = draft.stack().last().map(|placement| &tiles[placement.tile]) {
            let all_tags = draft.stack().iter().map(|placement| &tags[placement.tile]);
            stacked = Some(StackedTiles {
                top_tile: top.family(),
                tags: all_tags.filter(|tags| !tags.is_empty()).cloned().collect(),
            });
            draft.orientation = topology.orientation(top.orientation_number);
        }
        symbols.push(Symbol {
            id,
            glyph,
            draft,
            stacked,
        });
    }
    symbols
}
