//! Matches the legend of a JSON map with the symbols of an input that may have been edited since.

use serde_json::Value;

use super::entry::Entry;
use super::terms;
use crate::error::{Diagnostic, listed};
use crate::model::{Fingerprint, KeyFinder, Model, SymbolKey, composed};

const MAX_LISTED_NAMES: usize = 8;

pub struct SavedLegend<'a> {
    model: &'a Model,
    finder: KeyFinder<'a>,
    /// The key of each entry, or `None` for an entry that has no name.
    keys: Vec<Option<SymbolKey>>,
    /// Whether the legend has fingerprints and the model knows none of them, as after a change of
    /// palette. The names are then all that there is to go by.
    is_foreign: bool,
    /// Whether the file is a painting of this input. A name that the input lacks was then lost in an
    /// edit, and is no typing mistake.
    is_own_painting: bool,
    /// The names of the symbols that cells hold and that the input no longer has.
    lost: Vec<String>,
}

impl<'a> SavedLegend<'a> {
    pub fn new(entries: &[Value], model: &'a Model, is_painting: bool) -> Self {
        let key = |entry: &Value| {
            Some(SymbolKey {
                name: composed(entry["name"].as_str()?),
                fingerprint: entry["fingerprint"].as_str().and_then(Fingerprint::parse),
            })
        };
        let keys: Vec<Option<SymbolKey>> = entries.iter().map(key).collect();
        let finder = KeyFinder::new(model);
        let knows_any = keys.iter().flatten().any(|key| finder.find(key).is_some());
        let has_fingerprints = keys.iter().flatten().any(|key| key.fingerprint.is_some());
        Self {
            model,
            is_foreign: has_fingerprints && !knows_any,
            is_own_painting: is_painting && knows_any,
            finder,
            keys,
            lost: Vec::new(),
        }
    }

    /// Returns what a cell with this index into the legend holds. It is undecided if its symbol is gone.
    pub fn entry(&mut self, index: usize) -> Option<Entry> {
        let key = self.keys.get(index)?.as_ref()?;
        if let Some(symbol) = self.finder.find(key) {
            return Some(Entry::Name(
                self.model.symbols[usize::from(symbol)].name().to_owned(),
            ));
        }
        let is_lost = match key.fingerprint {
            Some(_) if self.finder.has_fingerprints() => !self.is_foreign,
            _ => self.is_own_painting && terms::select(self.model, &key.name).is_err(),
        };
        if is_lost {
            self.lost.push(key.name.clone());
            return Some(Entry::Undecided);
        }
        Some(Entry::Name(key.name.clone()))
    }

    /// Returns the warnings about the entries that were asked for. `file` is the name of the map.
    pub fn warnings(&self, file: &str) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.is_foreign {
            let message =
                format!("{file} has none of this input's tiles, so its tiles are matched by name");
            warnings.push(Diagnostic::warning(message));
        }
        if !self.lost.is_empty() {
            let names = listed(self.lost.iter().map(String::as_str), MAX_LISTED_NAMES);
            let message = format!(
                "{file} has tiles that are no longer in the input, so their cells are filled anew: {names}"
            );
            warnings.push(Diagnostic::warning(message));
        }
        warnings
    }
}
