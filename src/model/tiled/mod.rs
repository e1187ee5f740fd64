//! Keeps the layers, tilesets and properties of a Tiled input, so that a generated map can be drawn
//! as Tiled would draw it and saved as a Tiled map.

mod sprite;

pub use sprite::{Bounds, Sprite, Tint};

use std::path::PathBuf;
use std::sync::Arc;

use super::{Color, SymbolDraft, SymbolKind};
use crate::grid::{Raster, Size, Stagger};
use crate::tiled::Element;

/// The name of the symbol for a cell that has no tile on any layer.
pub const EMPTY: &str = "empty";

#[derive(Clone, Debug)]
pub struct Design {
    /// The input's `<map>` element, with its attributes and properties.
    pub map: Original,
    pub projection: Projection,
    /// The size of one cell, in pixels. An isometric cell is the diamond inside a box of this size.
    pub cell: Size,
    /// The tile layers, from the bottom layer to the top.
    pub layers: Vec<Layer>,
    pub tilesets: Vec<TilesetLink>,
    pub tiles: Vec<PlacedTile>,
}

/// An element of a Tiled file, kept as the user wrote it so that it can be copied to the output.
#[derive(Clone, Debug)]
pub struct Original {
    pub element: Element,
    /// The folder that relative paths in the element are resolved from.
    pub folder: PathBuf,
}

impl Original {
    /// Wraps another element of the same file, so that its paths are resolved from the same folder.
    pub fn beside(&self, element: Element) -> Self {
        Self {
            element,
            folder: self.folder.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Projection {
    Orthogonal,
    /// Cells are diamonds. On screen, x increases toward the lower right and y toward the lower
    /// left.
    Isometric,
    Staggered {
        stagger: Stagger,
        /// The length in pixels of the two sides of a hexagon that run along the stagger's axis. It
        /// is 0 for diamond-shaped cells.
        side_length: usize,
    },
}

impl Projection {
    pub fn stagger(self) -> Option<Stagger> {
        match self {
            Self::Staggered { stagger, .. } => Some(stagger),
            Self::Orthogonal | Self::Isometric => None,
        }
    }

    pub fn is_hexagonal(self) -> bool {
        self.stagger().is_some_and(|stagger| stagger.is_hexagonal)
    }

    /// Returns the value that Tiled writes in a map's `orientation` attribute for this projection.
    pub fn name(self) -> &'static str {
        match self {
            Self::Orthogonal => "orthogonal",
            Self::Isometric => "isometric",
            Self::Staggered { stagger, .. } if stagger.is_hexagonal => "hexagonal",
            Self::Staggered { .. } => "staggered",
        }
    }
}

/// A tile layer of a Tiled map. Its offset, tint and visibility are already combined with those of
/// the groups that contain it.
#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    /// The layer's element in the input file, with its attributes and properties.
    pub original: Original,
    /// The elements of the groups that contain the layer, with the outermost first. Layers in the
    /// same group share one `Arc`.
    pub groups: Vec<Arc<Original>>,
    /// The distance by which the layer is shifted when it is drawn, in pixels.
    pub offset: [f64; 2],
    pub tint: Tint,
    pub is_hidden: bool,
}

impl Layer {
    /// Makes a visible layer that has no group, no offset and no tint.
    pub fn plain(original: Original) -> Self {
        Self {
            name: original.element.get("name").unwrap_or_default().to_owned(),
            original,
            groups: Vec::new(),
            offset: [0.0; 2],
            tint: Tint::default(),
            is_hidden: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct TilesetLink {
    pub first_gid: u32,
    /// The map's `<tileset>` element, which either refers to a file or embeds the whole tileset.
    pub original: Arc<Original>,
}

/// A tile of a Tiled tileset in one orientation. Each flipped form of a tile is a separate
/// `PlacedTile`.
#[derive(Clone, Debug)]
pub struct PlacedTile {
    /// The index of the tile's tileset in `Design::tilesets`.
    pub tileset: usize,
    pub tileset_name: String,
    /// The tile's local id within its Tiled tileset.
    pub id: u32,
    pub orientation_number: usize,
    pub class: Option<String>,
    /// The tags by which the tile can be selected: its Tiled class, and the names of its boolean
    /// properties that are true.
    pub tags: Vec<String>,
    pub sprite: Sprite,
}

impl PlacedTile {
    /// Returns the name that all orientations of the tile share, which is its Tiled class or else
    /// its id.
    pub fn family(&self) -> String {
        self.class.clone().unwrap_or_else(|| self.id.to_string())
    }

    /// Returns the tile's class or id, followed by its orientation number if it is flipped, as in
    /// `wall 2`.
    pub fn name(&self) -> String {
        match self.orientation_number {
            0 => self.family(),
            number => format!("{} {number}", self.family()),
        }
    }

    /// Returns whether `text` selects this tile. It can be a tag, the tile's id such as `12`, or
    /// the tileset's name and the id such as `terrain:12`.
    pub fn answers_to(&self, text: &str) -> bool {
        let after_tileset = text
            .strip_prefix(&self.tileset_name)
            .and_then(|it| it.strip_prefix(':'));
        self.tags.iter().any(|tag| tag == text)
            || after_tileset.unwrap_or(text) == self.id.to_string()
    }
}

/// One tile on one layer, as indices into `Design::layers` and `Design::tiles`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Placement {
    pub layer: usize,
    pub tile: usize,
}

impl Placement {
    pub fn new(layer: usize, tile: usize) -> Self {
        Self { layer, tile }
    }
}

/// The tiles on one cell of a Tiled map, from the bottom layer to the top.
pub type Stack = Vec<Placement>;

impl Design {
    /// Returns whether the map can be drawn as a plain grid of rectangles, with no tile sticking
    /// out of its own cell.
    pub fn keeps_to_cells(&self) -> bool {
        self.projection == Projection::Orthogonal
            && self.layers.iter().all(|layer| layer.offset == [0.0; 2])
            && self.reach() == Bounds::of_size(self.cell)
    }

    /// Returns the bounding box, in pixels, of one cell together with every tile that could be
    /// drawn on it.
    pub fn reach(&self) -> Bounds {
        let sprites = self.tiles.iter().map(|tile| tile.sprite.bounds());
        sprites.fold(Bounds::of_size(self.cell), Bounds::union)
    }

    pub fn tiles_of<'a>(&'a self, stack: &'a [Placement]) -> impl Iterator<Item = &'a PlacedTile> {
        stack.iter().map(|placement| &self.tiles[placement.tile])
    }

    /// Returns the global id (gid) of `tile` without its flip bits, as the input map's tilesets
    /// number it.
    pub fn number(&self, tile: &PlacedTile) -> u32 {
        let first_gid = self.tilesets[tile.tileset].first_gid;
        first_gid.saturating_add(tile.id)
    }

    pub fn name(&self, stack: &[Placement]) -> String {
        if stack.is_empty() {
            return EMPTY.to_owned();
        }
        let names: Vec<String> = self.tiles_of(stack).map(PlacedTile::name).collect();
        names.join("+")
    }

    /// Makes the symbol for a stack of tiles. Its image is the stack's visible layers drawn over
    /// each other and cropped to one cell.
    pub fn symbol(&self, stack: Stack) -> SymbolDraft {
        let name = self.name(&stack);
        let mut art = Raster::filled(self.cell, Color::CLEAR);
        for placement in &stack {
            let layer = &self.layers[placement.layer];
            if !layer.is_hidden {
                self.tiles[placement.tile]
                    .sprite
                    .draw(&mut art, [0, 0], layer.tint);
            }
        }
        SymbolDraft {
            kind: SymbolKind::Stack(stack),
            ..SymbolDraft::of_pixels(&name, art)
        }
    }
}
