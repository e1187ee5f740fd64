//! A symbol as an input describes it, before it belongs to a model.

use super::color::Color;
use super::glyph;
use super::paint::{Art, Paint};
use super::piece::Piece;
use super::tiled::{Placement, Stack};
use crate::grid::{BySide, Orientation, Raster, Side, Size, Square, Topology};

/// The edge label that is given to each side that a box-drawing glyph's line reaches.
pub const LINE: &str = "line";
/// The labels that stand for one kind of line only, in the order of `glyph::STROKES`.
const STROKE_LABELS: [&str; 3] = ["thin-line", "thick-line", "double-line"];

/// Returns the kind of line that a label such as `double-line` stands for.
pub fn stroke_named(label: &str) -> Option<u8> {
    let index = STROKE_LABELS.iter().position(|&known| known == label)?;
    Some(glyph::STROKES[index])
}

/// What an input says about one symbol. The file readers make drafts, and the model then turns them
/// into `Symbol`s, which also have an id and are sure to have a glyph.
#[derive(Clone, Debug)]
pub struct SymbolDraft {
    /// The symbol's name, which is unique in its model, such as `#ff8800`, `space` or `corner 1`.
    pub name: String,
    /// The name that all orientations of a tile share, such as `corner` for `corner 1`.
    pub family: String,
    pub orientation: Orientation,
    pub kind: SymbolKind,
    /// The character that stands for the symbol in text, if the input gives one.
    pub glyph: Option<String>,
    pub color: SymbolColor,
    /// The background colour behind the glyph, if the input gives one.
    pub background: Option<Color>,
    pub artwork: Artwork,
    pub tags: Vec<String>,
    /// The edge label of each side. A side with a blank edge has no entry.
    pub edges: BySide<String>,
    /// The kind of line on each side that has the label `line`, if the line is of one kind.
    pub strokes: BySide<u8>,
}

/// What a symbol stands for in its input.
#[derive(Clone, Debug)]
pub enum SymbolKind {
    /// A colour, a glyph, or a tile that covers one cell.
    Single,
    /// One cell of a tile that covers several cells.
    Piece(Piece),
    /// The tiles on all the layers of one cell of a Tiled map, from the bottom layer up.
    Stack(Stack),
}

/// A pixel's own colour, a glyph's foreground, or the average of a tile's image.
#[derive(Clone, Copy, Debug)]
pub enum SymbolColor {
    /// The input gives the colour, so an option can select the symbol by it.
    Given(Color),
    /// wavefold chose the colour, only to draw the symbol with.
    Chosen(Color),
}

/// The pixels or voxels that a symbol is drawn with.
#[derive(Clone, Debug)]
pub enum Artwork {
    /// The symbol is drawn as its glyph or in its plain colour.
    None,
    /// The symbol is one voxel of a `.vox` sample, and keeps its index in that file's palette.
    Voxel(Paint),
    /// The symbol is a tile with an image or a block of voxels.
    Tile(Art),
}

impl SymbolColor {
    pub fn value(self) -> Color {
        match self {
            Self::Given(color) | Self::Chosen(color) => color,
        }
    }

    pub fn given(self) -> Option<Color> {
        match self {
            Self::Given(color) => Some(color),
            Self::Chosen(_) => None,
        }
    }

    pub fn is_given(self) -> bool {
        self.given().is_some()
    }
}

impl Artwork {
    /// Returns the artwork turned and mirrored as a square or a cube is.
    pub fn oriented(self, orientation: Orientation) -> Self {
        match self {
            Self::Tile(art) => Self::Tile(Art {
                colors: art.colors.oriented(orientation),
                paint: art.paint.map(|paint| paint.oriented(orientation)),
            }),
            Self::None | Self::Voxel(_) => self,
        }
    }
}

impl SymbolDraft {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            family: name.to_owned(),
            orientation: Orientation::default(),
            kind: SymbolKind::Single,
            glyph: None,
            color: SymbolColor::Chosen(Color::INK),
            background: None,
            artwork: Artwork::None,
            tags: Vec::new(),
            edges: BySide::new(),
            strokes: BySide::new(),
        }
    }

    pub fn of_color(color: Color) -> Self {
        Self {
            color: SymbolColor::Given(color),
            ..Self::named(&color.to_string())
        }
    }

    pub fn of_glyph(glyph: &str) -> Self {
        let name = if glyph == " " { "space" } else { glyph };
        let mut symbol = Self::named(name);
        symbol.glyph = Some(glyph.to_owned());
        symbol.label_lines_of(glyph);
        symbol
    }

    /// Makes the symbol for a tile with this image. Its colour is the average of the pixels.
    pub fn of_pixels(name: &str, pixels: Raster<Color>) -> Self {
        Self {
            color: SymbolColor::Chosen(Color::mean(pixels.values.iter().copied())),
            artwork: Artwork::Tile(Art::of_colors(pixels)),
            ..Self::named(name)
        }
    }

    pub fn set_art(&mut self, art: Art) {
        self.artwork = Artwork::Tile(art);
    }

    /// Returns the tile's image or block of voxels, if the symbol has one.
    pub fn art(&self) -> Option<&Raster<Color>> {
        match &self.artwork {
            Artwork::Tile(art) => Some(&art.colors),
            Artwork::None | Artwork::Voxel(_) => None,
        }
    }

    pub fn art_size(&self) -> Option<Size> {
        self.art().map(|art| art.size)
    }

    /// Returns the palette indices of the symbol's voxels, if it came from a `.vox` file.
    pub fn paint(&self) -> Option<&Paint> {
        match &self.artwork {
            Artwork::None => None,
            Artwork::Voxel(paint) => Some(paint),
            Artwork::Tile(art) => art.paint.as_ref(),
        }
    }

    pub(super) fn palette_indices(&self) -> Option<&Raster<u8>> {
        self.paint().map(|paint| &paint.indices)
    }

    pub fn piece(&self) -> Option<&Piece> {
        match &self.kind {
            SymbolKind::Piece(piece) => Some(piece),
            SymbolKind::Single | SymbolKind::Stack(_) => None,
        }
    }

    /// Returns the symbol's Tiled tiles, from the bottom layer up. Other inputs have none.
    pub fn stack(&self) -> &[Placement] {
        match &self.kind {
            SymbolKind::Stack(stack) => stack,
            SymbolKind::Single | SymbolKind::Piece(_) => &[],
        }
    }

    /// Makes up a colour for symbol number `index` of a 3D model, for when the input gave none. A
    /// space becomes transparent.
    pub(super) fn default_voxel_color(&self, index: usize) -> Color {
        if self.glyph.as_deref() == Some(" ") {
            Color::CLEAR
        } else {
            Color::distinct(index)
        }
    }

    /// Returns the edge label on `side`, or an empty string for a blank edge.
    pub fn edge(&self, side: Side) -> &str {
        self.edges.get(side).map_or("", String::as_str)
    }

    pub fn set_edge(&mut self, side: Side, label: &str) {
        self.strokes.remove(side);
        if label.is_empty() {
            self.edges.remove(side);
        } else {
            self.edges.insert(side, label.to_owned());
        }
    }

    /// Gives the edge label `line` to each side that the lines of the box-drawing `glyph` reach.
    pub fn label_lines_of(&mut self, glyph: &str) {
        for (&side, stroke) in Square.sides().iter().zip(glyph::arms(glyph)) {
            if stroke > 0 {
                self.set_edge(side, LINE);
                self.strokes.insert(side, stroke);
            }
        }
    }

    /// Returns the label for the kind of line on `side`, such as `double-line`.
    pub fn stroke_label(&self, side: Side) -> Option<&'static str> {
        let stroke = self.strokes.get(side)?;
        let index = glyph::STROKES.iter().position(|known| known == stroke)?;
        Some(STROKE_LABELS[index])
    }

    /// Lists the labels by which an option can refer to the edge on `side`: each segment of a lopsided
    /// label such as `sea/land`, the whole label, and the label for its kind of line.
    pub fn labels(&self, side: Side) -> impl Iterator<Item = &str> {
        let edge = self.edge(side);
        let labels = edge.split('/').chain([edge]);
        labels
            .chain(self.stroke_label(side))
            .filter(|label| !label.is_empty())
    }

    pub fn has_edge(&self, side: Side, label: &str) -> bool {
        self.labels(side).any(|own| own == label)
    }
}
