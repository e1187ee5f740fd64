//! Gives a number to each distinct colour, glyph, name or tile in a map.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::limits;

/// A map stored like an indexed image: a list of its distinct values, and each cell's index into
/// that list.
pub struct Legend<K> {
    /// The distinct values of the map, in the order in which they first appear.
    pub keys: Vec<K>,
    /// The index into `keys` of each cell's value.
    pub cells: Raster<u16>,
}

impl<K: Clone + Eq + Hash> Legend<K> {
    /// Numbers the distinct items in `values`, which has one item for each cell of a map of `size`.
    /// It fails only if there are too many distinct items.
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
