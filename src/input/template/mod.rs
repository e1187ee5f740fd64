//! Reads templates, which are partly filled maps that wavefold completes.
//!
//! Each file format is first read into a grid of entries. The entries are then looked up among the
//! model's symbols.

mod characters;
mod csv;
mod entry;
mod json;
mod legend;
mod marks;
mod mockup;
mod picture;
mod terms;
mod text;
mod tiled;

use super::files::{File, Files};
use super::formats::FileFormat;
use crate::error::{Diagnostic, Error, Result};
use crate::model::{Cell, Model, SymbolChoice, Template};
use crate::settings::Settings;
use entry::Entry;
pub use entry::EntryGrid;

/// Reads a template file and looks its cells up among the symbols of `model`. Adds to `warnings`
/// wherever the reader had to guess what the file means.
pub fn read(
    file: &File,
    model: &Model,
    settings: &Settings,
    files: &mut Files,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Template> {
    let grid = read_entries(
        &TemplateFile {
            file,
            model,
            settings,
        },
        files,
    )?;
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

/// A file to read as a template, with what its reader needs to know.
pub struct TemplateFile<'a> {
    file: &'a File,
    model: &'a Model,
    settings: &'a Settings,
}

/// Passes the file to the template reader that the table of formats names for it.
fn read_entries(template: &TemplateFile<'_>, files: &mut Files) -> Result<EntryGrid> {
    let file = template.file;
    let row = file.format().row();
    let row = row.map_err(|foreign| foreign.refusal(&file.name).about("--template"))?;
    let grid = row.template_reader.and_then(|read| read(template, files));
    grid.unwrap_or_else(|| Err(refusal(file, row.noun)))
}

pub fn from_picture(it: &TemplateFile<'_>, _: &mut Files) -> Option<Result<EntryGrid>> {
    if it.model.is_mockup() && it.file.format() == FileFormat::Image {
        return Some(mockup::read(it.file, it.model, it.settings));
    }
    picture::suits(it.model).then(|| picture::read(it.file, it.model, it.settings))
}

pub fn from_json(it: &TemplateFile<'_>, _: &mut Files) -> Option<Result<EntryGrid>> {
    let document = it.file.text(it.settings);
    Some(document.and_then(|document| json::read(&document, it.model)))
}

pub fn from_text(it: &TemplateFile<'_>, _: &mut Files) -> Option<Result<EntryGrid>> {
    let document = it.file.text(it.settings);
    Some(document.and_then(|text| text::read(&text, it.file.format(), it.model, it.settings)))
}

pub fn from_tiled_map(it: &TemplateFile<'_>, files: &mut Files) -> Option<Result<EntryGrid>> {
    Some(tiled::read(it.file, it.model, it.settings, files))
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
