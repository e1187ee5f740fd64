//! Numbering the colours, glyphs or names of a map.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::limits;

/// Numbers distinct things in the order in which they first appear.
pub struct Legend<K> {
    numbers: FxHashMap<K, u16>,
    pub keys: Vec<K>,
}

impl<K: Clone + Eq + Hash> Legend<K> {
    /// Replaces each of `values` by its number.
    pub fn number(
        size: Size,
        values: impl IntoIterator<Item = K>,
    ) -> Result<(Vec<K>, Raster<u16>)> {
        let mut legend = Self {
            numbers: FxHashMap::default(),
            keys: Vec::new(),
        };
        let values = values
            .into_iter()
            .map(|value| legend.add(value))
            .collect::<Result<_>>()?;
        Ok((legend.keys, Raster { size, values }))
    }

    fn add(&mut self, key: K) -> Result<u16> {
        if let Some(&number) = self.numbers.get(&key) {
            return Ok(number);
        }
        if self.keys.len() == limits::PATTERNS {
            let message = format!(
                "it has more than {} different colours or glyphs",
                limits::PATTERNS
            );
            let hint =
                "a photograph needs to be made small and given few colours, as with --quantize 8";
            return Err(Error::new(message).hint(hint));
        }
        let number = self.keys.len() as u16;
        self.numbers.insert(key.clone(), number);
        self.keys.push(key);
        Ok(number)
    }
}
