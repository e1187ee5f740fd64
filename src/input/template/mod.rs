//! Templates: partial maps to complete.

use std::sync::Arc;

use serde_json::Value;

use crate::error::{Document, Error, Result, Span};
use crate::grid::{Raster, Size};
use crate::input::files::File;
use crate::input::read_art;
use crate::input::text::{characters, csv};
use crate::model::{Cell, Color, Legend, Model};
use crate::settings::{Settings, glyph_named};

#[derive(Clone, Debug)]
pub struct Template {
    pub cells: Raster<Cell>,
    /// Each is a name, and the indices of the symbols that it stands for.
    pub choices: Vec<(String, Vec<u16>)>,
}

impl Template {
    /// A template that pins nothing yet, with a choice for each symbol of `model`, in order.
    pub fn blank(model: &Model, size: Size) -> Self {
        let choices = model
            .symbols
            .iter()
            .zip(0..)
            .map(|(symbol, index)| (symbol.name.clone(), vec![index]))
            .collect();
        Self {
            cells: Raster::filled(size, Cell::Undecided),
            choices,
        }
    }
}

/// What a cell of the file says, before it is looked up.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Entry {
    Unknown,
    Hole,
    Glyph(String),
    Name(String),
}

pub fn read(file: &File, model: &Model, settings: &Settings) -> Result<Template> {
    let is_picture = file.is_image() || file.is_voxels();
    if file.extension() == "tmx"
        || (is_picture
            && !model
                .symbols
                .iter()
                .any(|symbol| symbol.own_color && symbol.art.is_none()))
    {
        return Err(Error::new(format!("{} cannot be a template for this input", file.name))
            .hint("a template is text, CSV or JSON, or a picture with one pixel a cell where the cells are colours"));
    }
    let marked = |text: String, entry: fn(String) -> Entry| match settings.hole.as_deref() {
        Some(hole) if hole == text || glyph_named(hole) == text => Entry::Hole,
        _ if text == settings.unknown_mark() || text.is_empty() => Entry::Unknown,
        _ => entry(text),
    };
    let (entries, cells): (Vec<Entry>, Raster<u16>) = if is_picture {
        let art = read_art(file)?;
        let (colors, cells) =
            Legend::number(art.size, art.values).map_err(|error| error.about(&file.name))?;
        let entry = |color: Color| match color {
            _ if settings.hole.as_deref().and_then(Color::parse) == Some(color) => Entry::Hole,
            Color::CLEAR => Entry::Unknown,
            _ => Entry::Name(color.to_string()),
        };
        (colors.into_iter().map(entry).collect(), cells)
    } else {
        let document = file.text(settings)?;
        let is_piped = !matches!(file.extension().as_str(), "txt" | "csv" | "json");
        if file.extension() == "json"
            || (is_piped && document.text.starts_with('{') && document.text.contains("\"cells\""))
        {
            read_json(&document)?
        } else if file.extension() == "csv" || (is_piped && is_table(&document, model, settings)) {
            let (names, cells) = csv::read(&document)?;
            (
                names
                    .into_iter()
                    .map(|name| marked(name, Entry::Name))
                    .collect(),
                cells,
            )
        } else {
            let grid = characters::read(&document)?;
            if let Some(span) = grid
                .short_row
                .filter(|_| model.select("space").is_err() && settings.unknown_mark() != " ")
            {
                return Err(
                    Error::new("this row of the template is shorter than the others").at(span),
                );
            }
            if settings.unknown.is_none()
                && grid.glyphs.iter().any(|glyph| glyph == "?")
                && model.select("?").is_ok()
            {
                return Err(Error::new(format!(
                    "{}: `?` is both a glyph of the input and the mark for an unknown cell",
                    file.name
                ))
                .hint("choose another mark with --unknown"));
            }
            (
                grid.glyphs
                    .into_iter()
                    .map(|glyph| marked(glyph, Entry::Glyph))
                    .collect(),
                grid.cells,
            )
        }
    };

    let (mut marks, mut choices) = (Vec::new(), Vec::new());
    for (index, entry) in entries.into_iter().enumerate() {
        let (name, found) = match entry {
            Entry::Unknown | Entry::Hole => {
                marks.push(if entry == Entry::Hole {
                    Cell::Hole
                } else {
                    Cell::Undecided
                });
                continue;
            }
            Entry::Glyph(glyph) => {
                let found: Vec<bool> = model
                    .symbols
                    .iter()
                    .map(|symbol| symbol.glyph == glyph)
                    .collect();
                let known = model.symbols.iter().map(|symbol| symbol.glyph.as_str());
                let found = if found.contains(&true) {
                    Ok(found)
                } else {
                    Err(Error::unknown("glyph", &glyph, known))
                };
                (glyph, found)
            }
            Entry::Name(name) => {
                match model.symbols.iter().position(|symbol| symbol.name == name) {
                    Some(exact) => (
                        name,
                        Ok((0..model.symbols.len())
                            .map(|symbol| symbol == exact)
                            .collect()),
                    ),
                    None => (name.clone(), model.select(&name)),
                }
            }
        };
        let first = || {
            cells.size.point(
                cells
                    .values
                    .iter()
                    .position(|&cell| cell as usize == index)
                    .unwrap_or(0),
            )
        };
        let found = found.map_err(|error| {
            error.about(format!(
                "{}, cell {}",
                file.name,
                cells.size.describe(first())
            ))
        })?;
        marks.push(Cell::Decided(choices.len() as u16));
        choices.push((
            name,
            (0..)
                .zip(found)
                .filter_map(|(symbol, meant)| meant.then_some(symbol))
                .collect(),
        ));
    }
    Ok(Template {
        cells: cells.map(|cell| marks[cell as usize]),
        choices,
    })
}

/// Whether text with no telling extension is CSV: it has commas, and they are not glyphs of the map.
fn is_table(document: &Document, model: &Model, settings: &Settings) -> bool {
    let marks = [settings.unknown_mark(), settings.hole_mark(), "\n\x0c"].concat();
    let is_glyph = |c: char| {
        marks.contains(c)
            || model
                .symbols
                .iter()
                .any(|symbol| symbol.glyph.starts_with(c))
    };
    document.text.contains(',') && !document.text.chars().take(4096).all(is_glyph)
}

/// A JSON map, in which `null` is an unknown cell and `-1` a hole.
fn read_json(document: &Arc<Document>) -> Result<(Vec<Entry>, Raster<u16>)> {
    let fail = |message: &str| Error::new(format!("{}: {message}", document.name));
    csv::check_memory(document)?;
    let map: Value = serde_json::from_str(&document.text).map_err(|error| {
        fail(&format!("invalid JSON: {error}")).at(Span::at_position(
            document,
            error.line(),
            error.column(),
        ))
    })?;
    if map.get("version").is_some_and(|version| version != 1) {
        return Err(fail(&format!(
            "this release reads maps of version 1, not {}",
            map["version"]
        )));
    }
    let legend = map["legend"]
        .as_array()
        .ok_or_else(|| fail("it has no `legend` list"))?;
    let rows = map["cells"]
        .as_array()
        .ok_or_else(|| fail("it has no `cells` list"))?;
    let layers: Vec<&Vec<Value>> = if map["cells"][0][0].is_array() {
        rows.iter().filter_map(Value::as_array).collect()
    } else {
        vec![rows]
    };
    let size = Size {
        width: layers[0]
            .first()
            .and_then(Value::as_array)
            .map_or(0, Vec::len),
        height: layers[0].len(),
        depth: layers.len(),
    };
    let rows = layers
        .iter()
        .filter(|layer| layer.len() == size.height)
        .flat_map(|layer| layer.iter().filter_map(Value::as_array));
    let cells: Vec<&Value> = rows
        .filter(|row| row.len() == size.width)
        .flatten()
        .collect();
    let is_stated =
        |(key, length): (&str, usize)| map.get(key).is_none_or(|stated| stated == length);
    if cells.is_empty()
        || cells.len() != size.count()
        || !["width", "height", "depth"]
            .into_iter()
            .zip(size.axes())
            .all(is_stated)
    {
        return Err(fail(
            "`cells` must be rows of equal length that match `width` and `height`",
        ));
    }
    let entry = |cell: &Value| match cell
        .as_u64()
        .and_then(|index| legend.get(index as usize)?["name"].as_str())
    {
        Some(name) => Ok(Entry::Name(name.to_owned())),
        None if cell.is_null() => Ok(Entry::Unknown),
        None if cell == -1 => Ok(Entry::Hole),
        None => Err(fail(&format!(
            "the cell `{cell}` is not null, -1 or the index of a legend entry with a name"
        ))),
    };
    Legend::number(
        size,
        cells.into_iter().map(entry).collect::<Result<Vec<_>>>()?,
    )
}
