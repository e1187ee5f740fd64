//! A tileset's Wang sets, which Tiled now calls terrain sets, and the terrains from before those.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Result, Span};
use crate::grid::{BySide, Side};
use crate::input::tiled::tileset::label;
use crate::input::tiled::values;
use crate::tiled::{Element, WangId, gid, parse_wang_id};

/// Where each side's colours are in a `WangId`, left to right or top to bottom.
const SIDES: [(Side, [usize; 3]); 4] = [
    (Side::UP, [7, 0, 1]),
    (Side::RIGHT, [1, 2, 3]),
    (Side::DOWN, [5, 4, 3]),
    (Side::LEFT, [7, 6, 5]),
];
/// Where the corners of a tile's `terrain` are in a `WangId`.
const TERRAIN_CORNERS: [usize; 4] = [7, 1, 5, 3];
const NO_COLORS: WangId = [0; 8];

pub struct WangSet {
    pub name: String,
    /// Colour 1 comes first.
    colors: Vec<WangColor>,
    /// By id. None of them is without colours.
    pub tiles: Vec<WangTile>,
    /// Whether any tile has a colour on an edge, and on a corner.
    has_edges: bool,
    has_corners: bool,
}

struct WangColor {
    /// Different from the others', and a single part of an edge label.
    label: String,
    probability: f64,
}

pub struct WangTile {
    pub id: u32,
    /// How it is flipped to have these colours. Only old files list a flipped tile.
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
        // Before Tiled 1.5, edges and corners each had colours of their own.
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
        set.tiles.sort_by_key(|tile| tile.id);
        Ok(set)
    }

    fn of_terrains(tileset: &Element) -> Result<Self> {
        let mut set = Self::new("Terrains", tileset.wrapped("terraintypes", "terrain"))?;
        for tile in tileset.children_named("tile") {
            if let Some(colors) = tile.parse("terrain", parse_terrain)? {
                set.add(tile, tile.require("id", values::id)?, colors)?;
            }
        }
        set.tiles.sort_by_key(|tile| tile.id);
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

    /// As in Tiled, the probability of each of its corners and edges multiplies a tile's own.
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

    /// The label of each side that has a colour: its one terrain, or all along it with slashes.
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
            let parts: Vec<&str> = indices.into_iter().filter(is_used).map(label).collect();
            if parts.iter().any(|&part| part != parts[0]) {
                edges.insert(side, parts.join("/"));
            } else if !parts[0].is_empty() {
                edges.insert(side, parts[0].to_owned());
            }
        }
        edges
    }
}

fn is_corner(index: usize) -> bool {
    index % 2 == 1
}

/// Four corners, row by row, each the index of a terrain or nothing.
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
