//! The part of an answer-set program that the constraints write.
//!
//! Their rules may use the atoms that `docs/clingo.md` lists.

use std::io::Write;

use crate::grid::{Size, Wrap};
use crate::model::Model;

/// What each constraint's `export` function works with.
pub struct Program<'a> {
    pub model: &'a Model,
    /// The cells of the map, holes aside.
    pub cell_count: usize,
    pub size: Size,
    pub wrap: Wrap,
    pub out: &'a mut dyn Write,
}

impl Program<'_> {
    /// The quoted names of `members`, which has an entry for each symbol.
    pub fn names(&self, members: &[bool]) -> Vec<String> {
        let mut names = Vec::new();
        for (symbol, &is_member) in self.model.symbols.iter().zip(members) {
            if is_member {
                names.push(quote(&symbol.name));
            }
        }
        names
    }
}

/// A name as a string in clingo's language.
pub fn quote(name: &str) -> String {
    let escaped = name.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}
