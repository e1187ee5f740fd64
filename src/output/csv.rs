//! Maps as CSV.

use std::io::{self, Write};

use super::text::{LAYER_BREAK, follows_layer_break};
use crate::model::Cell;
use crate::run::Map;

/// One name a cell. Layers are separated as in text.
pub fn write(map: &Map, unknown: &str, hole: &str, out: &mut dyn Write) -> io::Result<()> {
    let symbols = &map.model.symbols;
    let names: Vec<String> = symbols.iter().map(|symbol| field(&symbol.name)).collect();
    let unknown = field(unknown);
    let hole = field(hole);
    let field_of = |cell: &Cell| match *cell {
        Cell::Decided(symbol) => names[symbol as usize].as_str(),
        Cell::Undecided => &unknown,
        Cell::Hole => &hole,
    };

    for (index, row) in map.cells.rows().enumerate() {
        if follows_layer_break(index, map.size()) {
            out.write_all(LAYER_BREAK.as_bytes())?;
        }
        let fields: Vec<&str> = row.iter().map(field_of).collect();
        writeln!(out, "{}", fields.join(","))?;
    }
    Ok(())
}

/// A name as a CSV field. One that a spreadsheet would run as a formula gets an apostrophe first.
fn field(name: &str) -> String {
    let guard = if looks_like_formula(name) { "'" } else { "" };
    if name.contains([',', ';', '"']) {
        let escaped = name.replace('"', "\"\"");
        format!("\"{guard}{escaped}\"")
    } else {
        format!("{guard}{name}")
    }
}

fn looks_like_formula(name: &str) -> bool {
    let is_harmless = name.len() == 1 || name.parse::<i64>().is_ok();
    let unguarded = name.trim_start_matches('\'');
    !is_harmless && unguarded.starts_with(['=', '+', '-', '@'])
}
