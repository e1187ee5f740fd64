//! The tiled model: tiles, their orientations, and which may touch.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Color, Medium, Model, Symbol, glyph};
use crate::error::{Error, Result, Span};
use crate::grid::{Orientation, Side, Size};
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
    /// For each side: how to read its edge, the only tiles it accepts, and the tiles it refuses.
    pub edges: [Edge; 6],
    pub next_to: [Option<Names>; 6],
    pub never_next_to: [Option<Names>; 6],
    pub span: Option<Span>,
}

impl Tile {
    pub fn new(symbol: Symbol, span: Option<Span>) -> Self {
        let (next_to, never_next_to) = Default::default();
        Self {
            symbol,
            weight: 1.0,
            edges: [Edge::Label; 6],
            next_to,
            never_next_to,
            span,
        }
    }

    pub fn oriented(&self, orientation: Orientation) -> Self {
        let mut tile = self.clone();
        tile.symbol.glyph = glyph::oriented(&self.symbol.glyph, orientation);
        tile.symbol.art = self
            .symbol
            .art
            .as_ref()
            .map(|art| art.oriented(orientation));
        for side in Side::ALL {
            let (from, to) = (side as usize, orientation.side(side) as usize);
            tile.symbol.edges[to] = orient_label(&self.symbol.edges[from], side, orientation);
            tile.edges[to] = self.edges[from];
            tile.next_to[to] = self.next_to[from].clone();
            tile.never_next_to[to] = self.never_next_to[from].clone();
        }
        tile
    }

    /// The tile in each of `orientations` that differs from the ones before it, named with its number.
    pub fn distinct(turned: impl IntoIterator<Item = (Orientation, Self)>) -> Vec<Self> {
        let mut kept: Vec<Self> = Vec::new();
        for (orientation, mut tile) in turned {
            if !kept.iter().any(|other| other.acts_and_looks_like(&tile)) {
                tile.symbol.name = format!("{} {}", tile.symbol.family, orientation.number());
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
            .get(side as usize)
            .copied()
            .unwrap_or(0);
        match (&self.edges[side as usize], &self.symbol.art) {
            (Edge::Pixels, Some(art)) => Profile::Pixels(art.crop(side.face(art.size)).values),
            (Edge::Stroke, _) if stroke > 0 => Profile::Stroke(stroke),
            _ => Profile::Label(&self.symbol.edges[side as usize]),
        }
    }

    /// Whether this tile's lists let `other` lie on its `side`.
    pub fn accepts(&self, side: Side, other: &Self) -> bool {
        let lists = |names: &Names| names.contains(&other.symbol.family);
        self.next_to[side as usize].as_ref().is_none_or(lists)
            && !self.never_next_to[side as usize]
                .as_ref()
                .is_some_and(lists)
    }
}

/// A lopsided label lists its parts left to right or top to bottom, so some turns reverse it. On the faces above
/// and below, a label of four parts names the quarters toward up, right, down and left.
fn orient_label(label: &str, side: Side, orientation: Orientation) -> String {
    let mut parts: Vec<&str> = label.split('/').collect();
    if side.axis() < 2 && orientation.reverses(side) {
        parts.reverse();
    } else if side.axis() == 2 && parts.len() == 4 {
        Side::of(false)
            .iter()
            .zip(label.split('/'))
            .for_each(|(&toward, part)| parts[orientation.side(toward) as usize] = part);
    }
    parts.join("/")
}

#[derive(Clone, Debug, Default)]
pub struct Tileset {
    pub tiles: Vec<Tile>,
    /// If given, two tiles may touch only as listed here: by their indices, with the second on that side of the first.
    pub pairs: Option<FxHashSet<(usize, usize, usize)>>,
    /// Each subset's name and families.
    pub subsets: Vec<(String, Vec<String>)>,
    /// The label that tiles along an open edge of the map must turn outward.
    pub outside: [Option<String>; 6],
    pub solid: bool,
}

impl Tileset {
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
                .is_none_or(|pairs| pairs.contains(&(a, side as usize, b)))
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
        let sides = Side::of(tileset.solid);
        let rules = Rules::new(
            tiles().map(|tile| tile.weight).collect(),
            sides.iter().map(|side| side.offset()).collect(),
            sides
                .iter()
                .map(|&side| tileset.relation(members, side))
                .collect(),
        );
        let mut symbols: Vec<Symbol> = tiles().map(|tile| tile.symbol.clone()).collect();
        let medium = match () {
            () if symbols.iter().any(|symbol| symbol.art.is_some()) => Medium::Art,
            () if symbols.iter().any(|symbol| symbol.own_glyph) && !tileset.solid => Medium::Glyphs,
            () => Medium::Colors,
        };
        for (index, symbol) in symbols
            .iter_mut()
            .enumerate()
            .filter(|(_, symbol)| !symbol.own_color)
        {
            symbol.color = match &symbol.art {
                Some(art) => Color::mean(art.values.iter().copied()),
                None if !tileset.solid => Color::INK,
                None if symbol.glyph == " " => Color::CLEAR,
                None => Color::distinct(index),
            };
        }
        super::complete_glyphs(&mut symbols);
        let rim = |&side: &Side| {
            let label = tileset.outside[side as usize].as_ref()?;
            Some((
                side,
                rules
                    .patterns_where(|pattern| symbols[pattern].edges[side as usize] == *label)
                    .into(),
            ))
        };
        Self {
            rims: sides.iter().filter_map(rim).collect(),
            rules: Arc::new(rules),
            symbols,
            medium,
            solid: tileset.solid,
            pattern_size: Size::ONE,
            contents: (0..members.len() as u16).collect(),
            sample: None,
            symmetry: 1,
        }
    }
}
