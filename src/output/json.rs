//! Writes maps and templates as JSON.
//!
//! The JSON is formatted directly, with one row of the map on each line. A large map then needs no
//! JSON tree in memory, and a small map is easy for people to read.

use std::io::{self, Write};

use serde_json::Value;

use crate::grid::{Point, Raster, Stagger};
use crate::model::{Cell, Model, Symbol, Template};
use crate::run::Map;

pub fn write_map(map: &Map, glyphs: &[String], out: &mut dyn Write) -> io::Result<()> {
    let mut legend = Vec::new();
    for (symbol, glyph) in map.model.symbols.iter().zip(glyphs) {
        let name = quote(symbol.name());
        let glyph = quote(glyph);
        let color = symbol.color();
        let mut members = format!(r#""name": {name}, "glyph": {glyph}, "color": "{color}""#);
        let tags: Vec<&str> = symbol.tags().collect();
        if !tags.is_empty() {
            members += &format!(r#", "tags": {}"#, Value::from(tags));
        }
        members += &fingerprint_member(&map.model, symbol);
        legend.push(format!("{{{members}}}"));
    }
    let document = Document {
        cells: &map.cells,
        is_3d: map.model.is_3d(),
        stagger: map.model.topology.stagger(),
        seed: Some(map.seed),
        pins: None,
        legend,
    };
    document.write(out)
}

/// Writes a template as a JSON map, in the form that `--template` can read back.
pub fn write_template(template: &Template, model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let mut legend = Vec::new();
    for choice in &template.choices {
        let fingerprint = match choice.symbols[..] {
            [only] => fingerprint_member(model, &model.symbols[usize::from(only)]),
            _ => String::new(),
        };
        legend.push(format!(
            r#"{{"name": {}{fingerprint}}}"#,
            quote(&choice.name)
        ));
    }
    let document = Document {
        cells: &template.cells,
        is_3d: template.cells.size.depth > 1,
        stagger: model.topology.stagger(),
        seed: None,
        pins: template.pins.as_deref(),
        legend,
    };
    document.write(out)
}

/// Returns the `fingerprint` of a legend entry with a comma before it, if `symbol` has one.
fn fingerprint_member(model: &Model, symbol: &Symbol) -> String {
    let fingerprint = model.fingerprint(symbol);
    fingerprint.map_or(String::new(), |it| format!(r#", "fingerprint": "{it}""#))
}

/// Wraps `text` in a value that prints as a quoted and escaped JSON string.
fn quote(text: &str) -> Value {
    Value::from(text)
}

struct Document<'a> {
    cells: &'a Raster<Cell>,
    /// Whether the map is 3D. If so, the JSON gets a `depth` field, and `cells` holds one array of
    /// rows for each layer.
    is_3d: bool,
    stagger: Option<Stagger>,
    seed: Option<u64>,
    pins: Option<&'a [Point]>,
    /// The entries of the `legend` array, each already formatted as a JSON object.
    legend: Vec<String>,
}

impl Document<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let size = self.cells.size;
        writeln!(out, "{{")?;
        writeln!(out, r#"  "version": 1,"#)?;
        writeln!(out, r#"  "width": {},"#, size.width)?;
        writeln!(out, r#"  "height": {},"#, size.height)?;
        if self.is_3d {
            writeln!(out, r#"  "depth": {},"#, size.depth)?;
        }
        if let Some(stagger) = self.stagger {
            let shape = stagger.shape_name();
            let [axis, index] = stagger.tiled_names();
            writeln!(
                out,
                r#"  "grid": {{"shape": "{shape}", "axis": "{axis}", "shifted": "{index}"}},"#
            )?;
        }
        if let Some(seed) = self.seed {
            writeln!(out, r#"  "seed": {seed},"#)?;
        }

        if let Some(pins) = self.pins {
            writeln!(
                out,
                r#"  "pins": {},"#,
                Value::from_iter(pins.iter().copied())
            )?;
        }

        writeln!(out, r#"  "legend": ["#)?;
        writeln!(out, "    {}", self.legend.join(",\n    "))?;
        writeln!(out, "  ],")?;

        writeln!(out, r#"  "cells": ["#)?;
        self.write_rows(out)?;
        writeln!(out, "  ]")?;
        writeln!(out, "}}")
    }

    fn write_rows(&self, out: &mut dyn Write) -> io::Result<()> {
        let numbers: Vec<String> = (0..self.legend.len())
            .map(|index| index.to_string())
            .collect();
        let value_of = |cell: &Cell| match *cell {
            Cell::Decided(symbol) => numbers[symbol as usize].as_str(),
            Cell::Undecided => "null",
            Cell::Hole => "-1",
        };

        let size = self.cells.size;
        for ([_, y, z], row) in size.row_starts().zip(self.cells.rows()) {
            let starts_layer = y == 0;
            let ends_layer = y + 1 == size.height;
            let is_last = ends_layer && z + 1 == size.depth;

            let open = if self.is_3d && starts_layer { "[" } else { "" };
            let close = if self.is_3d && ends_layer { "]" } else { "" };
            let comma = if is_last { "" } else { "," };
            let values: Vec<&str> = row.iter().map(value_of).collect();
            writeln!(out, "    {open}[{}]{close}{comma}", values.join(","))?;
        }
        Ok(())
    }
}
