//! Reads a template (a partly filled map to complete) from CSV. An empty field is an undecided
//! cell.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::entry::{Entry, EntryGrid};
use super::{marks, terms};
use crate::error::{Diagnostic, Document, Result};
use crate::input::text::csv::{self, NameGrid, Row, Table};
use crate::model::Model;
use crate::settings::Settings;

/// Recognises the fields of a CSV template: the model's symbol names, and the marks for holes and
/// undecided cells.
pub struct Vocabulary<'a> {
    model: &'a Model,
    settings: &'a Settings,
    names: FxHashSet<&'a str>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(model: &'a Model, settings: &'a Settings) -> Self {
        let names = model.symbols.iter().map(|symbol| symbol.name());
        Self {
            model,
            settings,
            names: names.collect(),
        }
    }

    /// Returns whether `field` is exactly a symbol's name or a mark, spelled the way that wavefold
    /// writes it in its own CSV output.
    pub fn is_exact(&self, field: &str) -> bool {
        let text = csv::without_formula_guard(field);
        self.names.contains(text) || self.read_mark(text).is_some()
    }

    pub fn is_known(&self, field: &str) -> bool {
        self.is_exact(field) || self.is_known_name(self.text_of(field))
    }

    fn is_known_name(&self, text: &str) -> bool {
        self.read_mark(text).is_some() || terms::select(self.model, text).is_ok()
    }

    /// Returns the text to look up for `field`. Blanks around the field are dropped, unless they
    /// are part of a symbol's name or a mark.
    fn text_of<'f>(&self, field: &'f str) -> &'f str {
        if self.is_exact(field) {
            return csv::without_formula_guard(field);
        }
        let name = csv::name_in(field);
        let is_mere_blank = name.trim().is_empty() && !self.is_known_name(name);
        if is_mere_blank { "" } else { name }
    }

    /// Returns the entry for `text` if it is the mark for a hole or for an undecided cell, and
    /// `None` for any other text.
    fn read_mark(&self, text: &str) -> Option<Entry> {
        if self.settings.hole.as_deref() == Some(text) {
            return Some(Entry::Hole);
        }
        let is_undecided = text.is_empty() || text == self.settings.unknown_mark();
        is_undecided.then_some(Entry::Undecided)
    }
}

pub fn read(document: &Arc<Document>, model: &Model, settings: &Settings) -> Result<EntryGrid> {
    marks::check_visible(settings)?;
    let vocabulary = Vocabulary::new(model, settings);
    let grid = read_fields(document, &vocabulary)?;

    let mut warnings = grid.warnings;
    let mut entries = Vec::new();
    for field in &grid.names {
        let text = vocabulary.text_of(field);
        match vocabulary.read_mark(text) {
            Some(entry) => {
                let is_symbol = vocabulary.names.contains(text);
                let name = &document.name;
                warnings.extend(marks::check_meaning(
                    name, text, &entry, is_symbol, settings,
                )?);
                entries.push(entry);
            }
            None => entries.push(Entry::Name(text.to_owned())),
        }
    }
    Ok(EntryGrid {
        entries,
        cells: grid.cells,
        pins: None,
        warnings,
    })
}

pub fn read_fields(document: &Arc<Document>, vocabulary: &Vocabulary<'_>) -> Result<NameGrid> {
    let mut table = Table::read(document)?;
    settle_last_column(&mut table, vocabulary);
    warn_of_empty_last_row(&mut table, vocabulary);
    if vocabulary.model.is_3d() {
        table.split_layers_at_empty_lines();
    }
    table.into_grid()
}

/// Handles a table in which every row ends in a comma and has no other empty field. The empty last
/// column may be undecided cells, or the file may just put a comma after every name. Maxim Gumin's
/// original program writes a comma and a blank after every name, so the column is dropped for files
/// in that style. Either choice adds a warning.
fn settle_last_column(table: &mut Table, vocabulary: &Vocabulary<'_>) {
    let Some(first) = table.rows.first() else {
        return;
    };
    let is_empty = |field: &String| vocabulary.text_of(field).is_empty();
    let has_only_last_empty = |row: &Row| {
        let first_empty = row.fields.iter().position(is_empty);
        row.fields.len() > 1 && first_empty == Some(row.fields.len() - 1)
    };
    let asked_width = vocabulary.settings.size.map(|size| size.width);
    if asked_width == Some(first.fields.len()) || !table.rows.iter().all(has_only_last_empty) {
        return;
    }

    let span = table.span(first);
    let is_spaced = |row: &Row| row.fields[1..].iter().all(|field| field.starts_with(' '));
    let is_margin = first.fields.len() > 2 && table.rows.iter().all(is_spaced);
    let message = if is_margin {
        for row in &mut table.rows {
            row.fields.pop();
        }
        "the comma that ends each row is ignored"
    } else {
        "the comma that ends each row adds a column of unknown cells"
    };
    let hint = "write `?` for an unknown cell at the end of a row, or else remove the comma";
    table
        .warnings
        .push(Diagnostic::warning(message).at(span).hint(hint));
}

/// Warns if the table ends in a row of nothing but commas although it marks its other undecided
/// cells. Spreadsheets save such rows by accident.
fn warn_of_empty_last_row(table: &mut Table, vocabulary: &Vocabulary<'_>) {
    let mark = vocabulary.settings.unknown_mark();
    let mut fields = table.rows.iter().flat_map(|row| &row.fields);
    if let Some(last) = table.rows.last().filter(|row| row.is_empty())
        && !mark.trim().is_empty()
        && fields.any(|field| csv::name_in(field) == mark)
    {
        let warning = Diagnostic::warning("this empty row adds a row of unknown cells");
        let hint = format!("write `{mark}` in its cells, or else remove it");
        table.warnings.push(warning.at(table.span(last)).hint(hint));
    }
}
