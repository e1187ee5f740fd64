//! Identifies a symbol in a way that survives an edit of the input.
//!
//! Most symbols have a name that the user chose. But a mock-up's tiles are numbered in the order in
//! which they appear, and so are symbols that would share a name, so an edit can give such a name to
//! another tile. Those symbols also have a *fingerprint*, which is a hash of what they are.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Model, SampleKind, Symbol};

/// What a pin, or an entry in the legend of a saved map, remembers about its symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymbolKey {
    pub name: String,
    pub fingerprint: Option<Fingerprint>,
}

/// A 64-bit FNV-1a hash. Users' files hold these, so what goes into one must never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);
    const PRIME: u64 = 0x100_0000_01b3;

    pub fn parse(text: &str) -> Option<Self> {
        u64::from_str_radix(text, 16).ok().map(Self)
    }

    fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(Self::PRIME);
        }
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl Model {
    pub fn key(&self, symbol: u16) -> SymbolKey {
        let symbol = &self.symbols[usize::from(symbol)];
        SymbolKey {
            name: symbol.name().to_owned(),
            fingerprint: self.fingerprint(symbol),
        }
    }

    /// Returns the hash of a mock-up's pixels, of a Tiled cell's layers and tile ids, or of a REXPaint
    /// cell's glyph and colours. Other symbols are known by their names alone.
    pub fn fingerprint(&self, symbol: &Symbol) -> Option<Fingerprint> {
        let draft = &symbol.draft;
        let mut hash = Fingerprint::EMPTY;
        if let Some(design) = &self.tiled {
            for placement in draft.stack() {
                let layer = &design.layers[placement.layer].name;
                let tile = &design.tiles[placement.tile];
                let (tileset, id, flips) = (&tile.tileset_name, tile.id, tile.orientation_number);
                hash.add(format!("{layer}\n{tileset}\n{id} {flips}\n").as_bytes());
            }
        } else if self.is_mockup() {
            for color in &draft.art()?.values {
                hash.add(&color.rgba());
            }
        } else if self.samples()?.kind == SampleKind::RexPaint {
            hash.add(symbol.glyph().as_bytes());
            for color in [symbol.color()].into_iter().chain(draft.background) {
                hash.add(&color.rgba());
            }
        } else {
            return None;
        }
        Some(hash)
    }
}

/// Finds the symbols of one model by keys that may come from an earlier version of its input.
pub struct KeyFinder<'a> {
    by_name: FxHashMap<&'a str, u16>,
    by_fingerprint: FxHashMap<Fingerprint, u16>,
    fingerprints: Vec<Option<Fingerprint>>,
    is_mockup: bool,
}

impl<'a> KeyFinder<'a> {
    pub fn new(model: &'a Model) -> Self {
        let fingerprints: Vec<_> = model
            .symbols
            .iter()
            .map(|it| model.fingerprint(it))
            .collect();
        let numbered = fingerprints
            .iter()
            .zip(0..)
            .filter_map(|(it, id)| Some(((*it)?, id)));
        Self {
            by_name: model.symbols.iter().map(Symbol::name).zip(0..).collect(),
            by_fingerprint: numbered.collect(),
            fingerprints,
            is_mockup: model.is_mockup(),
        }
    }

    /// Whether the model's symbols have fingerprints.
    pub fn has_fingerprints(&self) -> bool {
        !self.by_fingerprint.is_empty()
    }

    /// Returns the symbol that `key` stands for, or `None` if it is gone.
    pub fn find(&self, key: &SymbolKey) -> Option<u16> {
        let named = self.by_name.get(key.name.as_str()).copied();
        let Some(fingerprint) = key.fingerprint.filter(|_| self.has_fingerprints()) else {
            return named;
        };
        let is_unchanged = |&id: &u16| self.fingerprints[usize::from(id)] == Some(fingerprint);
        // A class in Tiled still counts after its layer is renamed. A number in brackets does not.
        let is_name_stable = !self.is_mockup && !key.name.ends_with(')');
        named
            .filter(is_unchanged)
            .or_else(|| self.by_fingerprint.get(&fingerprint).copied())
            .or(named.filter(|_| is_name_stable))
    }
}
