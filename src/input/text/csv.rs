//! Reads a CSV file as a grid with a name in each cell.

use std::sync::Arc;

use csv::ReaderBuilder;

use super::lines::LAYER_BREAK;
use crate::error::{Diagnostic, Document, Error, Result, Span, is_unprintable};
use crate::grid::{Raster, Size};
use crate::input::memory::{self, Costs, Mark};
use crate::model::Legend;

/// The characters that can separate CSV fields. The reader picks the one that is most common in the
/// file's first row. On a tie, the one that comes later in this list wins.
pub const DELIMITERS: [char; 3] = ['\t', ';', ','];

const LAYER_HINT: &str = "put a line that holds only a form feed between layers, \
                          and no empty line within one";

pub struct NameGrid {
    /// The distinct names that occur in the grid.
    pub names: Vec<String>,
    /// The name in each cell, as an index into `names`.
    pub cells: Raster<u16>,
    pub warnings: Vec<Diagnostic>,
}

/// The rows of a CSV file, before they are checked to be of equal length.
pub struct Table {
    document: Arc<Document>,
    pub rows: Vec<Row>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Row {
    /// The text of each field, with its quotes removed but any blanks around it kept.
    pub fields: Vec<String>,
    /// The byte offset at which the row starts in the file's text.
    offset: usize,
    layer: usize,
    follows_empty_line: bool,
}

impl Row {
    pub fn is_empty(&self) -> bool {
        self.fields.iter().all(|field| name_in(field).is_empty())
    }

    pub fn ends_in_empty_field(&self) -> bool {
        let last = self.fields.last();
        last.is_some_and(|field| name_in(field).is_empty())
    }
}

impl Table {
    /// Parses a CSV file into rows. A line that holds only a form feed starts the next layer.
    pub fn read(document: &Arc<Document>) -> Result<Self> {
        let mut table = Self {
            document: Arc::clone(document),
            rows: read_rows(document)?,
            warnings: Vec::new(),
        };
        table.drop_lines_of_blanks();
        table.drop_tiled_commas();
        Ok(table)
    }

    /// Removes the lines that hold only blanks, treating them as empty lines. A table with a single
    /// column keeps them, because there they are empty cells.
    fn drop_lines_of_blanks(&mut self) {
        if self.rows.iter().all(|row| row.fields.len() == 1) {
            return;
        }
        let mut follows_blanks = false;
        self.rows.retain_mut(|row| {
            let is_blanks = row.fields.len() == 1 && row.is_empty();
            row.follows_empty_line |= follows_blanks;
            follows_blanks = is_blanks;
            !is_blanks
        });
    }

    /// Removes the trailing commas from CSV written by the Tiled editor, which ends every row
    /// except the last with a comma.
    fn drop_tiled_commas(&mut self) {
        let Some((last, others)) = self.rows.split_last_mut() else {
            return;
        };
        let has_comma =
            |row: &Row| row.fields.len() == last.fields.len() + 1 && row.ends_in_empty_field();
        if others.iter().all(has_comma) {
            for row in others {
                row.fields.pop();
            }
        }
    }

    /// Removes the rows that hold only delimiters, such as `,,,`. Adds a warning if such a row lies
    /// between rows that have content.
    pub fn drop_empty_rows(&mut self) {
        let first_filled = self.rows.iter().position(|row| !row.is_empty());
        let last_filled = self.rows.iter().rposition(|row| !row.is_empty());
        let inner_rows = &self.rows[first_filled.unwrap_or(0)..last_filled.unwrap_or(0)];
        if let Some(row) = inner_rows.iter().find(|row| row.is_empty()) {
            let warning = Diagnostic::warning(
                "this row has only empty fields, so it is skipped, and starts no layer of a 3D map",
            );
            self.warnings
                .push(warning.at(self.span(row)).hint(LAYER_HINT));
        }
        self.rows.retain(|row| !row.is_empty());
    }

    /// Treats empty lines as the breaks between the layers of a 3D map. This happens only if the
    /// file has no form feeds and the empty lines split the rows into blocks of equal height.
    pub fn split_layers_at_empty_lines(&mut self) {
        let blocks = || self.rows.chunk_by(|_, next| !next.follows_empty_line);
        let height = blocks().next().map_or(0, <[Row]>::len);
        let has_equal_blocks = blocks().all(|block| block.len() == height);
        let is_flat = self.rows.iter().all(|row| row.layer == 0);
        // If each block is a single row, the file just has doubled line ends, and not layers.
        if !is_flat || !has_equal_blocks || height < 2 || height == self.rows.len() {
            return;
        }

        let message = "the empty line above this row is taken to start a layer, so the map is 3D";
        let warning = Diagnostic::warning(message).at(self.span(&self.rows[height]));
        self.warnings.push(warning.hint(LAYER_HINT));
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.layer = index / height;
        }
    }

    /// Converts the rows to a grid of names. Fails unless all rows are equally long and all layers
    /// are equally high.
    pub fn into_grid(mut self) -> Result<NameGrid> {
        let size = self.size()?;
        self.warn_of_skipped_line();
        let names = self.rows.into_iter().flat_map(|row| row.fields);
        let Legend { keys, cells } =
            Legend::number(size, names).map_err(|error| error.about(&self.document.name))?;
        Ok(NameGrid {
            names: keys,
            cells,
            warnings: self.warnings,
        })
    }

    fn size(&self) -> Result<Size> {
        let name = &self.document.name;
        let (Some(first), Some(last)) = (self.rows.first(), self.rows.last()) else {
            return Err(Error::new(format!("{name} has no rows")));
        };
        let width = first.fields.len();
        if let Some(row) = self.rows.iter().find(|row| row.fields.len() != width) {
            let length = row.fields.len();
            let message = format!("this row has {length} cells, but the first has {width}");
            let hint = "make all rows equally long, and remove any title or comment";
            return Err(Error::new(message).at(self.span(row)).hint(hint));
        }

        let depth = last.layer + 1;
        let height = self.rows.len() / depth;
        let layers = || self.rows.chunk_by(|row, next| row.layer == next.layer);
        if layers().count() != depth || layers().any(|layer| layer.len() != height) {
            return Err(Error::new(format!("{name} has layers of unequal height")));
        }
        Ok(Size {
            width,
            height,
            depth,
        })
    }

    fn warn_of_skipped_line(&mut self) {
        let mut pairs = self.rows.array_windows();
        let separated =
            pairs.find(|[row, next]| next.follows_empty_line && row.layer == next.layer);
        if let Some([_, row]) = separated {
            let message = "the empty line above this row is skipped, and starts no layer";
            let warning = Diagnostic::warning(message).at(self.span(row));
            self.warnings.push(warning.hint(LAYER_HINT));
        }
    }

    /// Returns the span that messages about `row` point at. It runs from the start of the row to
    /// the end of the file.
    pub fn span(&self, row: &Row) -> Span {
        Span::new(&self.document, row.offset..self.document.text.len())
    }
}

fn read_rows(document: &Arc<Document>) -> Result<Vec<Row>> {
    let text = &document.text;
    let dialect = Dialect::of(text);
    check_memory(document, dialect.delimiter)?;
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(dialect.delimiter)
        .from_reader(&text.as_bytes()[dialect.start..]);

    let mut rows = Vec::new();
    let mut layer = 0;
    for record in reader.records() {
        let record = record.map_err(|error| Error::new(format!("{}: {error}", document.name)))?;
        if record.as_slice() == LAYER_BREAK {
            layer += 1;
            continue;
        }

        // The `csv` crate reports a record as starting at the empty lines before it, so skip them.
        let position = dialect.start + record.position().map_or(0, csv::Position::byte) as usize;
        let following_bytes = text.as_bytes()[position..].iter();
        let empty_line_count = following_bytes.take_while(|&&byte| byte == b'\n').count();
        let offset = position + empty_line_count;
        if record
            .iter()
            .any(|field| name_in(field).contains(is_unprintable))
        {
            let error = Error::new("a name in this row holds a control character");
            return Err(error.at(Span::new(document, offset..text.len())));
        }
        rows.push(Row {
            fields: record.iter().map(str::to_owned).collect(),
            offset,
            layer,
            follows_empty_line: empty_line_count > 0,
        });
    }
    Ok(rows)
}

/// The way that a CSV file is written: its delimiter, and where its rows begin.
struct Dialect {
    delimiter: u8,
    /// The byte offset of the first row, which is after the `sep=` line if the file has one.
    start: usize,
}

impl Dialect {
    fn of(text: &str) -> Self {
        // In countries that use a decimal comma, spreadsheets separate fields with semicolons. They
        // may declare the delimiter in a first line such as `sep=;`.
        if let Some(declaration) = text.strip_prefix("sep=")
            && let Some((delimiter, rows)) = declaration.split_once('\n')
            && let Some(delimiter) = delimiter.bytes().next()
        {
            return Self {
                delimiter,
                start: text.len() - rows.len(),
            };
        }
        Self {
            delimiter: commonest_delimiter(text),
            start: 0,
        }
    }
}

/// Returns the delimiter that occurs most often in the first row, ignoring quoted text.
fn commonest_delimiter(text: &str) -> u8 {
    let rows = text.trim_start_matches([' ', '\n']);
    let first_row = rows.lines().next().unwrap_or_default();
    let unquoted: String = first_row.split('"').step_by(2).collect();
    let commonest = DELIMITERS
        .into_iter()
        .max_by_key(|&delimiter| unquoted.matches(delimiter).count());
    commonest.map_or(b',', |delimiter| delimiter as u8)
}

/// Returns the name in a CSV field, without the blanks around it. A field that holds only a
/// non-ASCII blank, such as a no-break space, keeps that blank as its name, because the same
/// character is a glyph in character art.
pub fn name_in(field: &str) -> &str {
    match field.trim() {
        "" => field.trim_ascii(),
        name => without_formula_guard(name),
    }
}

/// Removes the apostrophe that stops a spreadsheet from reading a name as a formula.
pub fn without_formula_guard(field: &str) -> &str {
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
        per_mark: &[Mark::new(delimiter, 160), Mark::new(b'\n', 320)],
    };
    memory::check(&document.name, costs.estimate(&document.text))
}
