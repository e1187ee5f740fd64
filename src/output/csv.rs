//! Writes maps as CSV.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::text::{LAYER_BREAK, follows_layer_break};
use crate::error::is_unprintable;
use crate::model::Cell;
use crate::run::Map;

/// Writes a map as CSV, with the name of one symbol in each field. The layers of a 3D map are
/// separated by a line that holds a form feed, as in text output.
pub fn write(
    map: &Map,
    unknown: &str,
    hole: &str,
    starts_file: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let symbols = &map.model.symbols;
    let names: Vec<String> = symbols.iter().map(|symbol| field(symbol.name())).collect();
    let unknown = field(unknown);
    let hole = field(hole);
    let field_of = |cell: &Cell| match *cell {
        Cell::Decided(symbol) => names[symbol as usize].as_str(),
        Cell::Undecided => &unknown,
        Cell::Hole => &hole,
    };

    let marks = [unknown.as_str(), hole.as_str()];
    let could_be_text =
        starts_file && could_be_text(map, marks, map.cells.values.iter().map(field_of));

    for (index, row) in map.cells.rows().enumerate() {
        if follows_layer_break(index, map.size()) {
            out.write_all(LAYER_BREAK.as_bytes())?;
        }
        let fields: Vec<&str> = row.iter().map(field_of).collect();
        let line = fields.join(",");
        // Quote the first field in two cases. An empty line would be skipped by CSV readers. And a
        // file that could be mistaken for a text map with comma glyphs needs quotes to mark it as
        // CSV.
        let quotes_first = line.is_empty() || (index == 0 && could_be_text);
        if quotes_first {
            let (first, rest) = line.split_at(fields[0].len());
            writeln!(out, "\"{first}\"{rest}")?;
        } else {
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}

/// Returns whether the CSV for `map` could be mistaken for a text map of the same model. That
/// happens when the comma is one of the model's glyphs, and every field is also a glyph or one of
/// the `marks` for undecided cells and holes.
fn could_be_text<'a>(
    map: &Map,
    marks: [&str; 2],
    mut fields: impl Iterator<Item = &'a str>,
) -> bool {
    if map.size().width == 1 || !map.model.has_own_glyph(",") {
        return false;
    }
    let glyphs: FxHashSet<&str> = map.model.glyphs().chain(marks).collect();
    fields.all(|field| glyphs.contains(field) && !field.starts_with('"'))
}

/// Formats a symbol's name as a CSV field, with quotes if needed. A name that a spreadsheet would
/// run as a formula, such as `=A1`, gets an apostrophe in front.
fn field(name: &str) -> String {
    let guard = if looks_like_formula(name) { "'" } else { "" };
    if needs_quotes(name) {
        let escaped = name.replace('"', "\"\"");
        format!("\"{guard}{escaped}\"")
    } else {
        format!("{guard}{name}")
    }
}

/// Returns whether a name must be quoted in CSV. Delimiters, quotes and unprintable characters need
/// that. So do a leading `sep=` and a leading U+FEFF, which at the start of a file would be read as
/// declaring the delimiter or the encoding.
fn needs_quotes(name: &str) -> bool {
    name.contains([',', ';', '"'])
        || name.contains(is_unprintable)
        || name.starts_with("sep=")
        || name.starts_with('\u{feff}')
}

fn looks_like_formula(name: &str) -> bool {
    let is_harmless = name.len() == 1 || name.parse::<i64>().is_ok();
    let unguarded = name.trim_start_matches('\'');
    !is_harmless && unguarded.starts_with(['=', '+', '-', '@'])
}
