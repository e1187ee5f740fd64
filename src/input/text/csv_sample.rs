//! Reads a CSV file as a sample. Every cell of a sample needs a name, so empty rows, and empty
//! columns at the sides, are dropped.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::csv::{self, NameGrid, Table};
use super::headings;
use crate::error::{Diagnostic, Document, Error, Result};
use crate::model::{Color, Sample, SampleKind, SymbolColor, SymbolDraft};
use crate::settings::Settings;

pub fn read(document: &Arc<Document>, settings: &Settings) -> Result<Sample> {
    // An empty line may be a mistake, or may separate two rooms. So it starts a new layer only if
    // the user asked for a size with a depth.
    let wants_layers = settings.size.is_some_and(|size| size.depth.is_some());
    let grid = read_names(document, wants_layers)?;
    check_no_empty_cell(document, &grid)?;

    let mut symbols = Vec::new();
    for name in &grid.names {
        let mut symbol = SymbolDraft::named(name);
        if let Some(color) = Color::parse(name) {
            symbol.color = SymbolColor::Given(color);
        }
        symbols.push(symbol);
    }

    let headings = headings::warnings(document, &grid);
    let spellings = Vec::from_iter(spelling_warning(document, &grid));
    let mut sample = Sample::new(SampleKind::Table, symbols, grid.cells);
    sample.warnings = [grid.warnings, headings, spellings].concat();
    Ok(sample)
}

pub fn read_names(document: &Arc<Document>, wants_layers: bool) -> Result<NameGrid> {
    let mut table = Table::read(document)?;
    for row in &mut table.rows {
        for field in &mut row.fields {
            *field = csv::name_in(field).to_owned();
        }
    }
    table.drop_empty_rows();
    drop_empty_margins(&mut table);
    if wants_layers {
        table.split_layers_at_empty_lines();
    }
    table.into_grid()
}

/// Removes the empty columns at the left and right of the table. Spreadsheets save such columns,
/// and some programs end each row with a comma.
fn drop_empty_margins(table: &mut Table) {
    let mut start = usize::MAX;
    let mut end = 0;
    for row in &table.rows {
        let is_named = |field: &String| !field.is_empty();
        start = start.min(row.fields.iter().position(is_named).unwrap_or(0));
        end = end.max(row.fields.iter().rposition(is_named).unwrap_or(0) + 1);
    }
    for row in &mut table.rows {
        row.fields.truncate(end);
        row.fields.drain(..start);
    }
}

fn check_no_empty_cell(document: &Document, grid: &NameGrid) -> Result<()> {
    let is_empty = |&cell: &u16| grid.names[usize::from(cell)].is_empty();
    let Some(index) = grid.cells.values.iter().position(is_empty) else {
        return Ok(());
    };
    let [x, y, _] = grid.cells.size.point(index);
    let row = y + 1;
    let column = x + 1;
    let message = format!("{}: row {row}, column {column} is empty", document.name);
    let hint = "every cell of a sample needs a tile id or a name; remove any title or headings";
    Err(Error::new(message).hint(hint))
}

/// Returns a warning about the first two names that may be different spellings of the same symbol,
/// such as `1` and `1.0`, or `Wall` and `wall`.
fn spelling_warning(document: &Document, grid: &NameGrid) -> Option<Diagnostic> {
    let mut spellings = FxHashMap::default();
    for name in &grid.names {
        let earlier = spellings.insert(plain_spelling(name), name);
        if let Some(earlier) = earlier {
            let file = &document.name;
            let message = format!("{file}: `{earlier}` and `{name}` are read as different symbols");
            return Some(
                Diagnostic::warning(message).hint("if they mean the same, spell them alike"),
            );
        }
    }
    None
}

/// Normalises a name so that different spellings compare equal: `1.0` becomes `1`, and `Wall`
/// becomes `wall`. A single letter keeps its case, because `a` and `A` are different glyphs.
fn plain_spelling(name: &str) -> String {
    match name.parse::<f64>() {
        Ok(number) => number.to_string(),
        Err(_) if name.chars().count() > 1 => name.to_lowercase(),
        Err(_) => name.to_owned(),
    }
}
