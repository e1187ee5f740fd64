//! Reads a tileset's Wang sets, which Tiled now calls terrain sets. It also reads the older terrain
//! format that Wang sets replaced.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Result, Span};
use crate::grid::{BySide, Side};
use crate::input::tiled::tileset::label;
use crate::input::tiled::values;
use crate::sorting;
use crate::tiled::{Element, WangId, gid, parse_wang_id};

/// The positions in a `WangId` of the three colours along each side of a tile (corner, edge,
/// corner), ordered left to right or top to bottom.
const SIDES: [(Side, [usize; 3]); 4] = [
    (Side::UP, [7, 0, 1]),
    (Side::RIGHT, [1, 2, 3]),
    (Side::DOWN, [5, 4, 3]),
    (Side::LEFT, [7, 6, 5]),
];
/// The positions in a `WangId` of the four corners in an old `terrain` attribute: top left, top
/// right, bottom left and bottom right.
const TERRAIN_CORNERS: [usize; 4] = [7, 1, 5, 3];
const NO_COLORS: WangId = [0; 8];

pub struct WangSet {
    pub name: String,
    /// The set's colours (terrains). Tiled numbers them from 1, so colour 1 is at index 0.
    colors: Vec<WangColor>,
    /// The tiles of the set, sorted by id. Tiles that have no colour at all are left out.
    pub tiles: Vec<WangTile>,
    /// Whether any tile has a colour on an edge. `has_corners` says whether any tile has a colour
    /// on a corner.
    has_edges: bool,
    has_corners: bool,
}

struct WangColor {
    /// The colour's name as it is used in edge labels. It is unique within the set, and has no `/`,
    /// so that it forms a single segment of a label such as `grass/sand`.
    label: String,
    probability: f64,
}

pub struct WangTile {
    pub id: u32,
    /// The orientation in which the tile has the terrain colours in `colors`. It is 0 except in old
    /// files, which can list flipped tiles.
    pub orientation_number: usize,
    pub colors: WangId,
    pub weight: f64,
    pub span: Option<Span>,
}

impl WangSet {
    pub fn all_of(tileset: &Element) -> Result<Vec<Self>> {
        let mut probabilities = FxHashMap::default();
        for tile in tileset.children_named("tile") {
            if let Some(probability) = tile.parse("probability", values::amount)? {
                probabilities.insert(tile.require("id", values::id)?, probability);
            }
        }

        let mut sets = Vec::new();
        for element in tileset.wrapped("wangsets", "wangset") {
            sets.push(Self::read(element)?);
        }
        if tileset.child("terraintypes").is_some() {
            sets.push(Self::of_terrains(tileset)?);
        }
        for tile in sets.iter_mut().flat_map(|set| &mut set.tiles) {
            let probability = probabilities.get(&tile.id).unwrap_or(&1.0);
            tile.weight = (tile.weight * probability).min(f64::from(f32::MAX));
        }
        Ok(sets)
    }

    fn read(element: &Element) -> Result<Self> {
        // Before Tiled 1.5, edge colours and corner colours were numbered separately. Here they
        // share one list, so corner numbers are shifted up by the number of edge colours.
        let edge_color_count = element.children_named("wangedgecolor").count() as u32;
        let names = ["wangcolor", "wangedgecolor", "wangcornercolor"];
        let colors = names
            .into_iter()
            .flat_map(|name| element.children_named(name));
        let mut set = Self::new(element.get("name").unwrap_or_default(), colors)?;

        for tile in element.children_named("wangtile") {
            let parser = |text: &str| parse_wang_id(text).ok_or("expected eight colours".into());
            let mut colors = tile.require("wangid", parser)?;
            for (index, color) in colors.iter_mut().enumerate() {
                match (element.get("type"), is_corner(index)) {
                    (Some("edge"), true) | (Some("corner"), false) => *color = 0,
                    (_, true) if *color > 0 => *color = color.saturating_add(edge_color_count),
                    _ => {}
                }
            }
            set.add(tile, tile.require("tileid", values::id)?, colors)?;
        }
        sorting::sort_by_key(&mut set.tiles, |tile| tile.id);
        Ok(set)
    }

    fn of_terrains(tileset: &Element) -> Result<Self> {
        let mut set = Self::new("Terrains", tileset.wrapped("terraintypes", "terrain"))?;
        for tile in tileset.children_named("tile") {
            if let Some(colors) = tile.parse("terrain", parse_terrain)? {
                set.add(tile, tile.require("id", values::id)?, colors)?;
            }
        }
        sorting::sort_by_key(&mut set.tiles, |tile| tile.id);
        Ok(set)
    }

    fn new<'a>(name: &str, elements: impl Iterator<Item = &'a Element>) -> Result<Self> {
        let mut colors = Vec::new();
        let mut labels = FxHashSet::default();
        for (number, element) in (1..).zip(elements) {
            let mut label = label(element.get("name").unwrap_or_default()).replace('/', "-");
            if label.is_empty() {
                label = format!("terrain {number}");
            }
            while labels.contains(&label) {
                label += &format!(" ({number})");
            }
            labels.insert(label.clone());
            let probability = element.parse("probability", values::amount)?;
            colors.push(WangColor {
                label,
                probability: probability.unwrap_or(1.0),
            });
        }
        Ok(Self {
            name: label(name),
            colors,
            tiles: Vec::new(),
            has_edges: false,
            has_corners: false,
        })
    }

    /// Adds a tile to the set, unless it has no colours. As in Tiled, the tile's weight is
    /// multiplied by the probability of the colour on each of its corners and edges.
    fn add(&mut self, element: &Element, id: u32, colors: WangId) -> Result<()> {
        if colors == NO_COLORS {
            return Ok(());
        }
        let mut weight = 1.0;
        for (index, number) in colors.into_iter().enumerate().filter(|&(_, it)| it > 0) {
            let Some(color) = self.colors.get(number as usize - 1) else {
                return Err(element.error(format!(
                    "this tile has a terrain that `{}` lacks",
                    self.name
                )));
            };
            weight *= color.probability.min(f64::from(f32::MAX.sqrt()));
            self.has_corners |= is_corner(index);
            self.has_edges |= !is_corner(index);
        }

        let flags = [
            ("hflip", gid::HORIZONTAL),
            ("vflip", gid::VERTICAL),
            ("dflip", gid::DIAGONAL),
        ];
        let flips = flags
            .into_iter()
            .filter(|(name, _)| element.flag(name) == Some(true));
        self.tiles.push(WangTile {
            id,
            orientation_number: gid::orientation_number(flips.map(|(_, bit)| bit).sum(), false),
            colors,
            weight,
            span: element.span.clone(),
        });
        Ok(())
    }

    /// Returns the edge label for each side of a tile whose terrain colours are `colors`. A side
    /// with one terrain is labelled `grass`, and a side with several lists them in order, as in
    /// `grass/sand`. A side with no terrain gets no label.
    pub fn edges(&self, colors: WangId) -> BySide<String> {
        let is_used = |&index: &usize| {
            if is_corner(index) {
                self.has_corners
            } else {
                self.has_edges
            }
        };
        let label = |index: usize| match colors[index] {
            0 => "",
            number => &self.colors[number as usize - 1].label,
        };

        let mut edges = BySide::new();
        for (side, indices) in SIDES {
            let segments: Vec<&str> = indices.into_iter().filter(is_used).map(label).collect();
            if segments.iter().any(|&segment| segment != segments[0]) {
                edges.insert(side, segments.join("/"));
            } else if !segments[0].is_empty() {
                edges.insert(side, segments[0].to_owned());
            }
        }
        edges
    }
}

fn is_corner(index: usize) -> bool {
    index % 2 == 1
}

/// Parses an old `terrain` attribute such as `0,0,,1`. It lists the tile's four corners row by row,
/// and each is the index of a terrain or is empty.
fn parse_terrain(text: &str) -> Result<WangId, String> {
    let corners: Vec<&str> = text.split(',').map(str::trim).collect();
    if corners.len() != TERRAIN_CORNERS.len() {
        return Err("expected four corners".into());
    }
    let mut colors = NO_COLORS;
    for (index, corner) in TERRAIN_CORNERS.into_iter().zip(corners) {
        if !corner.is_empty() {
            colors[index] = values::id(corner)? + 1;
        }
    }
    Ok(colors)
}
