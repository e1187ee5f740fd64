//! One tile of a tileset: its edges, and how it is rotated and mirrored.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::error::Span;
use crate::grid::{BySide, Orientation, Point, Side, Square, Topology};
use crate::model::draft::{LINE, stroke_named};
use crate::model::{Artwork, Color, SymbolDraft, glyph, hexagon};

/// The property of a tile's side that is compared with the neighbour's side. Two sides may touch if
/// the values are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// The side is matched by its edge label, which is in `SymbolDraft::edges`.
    Label,
    /// The side is matched by the kind of line (light, heavy or double) that the tile's box-drawing
    /// glyph draws to it.
    Stroke,
    /// The user has labelled the side as a line, so that it meets the lines of box-drawing glyphs.
    Line,
    /// The side is matched by the outermost pixels or voxels of the tile's image.
    Pixels,
}

/// The value on one side of a tile that a neighbour's side must equal: a label, a kind of line or a
/// row of pixels, as the side's `Edge` says.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Profile<'a> {
    Label(&'a str),
    Stroke(u8),
    /// A line of no particular kind, which also meets every `Stroke`.
    AnyStroke,
    Pixels(Vec<Color>),
    /// An inner side of a large tile, between the piece at `position` and the next piece along the
    /// axis.
    Joint {
        whole_name: &'a str,
        position: Point,
    },
}

/// The tile names in a `next-to` or `never-next-to` list. A name stands for all orientations of its
/// tile.
pub type Names = Arc<BTreeSet<String>>;

/// A tile in one orientation.
#[derive(Clone, Debug)]
pub struct Tile {
    pub symbol: SymbolDraft,
    pub weight: f64,
    /// The way in which each side is matched. A side with no entry is matched by its label.
    edges: BySide<Edge>,
    /// The names of the only tiles that may touch each side. A side with no entry has no such
    /// limit.
    pub next_to: BySide<Names>,
    /// The names of the tiles that must not touch each side.
    pub never_next_to: BySide<Names>,
    pub span: Option<Span>,
}

impl Tile {
    pub fn new(symbol: SymbolDraft, span: Option<Span>) -> Self {
        Self {
            symbol,
            weight: 1.0,
            edges: BySide::new(),
            next_to: BySide::new(),
            never_next_to: BySide::new(),
            span,
        }
    }

    pub(super) fn edge(&self, side: Side) -> Edge {
        self.edges.get(side).copied().unwrap_or(Edge::Label)
    }

    /// Sets whether `sides` are matched by their labels, by the glyph's lines or by their pixels.
    pub fn set_edges(&mut self, sides: &[Side], edge: Edge) {
        for &side in sides {
            if edge == Edge::Label {
                self.edges.remove(side);
            } else {
                self.edges.insert(side, edge);
            }
        }
    }

    /// Sets the edge label of `side`. The side is then matched by that label, and no longer by
    /// pixels or by the glyph's lines.
    pub fn set_label(&mut self, side: Side, label: &str) {
        self.set_edges(&[side], Edge::Label);
        self.symbol.set_edge(side, label);
    }

    /// Whether `label` is `line`, or names one kind of line.
    pub fn is_line_label(label: &str) -> bool {
        label == LINE || stroke_named(label).is_some()
    }

    /// Makes `side` meet the lines of box-drawing glyphs: those of the kind that `label` names, or
    /// else all of them.
    pub fn set_line(&mut self, side: Side, label: &str) {
        self.set_edges(&[side], Edge::Line);
        self.symbol.set_edge(side, LINE);
        if let Some(stroke) = stroke_named(label) {
            self.symbol.strokes.insert(side, stroke);
        }
    }

    pub fn oriented(&self, topology: &dyn Topology, orientation: Orientation) -> Self {
        Self {
            symbol: self.symbol.oriented(topology, orientation),
            weight: self.weight,
            edges: orient_sides(&self.edges, topology, orientation),
            next_to: orient_sides(&self.next_to, topology, orientation),
            never_next_to: orient_sides(&self.never_next_to, topology, orientation),
            span: self.span.clone(),
        }
    }

    /// Returns a copy of the tile in each of `orientations`, without duplicates.
    pub fn in_orientations(
        &self,
        topology: &dyn Topology,
        orientations: &[Orientation],
    ) -> Vec<Self> {
        let turned = orientations
            .iter()
            .map(|&it| (it, self.oriented(topology, it)));
        Self::distinct(topology, turned)
    }

    /// Removes duplicates from `turned`, which holds the rotated and mirrored copies of one tile.
    /// If several copies remain, each gets its orientation number added to its name, as in
    /// `corner 1`.
    pub fn distinct(
        topology: &dyn Topology,
        turned: impl IntoIterator<Item = (Orientation, Self)>,
    ) -> Vec<Self> {
        let mut kept: Vec<Self> = Vec::new();
        for (orientation, mut tile) in turned {
            if kept.iter().any(|other| other.acts_and_looks_like(&tile)) {
                continue;
            }
            tile.symbol.orientation = orientation;
            let number = topology.orientation_number(orientation);
            tile.symbol.name = format!("{} {number}", tile.symbol.family);
            kept.push(tile);
        }
        if let [only] = &mut kept[..] {
            only.symbol.name.clone_from(&only.symbol.family);
        }
        kept
    }

    pub(super) fn acts_and_looks_like(&self, other: &Self) -> bool {
        self.symbol.glyph == other.symbol.glyph
            && self.symbol.art() == other.symbol.art()
            && self.symbol.palette_indices() == other.symbol.palette_indices()
            && self.symbol.edges == other.symbol.edges
            && self.symbol.strokes == other.symbol.strokes
            && self.edges == other.edges
            && self.next_to == other.next_to
            && self.never_next_to == other.never_next_to
    }

    /// Returns the value on `side` that a neighbour must match. A side that should be matched by
    /// pixels or by a glyph's line, but has none, falls back to its label.
    pub(super) fn profile(&self, side: Side) -> Profile<'_> {
        if let Some(piece) = self.symbol.piece()
            && let Some(neighbour) = piece.neighbour(side)
        {
            return Profile::Joint {
                whole_name: &piece.whole_name,
                position: piece.position.min(neighbour),
            };
        }
        let edge = self.edge(side);
        if edge == Edge::Pixels
            && let Some(art) = self.symbol.art()
        {
            return Profile::Pixels(art.crop(side.face(art.size)).values);
        }
        if edge == Edge::Stroke
            && let Some(stroke) =
                glyph::stroke(self.symbol.glyph.as_deref().unwrap_or_default(), side)
        {
            return Profile::Stroke(stroke);
        }
        if edge == Edge::Line {
            let stroke = self.symbol.strokes.get(side);
            return stroke.map_or(Profile::AnyStroke, |&stroke| Profile::Stroke(stroke));
        }
        Profile::Label(self.symbol.edge(side))
    }

    pub fn has_pixel_edge(&self) -> bool {
        self.symbol.art().is_some() && self.edges.values().any(|&edge| edge == Edge::Pixels)
    }

    /// Returns whether this tile's `next-to` and `never-next-to` lists allow `other` on its `side`.
    pub fn accepts(&self, side: Side, other: &Self) -> bool {
        let lists_other = |names: &Names| names.contains(&other.symbol.family);
        self.next_to.get(side).is_none_or(lists_other)
            && !self.never_next_to.get(side).is_some_and(lists_other)
    }
}

impl SymbolDraft {
    /// Returns a copy of the symbol with its glyph, image and edge labels rotated and mirrored by
    /// `orientation`. The name is unchanged.
    pub(crate) fn oriented(&self, topology: &dyn Topology, orientation: Orientation) -> Self {
        let mut symbol = self.clone();
        if let Some(stagger) = topology.stagger() {
            // Leave the glyph alone, because no character can be rotated by 60 degrees.
            if let Artwork::Tile(art) = &mut symbol.artwork {
                art.colors = hexagon::turned(&art.colors, stagger, orientation);
            }
        } else {
            symbol.glyph = symbol.glyph.map(|it| glyph::oriented(&it, orientation));
            symbol.artwork = symbol.artwork.oriented(orientation);
        }
        let label = |(side, label): (Side, &String)| {
            (side, orient_label(label, side, topology, orientation))
        };
        let edges = self.edges.iter().map(label).collect();
        symbol.edges = orient_sides(&edges, topology, orientation);
        symbol.strokes = orient_sides(&self.strokes, topology, orientation);
        symbol
    }
}

pub fn check_tile_name(name: &str) -> Result<(), &'static str> {
    if name.is_empty() || name.trim() != name {
        return Err("a name cannot be empty, or begin or end with a space");
    }
    Ok(())
}

/// Rotates and mirrors a table of per-side values, by moving each value to the side that it faces
/// in `orientation`.
fn orient_sides<T: Clone>(
    values: &BySide<T>,
    topology: &dyn Topology,
    orientation: Orientation,
) -> BySide<T> {
    values
        .iter()
        .map(|(side, value)| (topology.orient_side(side, orientation), value.clone()))
        .collect()
}

/// Returns the edge label of `side` as it reads once the tile is in `orientation`. A lopsided label
/// such as `sea/land` lists its segments left to right or top to bottom, so some rotations and
/// flips reverse it.
fn orient_label(
    label: &str,
    side: Side,
    topology: &dyn Topology,
    orientation: Orientation,
) -> String {
    let mut segments: Vec<&str> = label.split('/').collect();
    let is_above_or_below = side.offset()[2] != 0;
    if is_above_or_below {
        orient_quarters(&mut segments, orientation);
    } else if topology.reverses(side, orientation) {
        segments.reverse();
    }
    segments.join("/")
}

/// Reorders the segments of the label on a cube's top or bottom face to suit `orientation`. A label
/// with four segments names the quarters of the face toward up, right, down and left. Any other
/// label is left unchanged.
fn orient_quarters(segments: &mut [&str], orientation: Orientation) {
    if segments.len() != Square.sides().len() {
        return;
    }
    let quarters = segments.to_vec();
    for (&toward, quarter) in Square.sides().iter().zip(quarters) {
        let moved = Square.orient_side(toward, orientation);
        segments[moved.index()] = quarter;
    }
}
