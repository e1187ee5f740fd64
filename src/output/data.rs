//! Maps as CSV and JSON.

use std::io::{self, Write};

use serde_json::Value;

use crate::grid::Raster;
use crate::input::Template;
use crate::model::Cell;
use crate::run::Map;

/// One name a cell. Layers are separated as in text.
pub fn write_csv(map: &Map, unknown: &str, hole: &str, out: &mut dyn Write) -> io::Result<()> {
    let names: Vec<String> = map
        .model
        .symbols
        .iter()
        .map(|symbol| field(&symbol.name))
        .collect();
    let (unknown, hole) = (field(unknown), field(hole));
    for (index, row) in map.cells.rows().enumerate() {
        let name = |spot: &Cell| match *spot {
            Cell::Decided(symbol) => names[symbol as usize].as_str(),
            Cell::Undecided => &unknown,
            Cell::Hole => &hole,
        };
        let layer_break = if index > 0 && index % map.size().height == 0 {
            "\x0c\n"
        } else {
            ""
        };
        writeln!(
            out,
            "{layer_break}{}",
            row.iter().map(name).collect::<Vec<_>>().join(",")
        )?;
    }
    Ok(())
}

/// A name as a CSV field. One that a spreadsheet would run as a formula gets an apostrophe first.
fn field(name: &str) -> String {
    let is_harmless = name.len() == 1 || name.parse::<i64>().is_ok();
    let guard = if name
        .trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@'])
        && !is_harmless
    {
        "'"
    } else {
        ""
    };
    if name.contains([',', ';', '"']) {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}

pub fn write_json(map: &Map, glyphs: &[String], out: &mut dyn Write) -> io::Result<()> {
    let entry = |(symbol, glyph): (&crate::model::Symbol, &String)| {
        format!(
            r#"{{"name": {}, "glyph": {}, "color": "{}"}}"#,
            quote(&symbol.name),
            quote(glyph),
            symbol.color
        )
    };
    let legend: Vec<String> = map.model.symbols.iter().zip(glyphs).map(entry).collect();
    write_document(
        &map.cells,
        map.model.is_3d(),
        &format!("\n  \"seed\": {},", map.seed),
        &legend,
        out,
    )
}

/// A template as a JSON map that `--template` reads back.
pub fn write_template(template: &Template, out: &mut dyn Write) -> io::Result<()> {
    let legend: Vec<String> = template
        .choices
        .iter()
        .map(|(name, _)| format!(r#"{{"name": {}}}"#, quote(name)))
        .collect();
    write_document(
        &template.cells,
        template.cells.size.depth > 1,
        "",
        &legend,
        out,
    )
}

fn quote(text: &str) -> Value {
    Value::from(text)
}

/// Written by hand, a row to a line, so that a large map needs no tree in memory and a small one can be read.
fn write_document(
    cells: &Raster<Cell>,
    layered: bool,
    extra: &str,
    legend: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    let size = cells.size;
    let depth = if layered {
        format!("\n  \"depth\": {},", size.depth)
    } else {
        String::new()
    };
    writeln!(
        out,
        "{{\n  \"version\": 1,\n  \"width\": {},\n  \"height\": {},{depth}{extra}",
        size.width, size.height
    )?;
    writeln!(
        out,
        "  \"legend\": [\n    {}\n  ],\n  \"cells\": [",
        legend.join(",\n    ")
    )?;
    let numbers: Vec<String> = (0..legend.len()).map(|index| index.to_string()).collect();
    for (index, row) in cells.rows().enumerate() {
        let number = |spot: &Cell| match *spot {
            Cell::Decided(symbol) => numbers[symbol as usize].as_str(),
            Cell::Undecided => "null",
            Cell::Hole => "-1",
        };
        let open = if layered && index % size.height == 0 {
            "["
        } else {
            ""
        };
        let close = if layered && (index + 1) % size.height == 0 {
            "]"
        } else {
            ""
        };
        let comma = if index + 1 < size.height * size.depth {
            ","
        } else {
            ""
        };
        writeln!(
            out,
            "    {open}[{}]{close}{comma}",
            row.iter().map(number).collect::<Vec<_>>().join(",")
        )?;
    }
    writeln!(out, "  ]\n}}")
}
