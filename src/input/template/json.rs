//! Reads a template (a partly filled map to complete) from a JSON map, in which `null` is an
//! undecided cell and `-1` is a hole.

use std::sync::Arc;

use serde_json::Value;

use super::entry::{Entry, EntryGrid};
use super::legend::SavedLegend;
use crate::error::{Document, Error, Result, Span};
use crate::grid::{Point, Raster, Size, Stagger};
use crate::input::memory::{self, Costs, Mark};
use crate::model::{Legend, Model};

/// The memory that parsing JSON needs. Besides a cost for each byte, `{` pays for an object, `[`
/// for a list, `:` for a key of an object and `,` for an item of a list.
const COSTS: Costs = Costs {
    per_byte: 4,
    per_mark: &[
        Mark::new(b'{', 640),
        Mark::new(b'[', 180),
        Mark::new(b':', 100),
        Mark::new(b',', 110),
    ],
};

pub fn read(document: &Arc<Document>, model: &Model) -> Result<EntryGrid> {
    memory::check(&document.name, COSTS.estimate(&document.text))?;
    read_grid(document, model).map_err(|error| error.about(&document.name))
}

fn read_grid(document: &Arc<Document>, model: &Model) -> Result<EntryGrid> {
    let map: Value = serde_json::from_str(&document.text).map_err(|error| {
        let span = Span::at_position(document, error.line(), error.column());
        Error::new(format!("invalid JSON: {error}")).at(span)
    })?;
    if let Some(version) = map.get("version")
        && whole_number(version) != Some(1)
    {
        let message = format!("this release reads maps of version 1, not {version}");
        return Err(Error::new(message));
    }
    if let Some(grid) = map.get("grid")
        && grid.get("shape").is_some()
        && !model
            .topology
            .stagger()
            .is_some_and(|it| describes(grid, it))
    {
        return Err(Error::new(
            "its `grid` differs from the input's in shape, axis or shifted rows",
        ));
    }
    let legend = require_list(&map, "legend")?;
    let nested_cells = require_list(&map, "cells")?;

    let cells = flatten(nested_cells);
    let is_full_box = !cells.values.is_empty() && cells.values.len() == cells.size.count();
    if !is_full_box || !agrees_with_stated_size(cells.size, &map) {
        let message = "`cells` must be rows of equal length that match `width` and `height`";
        return Err(Error::new(message));
    }

    // Number the distinct cell values first, so that each name is copied once and not once per
    // cell.
    let Legend { keys, cells } = Legend::number(cells.size, cells.values)?;
    let pins = map["pins"]
        .as_array()
        .map(|pins| cells_among(pins, cells.size));
    let mut legend = SavedLegend::new(legend, model, pins.is_some());
    let entries = keys.into_iter().map(|cell| entry(cell, &mut legend));
    Ok(EntryGrid {
        entries: entries.collect::<Result<_>>()?,
        pins,
        cells,
        warnings: legend.warnings(&document.name),
    })
}

fn describes(grid: &Value, stagger: Stagger) -> bool {
    let [axis, parity] = stagger.tiled_names();
    grid["shape"] == stagger.shape_name() && grid["axis"] == axis && grid["shifted"] == parity
}

/// Converts JSON coordinates, each `[x, y]` or `[x, y, z]`, to points. Coordinates that are
/// malformed or lie outside a map of `size` are skipped.
fn cells_among(points: &[Value], size: Size) -> Vec<Point> {
    let cell = |point: &Value| {
        let [x, y, z] = [0, 1, 2].map(|axis| usize::try_from(whole_number(&point[axis])?).ok());
        Some([x?, y?, z.unwrap_or(0)]).filter(|&cell| size.contains(cell))
    };
    points.iter().filter_map(cell).collect()
}

fn require_list<'a>(map: &'a Value, key: &str) -> Result<&'a [Value]> {
    match map[key].as_array() {
        Some(list) => Ok(list),
        None => Err(Error::new(format!(
            "this JSON is not a map: it has no `{key}` list"
        ))),
    }
}

/// Flattens a JSON list of rows, or a list of layers of rows, into one grid. The first row and the
/// first layer give the size. Rows and layers of another size are left out, so the caller can
/// detect them by finding too few cells.
fn flatten(nested: &[Value]) -> Raster<&Value> {
    let has_layers = nested.first().is_some_and(|first| first[0].is_array());
    let layers: Vec<&[Value]> = if has_layers {
        lists_among(nested).collect()
    } else {
        vec![nested]
    };
    let first_row = layers[0].first().and_then(Value::as_array);
    let size = Size {
        width: first_row.map_or(0, Vec::len),
        height: layers[0].len(),
        depth: if has_layers { nested.len() } else { 1 },
    };

    let mut values = Vec::new();
    for layer in layers {
        if layer.len() != size.height {
            continue;
        }
        for row in lists_among(layer) {
            if row.len() == size.width {
                values.extend(row);
            }
        }
    }
    Raster { size, values }
}

fn lists_among(values: &[Value]) -> impl Iterator<Item = &[Value]> {
    values.iter().filter_map(Value::as_array).map(Vec::as_slice)
}

/// Returns whether `size` matches the `width`, `height` and `depth` keys of the JSON map. A key
/// that is missing counts as a match.
fn agrees_with_stated_size(size: Size, map: &Value) -> bool {
    let agrees = |key: &str, length: usize| {
        map.get(key)
            .is_none_or(|stated| whole_number(stated) == Some(length as i64))
    };
    agrees("width", size.width) && agrees("height", size.height) && agrees("depth", size.depth)
}

/// Returns `value` as an integer if it is a whole number. JSON has only one kind of number, so
/// `1.0` counts as 1.
fn whole_number(value: &Value) -> Option<i64> {
    let number = value.as_f64()?;
    (number.fract() == 0.0).then_some(number as i64)
}

fn entry(cell: &Value, legend: &mut SavedLegend<'_>) -> Result<Entry> {
    if cell.is_null() {
        return Ok(Entry::Undecided);
    }
    if whole_number(cell) == Some(-1) {
        return Ok(Entry::Hole);
    }
    if let Some(number) = whole_number(cell)
        && let Ok(index) = usize::try_from(number)
        && let Some(entry) = legend.entry(index)
    {
        return Ok(entry);
    }
    Err(Error::new(format!(
        "the cell `{cell}` is not null, -1 or the index of a legend entry with a name"
    )))
}
