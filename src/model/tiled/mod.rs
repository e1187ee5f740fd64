//! What a Tiled input has besides its symbols, so that a map can be drawn as Tiled would, and go
//! back to it.

mod sprite;

pub use sprite::{Bounds, Sprite, Tint};

use std::path::PathBuf;
use std::sync::Arc;

use super::{Color, Symbol};
use crate::grid::{Raster, Size, Stagger};
use crate::tiled::Element;

/// The name of a cell without any tile.
const EMPTY: &str = "empty";

#[derive(Clone, Debug)]
pub struct Design {
    /// The map's attributes and properties.
    pub map: Original,
    pub projection: Projection,
    /// In pixels. An isometric cell is the diamond in this box.
    pub cell: Size,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    pub tilesets: Vec<TilesetLink>,
    pub tiles: Vec<PlacedTile>,
}

/// A part of a file, as its owner wrote it.
#[derive(Clone, Debug)]
pub struct Original {
    pub element: Element,
    /// Where the paths in it start.
    pub folder: PathBuf,
}

impl Original {
    /// Another element from the same file.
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
    /// Columns run down to the right, and rows down to the left.
    Isometric,
    Staggered {
        stagger: Stagger,
        /// Of the two sides that run along the stagger's axis, in pixels. A diamond's is 0.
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

    /// What Tiled calls this orientation.
    pub fn name(self) -> &'static str {
        match self {
            Self::Orthogonal => "orthogonal",
            Self::Isometric => "isometric",
            Self::Staggered { stagger, .. } if stagger.is_hexagonal => "hexagonal",
            Self::Staggered { .. } => "staggered",
        }
    }
}

/// A tile layer. Its offset, tint and visibility include those of its groups.
#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    /// Its attributes and properties.
    pub original: Original,
    /// Those of the groups round it, from the outermost in. Layers in one group share it.
    pub groups: Vec<Arc<Original>>,
    /// In pixels.
    pub offset: [f64; 2],
    pub tint: Tint,
    pub is_hidden: bool,
}

impl Layer {
    /// One in no group, that is drawn as it is.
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
    /// The map's `<tileset>`: a reference to a file, or the whole tileset.
    pub original: Arc<Original>,
}

/// A tile with its flips.
#[derive(Clone, Debug)]
pub struct PlacedTile {
    /// An index into the design's.
    pub tileset: usize,
    pub tileset_name: String,
    /// Its number in that tileset.
    pub id: u32,
    pub orientation_number: usize,
    pub class: Option<String>,
    /// Its class, and its boolean properties that are true.
    pub tags: Vec<String>,
    pub sprite: Sprite,
}

impl PlacedTile {
    /// Its class, or else its id.
    pub fn family(&self) -> String {
        self.class.clone().unwrap_or_else(|| self.id.to_string())
    }

    /// Its family, and then its orientation if it is flipped.
    pub fn name(&self) -> String {
        match self.orientation_number {
            0 => self.family(),
            number => format!("{} {number}", self.family()),
        }
    }

    /// Whether `text` is a tag of it, its id, or that after its tileset's name and a colon.
    pub fn answers_to(&self, text: &str) -> bool {
        let after_tileset = text
            .strip_prefix(&self.tileset_name)
            .and_then(|it| it.strip_prefix(':'));
        self.tags.iter().any(|tag| tag == text)
            || after_tileset.unwrap_or(text) == self.id.to_string()
    }
}

/// A tile on a layer, both as indices into the design's.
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

/// The tiles on one cell, from the bottom up.
pub type Stack = Vec<Placement>;

impl Design {
    /// Whether a map is its cells side by side, with every tile inside its own.
    pub fn keeps_to_cells(&self) -> bool {
        self.projection == Projection::Orthogonal
            && self.layers.iter().all(|layer| layer.offset == [0.0; 2])
            && self.reach() == Bounds::of_size(self.cell)
    }

    /// The box round a cell and every tile that can lie on it.
    pub fn reach(&self) -> Bounds {
        let sprites = self.tiles.iter().map(|tile| tile.sprite.bounds());
        sprites.fold(Bounds::of_size(self.cell), Bounds::union)
    }

    pub fn tiles_of<'a>(&'a self, stack: &'a [Placement]) -> impl Iterator<Item = &'a PlacedTile> {
        stack.iter().map(|placement| &self.tiles[placement.tile])
    }

    /// The gid of `tile`, without its flips, in a map with the owner's tilesets.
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

    /// Its art is what the stack draws within its own cell.
    pub fn symbol(&self, stack: Stack) -> Symbol {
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
        Symbol {
            stack,
            ..Symbol::of_pixels(&name, art)
        }
    }
}
