//! CSV as a grid of names.

use std::sync::Arc;

use csv::{ReaderBuilder, StringRecord};

use super::lines::LAYER_BREAK;
use crate::error::{Document, Error, Result, Span, is_unprintable};
use crate::grid::{Raster, Size};
use crate::input::memory::{self, Costs, Mark};
use crate::model::{Color, Legend, Medium, Sample, Symbol};

pub struct NameGrid {
    /// The distinct names.
    pub names: Vec<String>,
    /// Which of them each cell holds.
    pub cells: Raster<u16>,
}

/// The rows of one layer.
type Layer = Vec<Vec<String>>;

pub fn read_sample(document: &Arc<Document>) -> Result<Sample> {
    let grid = read(document)?;
    check_no_empty_cell(document, &grid)?;

    let mut symbols = Vec::new();
    for (index, name) in grid.names.iter().enumerate() {
        let own_color = Color::parse(name);
        let mut symbol = Symbol::named(name);
        symbol.color = own_color.unwrap_or_else(|| Color::distinct(index));
        symbol.own_color = own_color.is_some();
        symbols.push(symbol);
    }
    Ok(Sample::new(symbols, grid.cells, Medium::Colors))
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
    Err(Error::new(message).hint("every cell of a sample needs a tile id or a name"))
}

/// A row that is only a form feed starts the next layer.
pub fn read(document: &Arc<Document>) -> Result<NameGrid> {
    let layers = read_layers(document)?;

    let first_layer = &layers[0];
    let size = Size {
        width: first_layer.first().map_or(0, Vec::len),
        height: first_layer.len(),
        depth: layers.len(),
    };
    if size.count() == 0 || layers.iter().any(|layer| layer.len() != size.height) {
        let message = format!("{} has no rows, or layers of unequal height", document.name);
        return Err(Error::new(message));
    }

    let names = layers.into_iter().flatten().flatten();
    let Legend { keys, cells } =
        Legend::number(size, names).map_err(|error| error.about(&document.name))?;
    Ok(NameGrid { names: keys, cells })
}

/// At least one layer, with all rows equally long.
fn read_layers(document: &Arc<Document>) -> Result<Vec<Layer>> {
    let dialect = Dialect::of(&document.text);
    check_memory(document, dialect.delimiter)?;
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(dialect.delimiter)
        .from_reader(&document.text.as_bytes()[dialect.start..]);

    let mut layers = Vec::new();
    let mut layer = Layer::new();
    let mut first_width = None;
    for record in reader.records() {
        let record = record.map_err(|error| Error::new(format!("{}: {error}", document.name)))?;
        if record.as_slice() == LAYER_BREAK {
            layers.push(layer);
            layer = Layer::new();
            continue;
        }

        let row = dialect.names(&record);
        if row.iter().any(|name| name.contains(is_unprintable)) {
            let error = Error::new("a name in this row holds a control character");
            return Err(error.at(dialect.span(document, &record)));
        }
        let width = *first_width.get_or_insert(row.len());
        let is_blank_line = row == [""];
        if row.len() == width {
            layer.push(row);
        } else if !is_blank_line {
            let length = row.len();
            let message = format!("this row has {length} cells, but the first has {width}");
            return Err(Error::new(message).at(dialect.span(document, &record)));
        }
    }
    layers.push(layer);
    Ok(layers)
}

/// How a CSV file is written.
struct Dialect {
    delimiter: u8,
    /// The offset of the first row.
    start: usize,
    has_trailing_commas: bool,
}

impl Dialect {
    fn of(text: &str) -> Self {
        // Spreadsheets save with semicolons where the comma is the decimal mark, and may say so in
        // a first line.
        if let Some(declaration) = text.strip_prefix("sep=")
            && let Some(delimiter) = declaration.bytes().next()
            && let Some((_, rows)) = declaration.split_once('\n')
        {
            return Self {
                delimiter,
                start: text.len() - rows.len(),
                has_trailing_commas: has_trailing_commas(rows),
            };
        }
        Self {
            delimiter: commonest_delimiter(text),
            start: 0,
            has_trailing_commas: has_trailing_commas(text),
        }
    }

    fn names(&self, record: &StringRecord) -> Vec<String> {
        let mut names: Vec<String> = record
            .iter()
            .map(|field| without_formula_guard(field.trim()).to_owned())
            .collect();
        if self.has_trailing_commas {
            names.pop_if(|last| last.is_empty());
        }
        names
    }

    /// From the start of `record` to the end of the file.
    fn span(&self, document: &Arc<Document>, record: &StringRecord) -> Span {
        let offset = record.position().map_or(0, csv::Position::byte) as usize;
        Span::new(document, self.start + offset..document.text.len())
    }
}

/// The delimiter that the first line has most of, outside quotes.
fn commonest_delimiter(text: &str) -> u8 {
    let first_line = text.lines().next().unwrap_or_default();
    let unquoted: String = first_line.split('"').step_by(2).collect();
    // Of those that are equally common, the last wins.
    [b'\t', b';', b',']
        .into_iter()
        .max_by_key(|&delimiter| unquoted.matches(char::from(delimiter)).count())
        .unwrap_or(b',')
}

/// Tiled ends each row but the last with a comma.
fn has_trailing_commas(text: &str) -> bool {
    let mut rows = text.trim_end().lines();
    let Some(last) = rows.next_back() else {
        // Nothing but blanks, which are then no cell.
        return true;
    };
    let Some(first) = rows.clone().next() else {
        return false;
    };
    comma_count(first) == comma_count(last) + 1 && rows.all(|row| row.ends_with(','))
}

fn comma_count(line: &str) -> usize {
    line.matches(',').count()
}

/// Removes the apostrophe that stops a spreadsheet from reading a name as a formula.
fn without_formula_guard(field: &str) -> &str {
    let bare = field.trim_start_matches('\'');
    if bare.starts_with(['=', '+', '-', '@']) {
        field.strip_prefix('\'').unwrap_or(field)
    } else {
        field
    }
}

/// Refuses a file with more cells than there is memory to parse.
fn check_memory(document: &Document, delimiter: u8) -> Result<()> {
    let costs = Costs {
        per_byte: 6,
        per_mark: &[Mark::new(delimiter, 160), Mark::new(b'\n', 240)],
    };
    memory::check(&document.name, costs.estimate(&document.text))
}

/// Whether text with no name to tell by is CSV: rows of equally many words or numbers, not all of
/// one character.
pub fn looks_like_csv(text: &str) -> bool {
    let commas = text.lines().next().map_or(0, comma_count);
    let text = text.trim_end();
    let fields = || text.split([',', '\n']);
    commas > 0
        && text.lines().all(|line| comma_count(line) == commas)
        && fields().all(is_word)
        && fields().any(is_long_word)
}

fn is_word(field: &str) -> bool {
    let is_word_character = |c: char| c.is_alphanumeric() || " #-_".contains(c);
    !field.trim().is_empty() && field.chars().all(is_word_character)
}

fn is_long_word(field: &str) -> bool {
    field.len() > 1 && field.contains(|c: char| c.is_ascii_alphanumeric())
}
