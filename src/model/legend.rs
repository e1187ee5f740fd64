//! Numbering the colours, glyphs, names or tiles of a map.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::limits;

/// The distinct things in a map, and where each of them lies.
pub struct Legend<K> {
    /// In the order in which they first appear.
    pub keys: Vec<K>,
    /// For each cell, an index into `keys`.
    pub cells: Raster<u16>,
}

impl<K: Clone + Eq + Hash> Legend<K> {
    /// `values` has one for each cell of a map of `size`. Fails only if too many are distinct.
    pub fn number(size: Size, values: impl IntoIterator<Item = K>) -> Result<Self> {
        let mut numbers: FxHashMap<K, u16> = FxHashMap::default();
        let mut keys = Vec::new();
        let mut cells = Vec::new();
        for value in values {
            if let Some(&number) = numbers.get(&value) {
                cells.push(number);
                continue;
            }
            if keys.len() == limits::PATTERNS {
                return Err(too_many_keys());
            }
            let number = keys.len() as u16;
            numbers.insert(value.clone(), number);
            keys.push(value);
            cells.push(number);
        }
        let cells = Raster {
            size,
            values: cells,
        };
        Ok(Self { keys, cells })
    }
}

fn too_many_keys() -> Error {
    let message = format!(
        "it has more than {} different colours or glyphs",
        limits::PATTERNS
    );
    let hint = "a photograph needs to be made small and given few colours, as with --quantize 8";
    Error::new(message).hint(hint)
}
