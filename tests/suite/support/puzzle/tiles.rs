//! Tilesets of pipes, and what it takes for them to fit together.

use super::space::{Point, SIDES};
use crate::support::fixtures::tile;

/// A tile that rotates.
#[derive(Clone, Copy, Debug)]
pub struct Tile {
    name: &'static str,
    /// The glyph of each orientation.
    glyphs: &'static str,
    /// Its keys, beyond what its first glyph says.
    keys: &'static str,
}

impl Tile {
    pub const BLANK: Self = Self::flat("blank", " ");
    pub const STRAIGHT: Self = Self::flat("straight", "━┃");
    pub const BEND: Self = Self::flat("bend", "┗┛┓┏");
    pub const DEAD_END: Self = Self::flat("dead-end", "╹╸╻╺");
    pub const FORK: Self = Self::flat("fork", "┻┫┳┣");
    pub const VERTICAL: [Self; 3] = [
        Self::vertical("shaft", "o", "edges = { above = 'line', below = 'line' }"),
        Self::vertical("foot", "u", "edges = { above = 'line' }"),
        Self::vertical("cap", "n", "edges = { below = 'line' }"),
    ];

    /// Tiles of two cells, whose first glyph is `a` or `c`.
    pub const LARGE: [Self; 2] = [
        Self::vertical("domino", "ab", "cells = '2x1'"),
        Self::vertical("tower", "cd", "cells = '1x2'"),
    ];

    const fn flat(name: &'static str, glyphs: &'static str) -> Self {
        Self::vertical(name, glyphs, "rotate = true")
    }

    const fn vertical(name: &'static str, glyphs: &'static str, keys: &'static str) -> Self {
        Self { name, glyphs, keys }
    }
}

#[derive(Clone, Debug)]
pub struct Tiles {
    pub tiles: Vec<Tile>,
    /// Whether no pipe may leave the map over its top or its left edge.
    pub is_closed: bool,
    /// Whether the edge of the map may cut a large tile.
    pub may_cut: bool,
}

impl Tiles {
    pub fn alphabet(&self) -> Vec<char> {
        let tiles = self.tiles.iter();
        tiles.flat_map(|tile| tile.glyphs.chars()).collect()
    }

    pub fn is_3d(&self) -> bool {
        self.alphabet().contains(&'o')
    }

    pub fn has_large_tile(&self) -> bool {
        self.alphabet().iter().any(|glyph| "ac".contains(*glyph))
    }

    pub fn toml(&self) -> String {
        let mut toml = "edges = 'glyphs'\n".to_owned();
        if self.is_closed {
            toml += "[outside]\nup = ''\nleft = ''\n";
        }
        for Tile { name, glyphs, keys } in &self.tiles {
            let first = glyphs.chars().next().unwrap();
            let glyph_keys = match first {
                'a' => format!("glyph = 'ab';may-cut = {}", self.may_cut),
                'c' => format!("glyph = ['c', 'd'];may-cut = {}", self.may_cut),
                _ => format!("glyph = '{first}'"),
            };
            toml += &tile(name, &format!("{glyph_keys};{keys}"));
        }
        toml
    }

    /// Whether `glyph` may lie where the map ends toward `side`.
    pub fn may_face_outside(&self, glyph: char, side: Point) -> bool {
        let is_closed_side = self.is_closed && [SIDES[0], SIDES[3]].contains(&side);
        let is_cut = other_part(glyph, side).is_some();
        !(is_closed_side && has_arm(glyph, side)) && (self.may_cut || !is_cut)
    }
}

/// The glyph that must lie toward `side` of `glyph`, in the same tile.
pub fn other_part(glyph: char, side: Point) -> Option<char> {
    match (glyph, side) {
        ('a', [1, 0, 0]) => Some('b'),
        ('b', [-1, 0, 0]) => Some('a'),
        ('c', [0, 1, 0]) => Some('d'),
        ('d', [0, -1, 0]) => Some('c'),
        _ => None,
    }
}

/// Whether a pipe leaves `glyph` toward `side`.
pub fn has_arm(glyph: char, side: Point) -> bool {
    let reaching = ["┃┗┛┣┫┻╹", "━┏┗┣┳┻╺", "┃┏┓┣┫┳╻", "━┓┛┫┳┻╸", "ou", "on"];
    let index = SIDES.iter().position(|&known| known == side).unwrap();
    reaching[index].contains(glyph)
}
