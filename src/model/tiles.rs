//! The tiled model: tiles, their orientations, and which may touch.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Boundary, Color, Medium, Model, Symbol, glyph};
use crate::error::{Error, Result, Span};
use crate::grid::{BySide, Orientation, Side, Size, Square, Topology};
use crate::limits;
use crate::solve::{Relation, Rules};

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

#[derive(Clone, PartialEq, Eq, Hash)]
enum Profile<'a> {
    Label(&'a str),
    Stroke(u8),
    Pixels(Vec<Color>),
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
    /// The only tiles that a side accepts, and the tiles that it refuses.
    pub next_to: BySide<Names>,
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

    pub fn oriented(&self, topology: &dyn Topology, orientation: Orientation) -> Self {
        let mut symbol = self.symbol.clone();
        symbol.glyph = glyph::oriented(&symbol.glyph, orientation);
        symbol.art = symbol.art.map(|art| art.oriented(orientation));
        for (&side, label) in &mut symbol.edges {
            *label = orient_label(label, side, topology, orientation);
        }
        symbol.edges = orient_sides(&symbol.edges, topology, orientation);
        Self {
            symbol,
            weight: self.weight,
            edges: orient_sides(&self.edges, topology, orientation),
            next_to: orient_sides(&self.next_to, topology, orientation),
            never_next_to: orient_sides(&self.never_next_to, topology, orientation),
            span: self.span.clone(),
        }
    }

    /// The tile in each of `orientations` that differs from the ones before it, named with its number.
    pub fn distinct(
        topology: &dyn Topology,
        turned: impl IntoIterator<Item = (Orientation, Self)>,
    ) -> Vec<Self> {
        let mut kept: Vec<Self> = Vec::new();
        for (orientation, mut tile) in turned {
            if !kept.iter().any(|other| other.acts_and_looks_like(&tile)) {
                tile.symbol.name = format!(
                    "{} {}",
                    tile.symbol.family,
                    topology.orientation_number(orientation)
                );
                kept.push(tile);
            }
        }
        if let [only] = &mut kept[..] {
            only.symbol.name.clone_from(&only.symbol.family);
        }
        kept
    }

    fn acts_and_looks_like(&self, other: &Self) -> bool {
        let (a, b) = (&self.symbol, &other.symbol);
        (&a.glyph, &a.art, &a.edges) == (&b.glyph, &b.art, &b.edges)
            && (&self.edges, &self.next_to, &self.never_next_to)
                == (&other.edges, &other.next_to, &other.never_next_to)
    }

    fn profile(&self, side: Side) -> Profile<'_> {
        let stroke = glyph::arms(&self.symbol.glyph)
            .get(side.index())
            .copied()
            .unwrap_or(0);
        match (self.edges.get(&side), &self.symbol.art) {
            (Some(Edge::Pixels), Some(art)) => {
                Profile::Pixels(art.crop(side.face(art.size)).values)
            }
            (Some(Edge::Stroke), _) if stroke > 0 => Profile::Stroke(stroke),
            _ => Profile::Label(self.symbol.edge(side)),
        }
    }

    /// Whether this tile's lists let `other` lie on its `side`.
    pub fn accepts(&self, side: Side, other: &Self) -> bool {
        let lists = |names: &Names| names.contains(&other.symbol.family);
        self.next_to.get(&side).is_none_or(lists)
            && !self.never_next_to.get(&side).is_some_and(lists)
    }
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

/// A lopsided label lists its parts left to right or top to bottom, so some turns reverse it. On
/// the faces above and below, a label of four parts names the quarters toward up, right, down and
/// left.
fn orient_label(
    label: &str,
    side: Side,
    topology: &dyn Topology,
    orientation: Orientation,
) -> String {
    let mut parts: Vec<&str> = label.split('/').collect();
    let is_horizontal_face = side.axis() == 2;
    if !is_horizontal_face && topology.reverses(side, orientation) {
        parts.reverse();
    } else if is_horizontal_face && parts.len() == Square.sides().len() {
        for (&toward, part) in Square.sides().iter().zip(label.split('/')) {
            parts[Square.orient_side(toward, orientation).index()] = part;
        }
    }
    parts.join("/")
}

#[derive(Clone, Debug)]
pub struct Tileset {
    pub topology: &'static dyn Topology,
    pub tiles: Vec<Tile>,
    /// If given, two tiles may touch only as listed here: by their indices, with the second on that side of the first.
    pub pairs: Option<FxHashSet<(usize, usize, usize)>>,
    /// Each subset's name and families.
    pub subsets: Vec<(String, Vec<String>)>,
    /// The label that tiles along an open edge of the map must turn outward.
    pub outside: BySide<String>,
}

impl Tileset {
    pub fn new(topology: &'static dyn Topology) -> Self {
        Self {
            topology,
            tiles: Vec::new(),
            pairs: None,
            subsets: Vec::new(),
            outside: BySide::new(),
        }
    }

    /// Adds the orientations of one tile, within the limits, if its name is new and its art the size of the others'.
    pub fn add(&mut self, orientations: Vec<Tile>) -> Result<()> {
        let size = |tile: &Tile| Some(tile.symbol.art.as_ref()?.size);
        let clashes = |other: &&Tile| {
            orientations.iter().any(|tile| {
                tile.symbol.family == other.symbol.family || tile.symbol.name == other.symbol.name
            })
        };
        if let Some(other) = self.tiles.iter().find(clashes) {
            let message = format!(
                "duplicate name: there is already a tile called `{}`",
                other.symbol.name
            );
            return Err(Error::new(message)
                .at(orientations[0].span.clone())
                .hint("rename one of them"));
        }
        for tile in orientations {
            let fail = |message: String, hint: &str| {
                Err(Error::new(message).at(tile.span.clone()).hint(hint))
            };
            let first = size(&tile).and_then(|_| {
                self.tiles
                    .iter()
                    .find_map(|first| Some((&first.symbol.name, size(first)?)))
            });
            if let Some((own, (name, first))) = size(&tile)
                .zip(first)
                .filter(|(own, first)| *own != first.1)
            {
                let message = format!(
                    "tiles of unequal size: `{}` is {own}, but `{name}` is {first}",
                    tile.symbol.name
                );
                return fail(
                    message,
                    "all tiles must have the same size, and a tile that turns must be square",
                );
            }
            if self.tiles.len() == limits::TILES
                || (self.tiles.len() + 1) * size(&tile).map_or(0, Size::count)
                    > limits::IMAGE_PIXELS
            {
                let message = format!(
                    "too many tiles: the limits are {} orientations and {} pixels",
                    limits::TILES,
                    limits::IMAGE_PIXELS
                );
                return fail(
                    message,
                    "split the tileset, turn fewer tiles or draw them smaller",
                );
            }
            self.tiles.push(tile);
        }
        Ok(())
    }

    /// The indices of the tiles in a subset, or of all tiles.
    pub fn members(&self, subset: Option<&str>) -> Result<Vec<usize>> {
        let all = 0..self.tiles.len();
        let Some(subset) = subset else {
            return Ok(all.collect());
        };
        let Some((_, families)) = self.subsets.iter().find(|(name, _)| name == subset) else {
            return Err(Error::unknown(
                "subset",
                subset,
                self.subsets.iter().map(|(name, _)| name.as_str()),
            ));
        };
        if families.is_empty() {
            return Err(Error::new(format!("the subset `{subset}` has no tiles")));
        }
        let families: FxHashSet<&String> = families.iter().collect();
        Ok(all
            .filter(|&index| families.contains(&self.tiles[index].symbol.family))
            .collect())
    }

    fn relation(&self, members: &[usize], side: Side) -> Relation {
        let mut facing: FxHashMap<Profile<'_>, Vec<u32>> = FxHashMap::default();
        for (&index, pattern) in members.iter().zip(0..) {
            facing
                .entry(self.tiles[index].profile(side.opposite()))
                .or_default()
                .push(pattern);
        }
        let touches = |a: usize, b: usize| {
            self.pairs
                .as_ref()
                .is_none_or(|pairs| pairs.contains(&(a, side.index(), b)))
                && self.tiles[a].accepts(side, &self.tiles[b])
                && self.tiles[b].accepts(side.opposite(), &self.tiles[a])
        };
        Relation::from_lists(members.iter().map(|&index| {
            let meeting = facing
                .get(&self.tiles[index].profile(side))
                .into_iter()
                .flatten();
            meeting
                .copied()
                .filter(|&other| touches(index, members[other as usize]))
                .collect()
        }))
    }
}

impl Model {
    /// The model of the tiles of `tileset` at the indices `members`, of which there must be at least one.
    pub fn from_tiles(tileset: &Tileset, members: &[usize]) -> Self {
        let tiles = || members.iter().map(|&index| &tileset.tiles[index]);
        let sides = tileset.topology.sides();
        let rules = Rules::new(
            tiles().map(|tile| tile.weight).collect(),
            tileset.topology.side_offsets(),
            sides
                .iter()
                .map(|&side| tileset.relation(members, side))
                .collect(),
        );
        let mut symbols: Vec<Symbol> = tiles().map(|tile| tile.symbol.clone()).collect();
        let medium = match () {
            () if symbols.iter().any(|symbol| symbol.art.is_some()) => Medium::Art,
            () if symbols.iter().any(|symbol| symbol.own_glyph) && !tileset.topology.is_3d() => {
                Medium::Glyphs
            }
            () => Medium::Colors,
        };
        for (index, symbol) in symbols
            .iter_mut()
            .enumerate()
            .filter(|(_, symbol)| !symbol.own_color)
        {
            symbol.color = match &symbol.art {
                Some(art) => Color::mean(art.values.iter().copied()),
                None if !tileset.topology.is_3d() => Color::INK,
                None if symbol.glyph == " " => Color::CLEAR,
                None => Color::distinct(index),
            };
        }
        super::complete_glyphs(&mut symbols);
        let mut boundaries = Vec::new();
        for (&side, label) in &tileset.outside {
            let patterns = rules.patterns_where(|pattern| symbols[pattern].edge(side) == label);
            boundaries.push(Boundary {
                side,
                patterns: patterns.into(),
            });
        }
        Self {
            boundaries,
            rules: Arc::new(rules),
            symbols,
            medium,
            topology: tileset.topology,
            pattern_size: Size::ONE,
            contents: (0..members.len() as u16).collect(),
            sample: None,
            symmetry: 1,
        }
    }
}
