//! Reads templates, which are partly filled maps that wavefold completes.
//!
//! Each file format is first read into a grid of entries. The entries are then looked up among the
//! model's symbols.

mod characters;
mod csv;
mod entry;
mod json;
mod marks;
mod mockup;
mod picture;
mod terms;
mod text;
mod tiled;

use super::files::{File, Files};
use super::format::FileFormat;
use crate::error::{Diagnostic, Error, Result};
use crate::model::{Cell, Model, SymbolChoice, Template};
use crate::settings::Settings;
use entry::{Entry, EntryGrid};

/// Reads a template file and looks its cells up among the symbols of `model`. Adds to `warnings`
/// wherever the reader had to guess what the file means.
pub fn read(
    file: &File,
    model: &Model,
    settings: &Settings,
    files: &mut Files,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Template> {
    let grid = read_entries(file, model, settings, files)?;
    warnings.extend_from_slice(&grid.warnings);

    // `meanings` gets the template cell that each entry of the grid stands for, in the same order.
    let mut meanings = Vec::new();
    let mut choices = Vec::new();
    for (index, entry) in grid.entries.iter().enumerate() {
        let mut variables = Vec::new();
        let (name, symbols) = match entry {
            Entry::Undecided => {
                meanings.push(Cell::Undecided);
                continue;
            }
            Entry::Hole => {
                meanings.push(Cell::Hole);
                continue;
            }
            Entry::Glyph(glyph) => (glyph, symbols_with_glyph(model, glyph)),
            Entry::Name(name) => {
                let symbols = terms::select(model, name).map(|selection| {
                    variables = selection.variables;
                    indices_of_true(selection.members)
                });
                (name, symbols)
            }
            Entry::Symbols { name, symbols } => (name, Ok(symbols.clone())),
        };
        let symbols = symbols.map_err(|error| {
            let cell = grid.describe_first_cell(index);
            error.about(format!("{}, cell {cell}", file.name))
        })?;
        meanings.push(Cell::Decided(choices.len() as u16));
        choices.push(SymbolChoice {
            name: name.clone(),
            symbols,
            variables,
        });
    }
    Ok(Template {
        cells: grid.cells.map(|entry| meanings[usize::from(entry)]),
        choices,
        pins: grid.pins,
    })
}

/// Reads the entries of a template file with the reader for its format. Fails for formats that
/// cannot be a template for this model.
fn read_entries(
    file: &File,
    model: &Model,
    settings: &Settings,
    files: &mut Files,
) -> Result<EntryGrid> {
    match file.format() {
        FileFormat::Image if model.is_mockup() => mockup::read(file, model, settings),
        FileFormat::Image | FileFormat::Voxels if picture::suits(model) => {
            picture::read(file, model, settings)
        }
        FileFormat::Json => json::read(&file.text(settings)?, model.topology.stagger()),
        named @ (FileFormat::Csv | FileFormat::Text | FileFormat::Unknown) => {
            text::read(&file.text(settings)?, named, model, settings)
        }
        FileFormat::Image => Err(refusal(file, "an image")),
        FileFormat::Voxels => Err(refusal(file, "a voxel model")),
        FileFormat::RexPaint => Err(refusal(file, "a REXPaint image")),
        FileFormat::TiledMap => tiled::read(file, model, settings, files),
        FileFormat::TiledTileset => Err(refusal(file, "a Tiled tileset")),
        FileFormat::Toml => Err(refusal(file, "TOML")),
        FileFormat::Xml => Err(refusal(file, "XML")),
        FileFormat::Foreign(foreign) => Err(foreign.refusal(&file.name).about("--template")),
    }
}

fn refusal(file: &File, kind: &str) -> Error {
    let message = format!(
        "{} cannot be a template for this input: it is {kind}",
        file.name
    );
    let hint = "a template is text, CSV, JSON or a Tiled map; \
                or a picture in the input's colours, or of whole tiles from its mock-up";
    Error::new(message).hint(hint)
}

fn symbols_with_glyph(model: &Model, glyph: &str) -> Result<Vec<u16>> {
    let glyphs = model.glyphs();
    let symbols = indices_of_true(glyphs.clone().map(|other| other == glyph));
    if symbols.is_empty() {
        return Err(Error::unknown("glyph", glyph, glyphs));
    }
    Ok(symbols)
}

fn indices_of_true(flags: impl IntoIterator<Item = bool>) -> Vec<u16> {
    let mut indices = Vec::new();
    for (index, flag) in flags.into_iter().enumerate() {
        if flag {
            indices.push(index as u16);
        }
    }
    indices
}
