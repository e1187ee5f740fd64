//! A tile and its orientations.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::error::Span;
use crate::grid::{BySide, Orientation, Point, Side, Square, Topology};
use crate::model::{Color, Symbol, glyph, hexagon};

/// What decides whether two sides meet: they do when their edges are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// The tile's label for the side, in `Symbol::edges`.
    Label,
    /// The stroke with which the glyph reaches the side.
    Stroke,
    /// The outermost pixels or voxels of the art.
    Pixels,
}

/// What one side of a tile shows, when it is read as its `Edge` says.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Profile<'a> {
    Label(&'a str),
    Stroke(u8),
    Pixels(Vec<Color>),
    /// The inside of a large tile, between the part at this position and the next.
    Joint {
        whole_name: &'a str,
        position: Point,
    },
}

/// The families of tiles that a side lists.
pub type Names = Arc<BTreeSet<String>>;

/// A tile in one orientation.
#[derive(Clone, Debug)]
pub struct Tile {
    pub symbol: Symbol,
    pub weight: f64,
    /// How each side's edge is read, where that is not by its label.
    edges: BySide<Edge>,
    /// The only tiles that a side accepts.
    pub next_to: BySide<Names>,
    /// The tiles that a side refuses.
    pub never_next_to: BySide<Names>,
    pub span: Option<Span>,
}

impl Tile {
    pub fn new(symbol: Symbol, span: Option<Span>) -> Self {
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
        self.edges.get(&side).copied().unwrap_or(Edge::Label)
    }

    /// Says how the edges on `sides` are read.
    pub fn set_edges(&mut self, sides: &[Side], edge: Edge) {
        for &side in sides {
            if edge == Edge::Label {
                self.edges.remove(&side);
            } else {
                self.edges.insert(side, edge);
            }
        }
    }

    /// A label overrides any other way to read the edge.
    pub fn set_label(&mut self, side: Side, label: &str) {
        self.set_edges(&[side], Edge::Label);
        self.symbol.set_edge(side, label);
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

    /// Its distinct forms among `orientations`.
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

    /// Those of one tile's `turned` forms that differ from the ones before them. If there are
    /// several, each is named with its orientation's number.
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
            && self.symbol.art == other.symbol.art
            && self.symbol.palette_indices() == other.symbol.palette_indices()
            && self.symbol.edges == other.symbol.edges
            && self.edges == other.edges
            && self.next_to == other.next_to
            && self.never_next_to == other.never_next_to
    }

    /// A side that has no pixels or stroke to read shows its label.
    pub(super) fn profile(&self, side: Side) -> Profile<'_> {
        if let Some(part) = &self.symbol.part
            && let Some(neighbour) = part.neighbour(side)
        {
            return Profile::Joint {
                whole_name: &part.whole_name,
                position: part.position.min(neighbour),
            };
        }
        let edge = self.edge(side);
        if edge == Edge::Pixels
            && let Some(art) = &self.symbol.art
        {
            return Profile::Pixels(art.crop(side.face(art.size)).values);
        }
        if edge == Edge::Stroke
            && let Some(stroke) = glyph::stroke(&self.symbol.glyph, side)
        {
            return Profile::Stroke(stroke);
        }
        Profile::Label(self.symbol.edge(side))
    }

    pub fn has_pixel_edge(&self) -> bool {
        self.symbol.art.is_some() && self.edges.values().any(|&edge| edge == Edge::Pixels)
    }

    /// Whether this tile's lists let `other` lie on its `side`.
    pub fn accepts(&self, side: Side, other: &Self) -> bool {
        let lists_other = |names: &Names| names.contains(&other.symbol.family);
        self.next_to.get(&side).is_none_or(lists_other)
            && !self.never_next_to.get(&side).is_some_and(lists_other)
    }
}

impl Symbol {
    /// How it looks, and what its edges say, in `orientation`. Its name stays.
    pub(crate) fn oriented(&self, topology: &dyn Topology, orientation: Orientation) -> Self {
        let mut symbol = self.clone();
        if let Some(stagger) = topology.stagger() {
            // No glyph has a form for a sixth of a turn.
            symbol.art = symbol
                .art
                .map(|art| hexagon::turned(&art, stagger, orientation));
        } else {
            symbol.glyph = glyph::oriented(&symbol.glyph, orientation);
            symbol.art = symbol.art.map(|art| art.oriented(orientation));
            symbol.paint = symbol.paint.map(|paint| paint.oriented(orientation));
        }
        for (&side, label) in &mut symbol.edges {
            *label = orient_label(label, side, topology, orientation);
        }
        symbol.edges = orient_sides(&symbol.edges, topology, orientation);
        symbol
    }
}

pub fn check_tile_name(name: &str) -> Result<(), &'static str> {
    if name.is_empty() || name.trim() != name {
        return Err("a name cannot be empty, or begin or end with a space");
    }
    Ok(())
}

/// Moves each side's value to where that side faces in `orientation`.
fn orient_sides<T: Clone>(
    values: &BySide<T>,
    topology: &dyn Topology,
    orientation: Orientation,
) -> BySide<T> {
    values
        .iter()
        .map(|(&side, value)| (topology.orient_side(side, orientation), value.clone()))
        .collect()
}

/// A lopsided label lists its parts left to right or top to bottom, so some turns reverse it.
fn orient_label(
    label: &str,
    side: Side,
    topology: &dyn Topology,
    orientation: Orientation,
) -> String {
    let mut parts: Vec<&str> = label.split('/').collect();
    let is_above_or_below = side.offset()[2] != 0;
    if is_above_or_below {
        orient_quarters(&mut parts, orientation);
    } else if topology.reverses(side, orientation) {
        parts.reverse();
    }
    parts.join("/")
}

/// On the square faces above and below, a label of four parts names the quarters toward up, right,
/// down and left. Any other label there stays as it is.
fn orient_quarters(parts: &mut [&str], orientation: Orientation) {
    if parts.len() != Square.sides().len() {
        return;
    }
    let quarters = parts.to_vec();
    for (&toward, quarter) in Square.sides().iter().zip(quarters) {
        let moved = Square.orient_side(toward, orientation);
        parts[moved.index()] = quarter;
    }
}
