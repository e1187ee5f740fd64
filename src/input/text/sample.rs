//! Decides whether a sample in plain text is character art or CSV, and reads it that way.
//!
//! Any CSV file is also a grid of characters. When both readings make sense, the likelier one is
//! used and the user gets a warning.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::csv::{DELIMITERS, NameGrid};
use super::lines::{are_equally_long, is_row};
use super::words::has_word;
use super::{characters, csv_sample, staggered};
use crate::error::{Diagnostic, Document, Result};
use crate::input::files::File;
use crate::input::formats::FileFormat;
use crate::model::{Color, Sample};
use crate::settings::Settings;

/// The most rows that are examined when guessing whether a file is character art or CSV.
const MAX_SNIFFED_ROWS: usize = 4096;
/// The most digits that a number can have and still be taken for a tile id. A longer run of digits
/// may be part of a drawing.
const MAX_ID_DIGITS: usize = 3;

#[derive(Clone, Copy)]
enum Reading {
    Characters,
    LikelyCharacters,
    /// Character art whose rows were copied from source code, and still have their brackets or
    /// quotes.
    Code,
    /// Character art that seems to have two hexadecimal digits for each cell, as a PICO-8 map has.
    HexPairs,
    LikelyCsv,
    OneColumn,
    Csv,
}

pub fn read(file: &File, settings: &Settings) -> Result<Sample> {
    let document = file.text(settings)?;
    let reading = match file.format_by_name() {
        FileFormat::Csv => reading_if_named_csv(&document.text),
        _ => reading_by_content(&document, file.is_stdin()),
    };
    let is_table = matches!(
        reading,
        Reading::LikelyCsv | Reading::OneColumn | Reading::Csv
    );
    if let Some(stagger) = settings.grid.filter(|_| !is_table) {
        return staggered::read_sample(&document, stagger);
    }
    let mut sample = match reading {
        Reading::Characters | Reading::LikelyCharacters | Reading::Code | Reading::HexPairs => {
            let grid = characters::read(&document)?;
            let missed_grid = staggered::missed_grid(&file.name, &grid);
            let mut sample = characters::sample_of(&document, grid);
            sample.warnings.extend(missed_grid);
            sample
        }
        Reading::LikelyCsv | Reading::OneColumn | Reading::Csv => {
            csv_sample::read(&document, settings)?
        }
    };
    sample.warnings.extend(reading.warning(&file.name));
    Ok(sample)
}

impl Reading {
    fn warning(self, name: &str) -> Option<Diagnostic> {
        let (how, hint) = match self {
            Self::Characters | Self::Csv => return None,
            Self::LikelyCharacters => (
                "as character art, though it could be a table",
                "if it is a table, put commas between its cells and give it a name ending in .csv",
            ),
            Self::Code => (
                "as character art, with the brackets or quotes around its rows",
                "if it was copied from a program, keep only the cells",
            ),
            Self::HexPairs => (
                "with a cell for each digit, though it seems to have two hex digits to a cell",
                "if it has, put a comma after each pair and give it a name ending in .csv: \
                 sed 's/../&,/g; s/,$//' FILE > map.csv",
            ),
            Self::OneColumn => (
                "as CSV with one name in each row",
                "put commas between its cells or, if it is character art, name it .txt",
            ),
            Self::LikelyCsv => (
                "as CSV, though it could be character art",
                "if it is CSV, give it a name ending in .csv; if not, draw it without commas",
            ),
        };
        Some(Diagnostic::warning(format!("{name} is read {how}")).hint(hint))
    }
}

/// Decides how to read a file whose name says that it is CSV. It is read as CSV unless it has no
/// delimiters and its rows look like character art.
fn reading_if_named_csv(text: &str) -> Reading {
    let rows = first_rows(text);
    let has_delimiter = text.starts_with("sep=") || text.contains(DELIMITERS);
    if has_delimiter || rows.iter().all(|row| is_glyph(row)) {
        return Reading::Csv;
    }
    let is_drawing = |row: &&str| !is_glyph(row) && !is_name(row.trim_matches('"'));
    if rows.len() > 1 && rows.iter().any(is_drawing) {
        Reading::LikelyCharacters
    } else {
        Reading::OneColumn
    }
}

fn reading_by_content(document: &Arc<Document>, is_piped: bool) -> Reading {
    let text = &document.text;
    let rows = first_rows(text);
    let first_row = rows.first().copied().unwrap_or_default();
    if first_row.starts_with("sep=") {
        return Reading::Csv;
    }
    if are_literals(&rows) {
        return Reading::Code;
    }
    if first_row.contains(DELIMITERS)
        && let Ok(grid) = csv_sample::read_names(document, false)
        && grid.cells.size.width > 1
    {
        return reading_of_table(&grid, &rows, is_piped);
    }
    let is_like_table = |row: &&str| is_spaced_numbers(row) || is_list_of_words(row);
    if rows.len() > 1 && rows.iter().all(is_like_table) {
        return Reading::LikelyCharacters;
    }
    if are_hex_pairs(&rows) {
        return Reading::HexPairs;
    }
    Reading::Characters
}

/// Returns whether the rows look like two hexadecimal digits to a cell. In such a map the first and
/// the second digits differ in kind, whereas a drawing has the same digits in odd and even columns.
fn are_hex_pairs(rows: &[&str]) -> bool {
    const MIN_WIDTH: usize = 8;

    // A section of a PICO-8 cartridge starts with a line such as `__map__`.
    let rows = Vec::from_iter(rows.iter().filter(|row| !row.starts_with("__")));
    let mut counts = [[0usize; 16]; 2];
    for row in &rows {
        if row.len() < MIN_WIDTH || row.len() % 2 == 1 {
            return false;
        }
        for (column, c) in row.chars().enumerate() {
            let Some(digit) = c.to_digit(16) else {
                return false;
            };
            counts[column % 2][digit as usize] += 1;
        }
    }
    let [first, second] = counts;
    let moved: usize = first
        .iter()
        .zip(second)
        .map(|(a, b)| a.saturating_sub(b))
        .sum();
    let background = (0..16)
        .map(|digit| first[digit].min(second[digit]))
        .max()
        .unwrap_or(0);
    let detail = first.iter().sum::<usize>() - background;
    // A maze of ones and zeros has its walls in every second column, and is a drawing all the same.
    let digit_count = (0..16)
        .filter(|&digit| first[digit] + second[digit] > 0)
        .count();
    rows.len() > 2 && digit_count > 2 && moved >= MIN_WIDTH && 5 * moved >= 3 * detail
}

/// Decides between CSV and character art for a text that parses as a valid CSV table. `rows` are
/// the lines of the text, and `grid` is the table that they parse to.
fn reading_of_table(grid: &NameGrid, rows: &[&str], is_piped: bool) -> Reading {
    let names = || grid.names.iter().map(String::as_str);
    let is_rectangle = are_equally_long(rows);
    let has_tabs = rows.iter().all(|row| row.contains('\t'));
    // An empty field usually means a drawing that happens to contain commas. It counts as a cell of
    // a table only if the lines differ in length, which the lines of a drawing rarely do.
    let is_cell = |name| is_name(name) || is_glyph(name) || (name.is_empty() && !is_rectangle);

    if names().all(is_cell) {
        let has_telling_name = names().any(is_telling_name);
        if has_tabs && names().any(is_name) {
            return Reading::Csv;
        }
        // A drawing may have one comma in each row by chance, but rarely two or more.
        let is_wide = grid.cells.size.width > 2;
        if has_telling_name && (is_piped || (is_wide && !is_rectangle)) {
            return Reading::Csv;
        }
        let is_unlike_drawing = is_wide || !is_rectangle;
        if (has_telling_name && is_unlike_drawing) || names().all(is_never_drawn) {
            return Reading::LikelyCsv;
        }
    }

    let is_long_name = |name| is_name(name) && !is_glyph(name);
    let is_framed = |row: &&str| row.starts_with(',') || row.ends_with(',');
    let has_only_words = names().all(is_plain_word) && !rows.iter().any(is_framed);
    if is_piped && has_only_words && names().any(is_long_name) {
        Reading::LikelyCsv
    } else if names().all(|name| is_name(name) || is_glyph(name)) {
        Reading::LikelyCharacters
    } else {
        Reading::Characters
    }
}

fn first_rows(text: &str) -> Vec<&str> {
    let rows = text.lines().filter(|line| is_row(line));
    rows.take(MAX_SNIFFED_ROWS).collect()
}

fn is_glyph(text: &str) -> bool {
    text.graphemes(true).count() == 1
}

fn is_number(text: &str) -> bool {
    text.parse::<i64>().is_ok()
}

fn is_plain_word(text: &str) -> bool {
    !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || " #-_".contains(c))
}

/// Returns whether `text` is a plausible name for a tile: a word, a number or a colour.
fn is_name(text: &str) -> bool {
    let is_allowed = |c: char| c.is_alphanumeric() || " -_./:()'".contains(c);
    let is_word = text.starts_with(char::is_alphanumeric) && text.chars().all(is_allowed);
    is_word || is_number(text) || Color::parse(text).is_some()
}

/// Returns whether `text` is a name that would rarely appear in character art by chance, such as
/// `wall`, `corner 1`, `12` or `#ff0000`.
fn is_telling_name(text: &str) -> bool {
    let is_id = is_number(text) && !is_glyph(text);
    has_word(text) || has_orientation(text) || is_id || Color::parse(text).is_some()
}

/// Returns whether `text` is a short tile id, a name with an orientation (`corner 1`) or a colour.
/// A file with only such names between its commas is very unlikely to be character art.
fn is_never_drawn(text: &str) -> bool {
    let is_short_id = is_number(text) && text.len() <= MAX_ID_DIGITS;
    is_short_id || has_orientation(text) || Color::parse(text).is_some()
}

fn has_orientation(name: &str) -> bool {
    let split = name.rsplit_once(' ');
    split.is_some_and(|(_, number)| is_number(number))
}

/// Returns whether the rows look like an array copied from source code: each row is a list or a
/// quoted string followed by a comma. The comma is optional on the last row.
fn are_literals(rows: &[&str]) -> bool {
    let is_list = |row: &str, open: char, close: char| {
        row.starts_with(open) && row.ends_with(close) && row.contains(',')
    };
    let is_string = |row: &str, quote: char| {
        row.starts_with(quote) && row.ends_with(quote) && row.matches(quote).count() == 2
    };
    let is_literal = |row: &str| {
        is_list(row, '[', ']')
            || is_list(row, '{', '}')
            || is_string(row, '"')
            || is_string(row, '\'')
    };
    let Some((last, others @ [_, ..])) = rows.split_last() else {
        return false;
    };
    is_literal(last.trim().trim_end_matches(','))
        && others
            .iter()
            .all(|row| row.trim().strip_suffix(',').is_some_and(is_literal))
}

fn is_list_of_words(row: &str) -> bool {
    row.contains(DELIMITERS)
        && row
            .split(DELIMITERS)
            .all(|name| is_name(name.trim()) && has_word(name))
}

fn is_spaced_numbers(row: &str) -> bool {
    row.trim().contains(' ') && row.split_whitespace().all(is_number)
}
