//! A template: a map that is partly drawn, for the solver to complete.

use std::collections::BTreeMap;
use std::fmt;

use super::{Cell, Model, Symbol};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Size};

#[derive(Clone, Debug)]
pub struct Template {
    pub cells: Raster<Cell>,
    pub choices: Vec<SymbolChoice>,
    /// The cells that the user had pinned, if the template is a painting saved from the live view.
    /// Its other filled cells were only kept from the generated map, and not pinned.
    pub pins: Option<Vec<Point>>,
}

/// The set of symbols that a template allows in a cell. The cell may become any one of them.
#[derive(Clone, Debug)]
pub struct SymbolChoice {
    pub name: String,
    pub symbols: Vec<u16>,
    /// The variables that the cell names, written `key=label`. All cells that name the same
    /// variable must get symbols with the same value for its key.
    pub variables: Vec<Variable>,
}

impl Template {
    /// Tells for each cell whether it is a hole, or returns `None` if there are no holes.
    pub fn holes(&self) -> Option<Raster<bool>> {
        let has_holes = self.cells.values.contains(&Cell::Hole);
        has_holes.then(|| self.cells.map(|cell| cell == Cell::Hole))
    }

    /// Returns, for each variable in the template, the indices of the cells that name it and so
    /// must agree on its value.
    pub fn agreements(&self) -> BTreeMap<&Variable, Vec<usize>> {
        let mut agreements: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (index, &cell) in self.cells.values.iter().enumerate() {
            if let Cell::Decided(choice) = cell {
                for variable in &self.choices[usize::from(choice)].variables {
                    agreements.entry(variable).or_default().push(index);
                }
            }
        }
        agreements
    }

    /// Creates a template in which every cell is undecided. It has one choice for each symbol of
    /// `model`, in the same order as the symbols.
    pub fn blank(model: &Model, size: Size) -> Self {
        let mut choices = Vec::new();
        for (index, symbol) in model.symbols.iter().enumerate() {
            choices.push(SymbolChoice {
                name: symbol.draft.name.clone(),
                symbols: vec![index as u16],
                variables: Vec::new(),
            });
        }
        Self {
            cells: Raster::filled(size, Cell::Undecided),
            choices,
            pins: None,
        }
    }
}

/// A term `KEY=LABEL` in a template. All cells that have the same term must share a tag
/// `KEY:VALUE`, whatever the value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub key: String,
    pub label: String,
}

impl Variable {
    /// Tells for each symbol whether it has a tag with this key. Fails if no symbol has one.
    pub fn members(&self, model: &Model) -> Result<Vec<bool>> {
        let has_value = |symbol: &Symbol| self.values(symbol).next().is_some();
        let members: Vec<bool> = model.symbols.iter().map(has_value).collect();
        if members.contains(&true) {
            return Ok(members);
        }
        let key = &self.key;
        let error = Error::new(format!(
            "the template uses `{self}`, but no symbol has a tag that begins with `{key}:`"
        ));
        Err(error.hint(format!(
            "cells marked `{self}` share a tag such as `{key}:one`"
        )))
    }

    /// Lists the values that the tags of `symbol` have for the key.
    pub fn values<'a>(&self, symbol: &'a Symbol) -> impl Iterator<Item = &'a str> {
        let tags = symbol.tags();
        tags.filter_map(|tag| tag.strip_prefix(&self.key)?.strip_prefix(':'))
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key, self.label)
    }
}
