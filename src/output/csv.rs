//! Maps as CSV.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::text::{LAYER_BREAK, follows_layer_break};
use crate::error::is_unprintable;
use crate::model::Cell;
use crate::run::Map;

/// One name a cell. Layers are separated as in text.
pub fn write(
    map: &Map,
    unknown: &str,
    hole: &str,
    starts_file: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let symbols = &map.model.symbols;
    let names: Vec<String> = symbols.iter().map(|symbol| field(&symbol.name)).collect();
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
        // Readers skip an empty line, and quotes tell a table from a drawing with commas.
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

/// Whether the `fields` of `map`, with commas between them, are also a map of its model in text.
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

/// A name as a CSV field. One that a spreadsheet would run as a formula gets an apostrophe first.
fn field(name: &str) -> String {
    let guard = if looks_like_formula(name) { "'" } else { "" };
    if needs_quotes(name) {
        let escaped = name.replace('"', "\"\"");
        format!("\"{guard}{escaped}\"")
    } else {
        format!("{guard}{name}")
    }
}

/// At the start of a file, `sep=` would name the delimiter, and U+FEFF the encoding.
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
