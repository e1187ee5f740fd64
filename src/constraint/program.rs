//! The part of an answer-set program that the constraints write.
//!
//! Their rules may use the atoms that `docs/clingo.md` lists.

use std::io::Write;

use crate::grid::{Size, Wrap};
use crate::model::Model;

/// What `Rule::export` reads the model and the map from, and writes its clingo rules to.
pub struct Program<'a> {
    pub model: &'a Model,
    /// The number of cells in the map, not counting holes.
    pub cell_count: usize,
    pub size: Size,
    pub wrap: Wrap,
    pub out: &'a mut dyn Write,
}

impl Program<'_> {
    /// Returns the quoted name of each symbol for which `members` is true.
    pub fn names(&self, members: &[bool]) -> Vec<String> {
        let mut names = Vec::new();
        for (symbol, &is_member) in self.model.symbols.iter().zip(members) {
            if is_member {
                names.push(quote(symbol.name()));
            }
        }
        names
    }
}

/// Writes a name as a string in clingo's language.
pub fn quote(name: &str) -> String {
    let escaped = name.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}
