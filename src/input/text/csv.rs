//! CSV as a grid of names.

use std::sync::Arc;

use crate::error::{Document, Error, Result, Span, is_unprintable};
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::{Color, Legend, Medium, Sample, Symbol};

/// The distinct names, and which of them each cell holds. A row that is only a form feed starts the next layer.
pub fn read(document: &Arc<Document>) -> Result<(Vec<String>, Raster<u16>)> {
    check_memory(document)?;
    // Spreadsheets save with semicolons where the comma is the decimal mark, and may say so in a first line.
    let declared = document
        .text
        .strip_prefix("sep=")
        .and_then(|rest| Some((*rest.as_bytes().first()?, rest.split_once('\n')?.1)));
    let unquoted: String = document
        .text
        .lines()
        .next()
        .unwrap_or_default()
        .split('"')
        .step_by(2)
        .collect();
    let commonest = [b'\t', b';', b',']
        .into_iter()
        .max_by_key(|&mark| unquoted.matches(char::from(mark)).count())
        .unwrap_or(b',');
    let (delimiter, text) = declared.unwrap_or((commonest, &document.text));
    // Tiled ends each row but the last with a comma.
    let commas = |line: Option<&str>| line.map(|line| line.matches(',').count());
    let mut rows = text.trim_end().lines();
    let is_tiled = commas(rows.next_back()).map(|last| last + 1) == commas(rows.clone().next())
        && rows.all(|row| row.ends_with(','));
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());

    let (mut layers, mut width) = (vec![Vec::new()], None);
    for record in reader.records() {
        let record = record.map_err(|error| Error::new(format!("{}: {error}", document.name)))?;
        let at = document.text.len() - text.len()
            + record
                .position()
                .map_or(0, |position| position.byte() as usize);
        let fail = |message: String| {
            Err(Error::new(message).at(Span::new(document, at..document.text.len())))
        };
        if record.as_slice() == "\x0c" {
            layers.push(Vec::new());
            continue;
        }
        let mut row: Vec<String> = record
            .iter()
            .map(|field| unguarded(field.trim()).to_owned())
            .collect();
        if row.iter().any(|name| name.contains(is_unprintable)) {
            return fail("a name in this row holds a control character".into());
        }
        row.pop_if(|last| is_tiled && last.is_empty());
        let expected = *width.get_or_insert(row.len());
        let fits = row.len() == expected;
        if !fits && row != [""] {
            return fail(format!(
                "this row has {} cells, but the first has {expected}",
                row.len()
            ));
        }
        if let Some(layer) = layers.last_mut().filter(|_| fits) {
            layer.push(row);
        }
    }
    let size = Size {
        width: width.unwrap_or(0),
        height: layers[0].len(),
        depth: layers.len(),
    };
    if size.count() == 0 || layers.iter().any(|layer| layer.len() != size.height) {
        return Err(Error::new(format!(
            "{} has no rows, or layers of unequal height",
            document.name
        )));
    }
    let names = layers.into_iter().flatten().flatten();
    Legend::number(size, names).map_err(|error| error.about(&document.name))
}

/// Refuses CSV or JSON with more cells than there is memory to parse.
pub fn check_memory(document: &Document) -> Result<()> {
    const BYTES_A_CELL: usize = 128;
    let cells = document
        .text
        .bytes()
        .filter(|byte| b",;\t\n".contains(byte))
        .count();
    if limits::can_allocate(cells.saturating_mul(BYTES_A_CELL)) {
        return Ok(());
    }
    Err(Error::new(format!(
        "{} has about {cells} cells, which is more than memory can hold",
        document.name
    ))
    .hint("use a smaller map"))
}

/// Whether text with no name to tell by is CSV: rows of equally many words or numbers, not all of one character.
pub fn is_evident(text: &str) -> bool {
    let is_word = |field: &str| {
        !field.trim().is_empty()
            && field
                .chars()
                .all(|c| c.is_alphanumeric() || " #-_".contains(c))
    };
    let (columns, fields) = (
        text.lines()
            .next()
            .map_or(0, |line| line.split(',').count()),
        || text.trim_end().split([',', '\n']),
    );
    columns > 1
        && text
            .trim_end()
            .lines()
            .all(|line| line.split(',').count() == columns)
        && fields().all(is_word)
        && fields()
            .any(|field| field.len() > 1 && field.contains(|c: char| c.is_ascii_alphanumeric()))
}

/// Removes the apostrophe that stops a spreadsheet from reading a name as a formula.
fn unguarded(field: &str) -> &str {
    field
        .strip_prefix('\'')
        .filter(|rest| {
            rest.trim_start_matches('\'')
                .starts_with(['=', '+', '-', '@'])
        })
        .unwrap_or(field)
}

pub fn read_sample(document: &Arc<Document>) -> Result<Sample> {
    let (names, cells) = read(document)?;
    if let Some(blank) = names.iter().position(String::is_empty) {
        let point = cells.size.point(
            cells
                .values
                .iter()
                .position(|&cell| cell as usize == blank)
                .unwrap_or(0),
        );
        let message = format!(
            "{}: row {}, column {} is empty",
            document.name,
            point[1] + 1,
            point[0] + 1
        );
        return Err(Error::new(message).hint("every cell of a sample needs a tile id or a name"));
    }
    let symbol = |(index, name): (usize, &String)| match Color::parse(name) {
        Some(color) => Symbol {
            color,
            own_color: true,
            ..Symbol::named(name)
        },
        None => Symbol {
            color: Color::distinct(index),
            ..Symbol::named(name)
        },
    };
    Ok(Sample::new(
        names.iter().enumerate().map(symbol).collect(),
        cells,
        Medium::Colors,
    ))
}
