//! Decides whether a template in plain text is character art or CSV, by comparing the text with the
//! model's glyphs and names. When both readings make sense, the file's extension decides.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::csv::Vocabulary;
use super::entry::EntryGrid;
use super::{characters, csv};
use crate::error::{Diagnostic, Document, Error, Result};
use crate::input::formats::FileFormat;
use crate::input::text::csv::{DELIMITERS, NameGrid};
use crate::model::{Color, Model};
use crate::settings::Settings;

const NAME_HINT: &str = "put it in a file whose name ends in .txt or .csv";

enum Reading {
    Characters,
    LikelyCharacters,
    Csv,
    Unclear,
}

/// Reads a text template as character art or as CSV, whichever fits. `named` is the format that the
/// file's extension suggests.
pub fn read(
    document: &Arc<Document>,
    named: FileFormat,
    model: &Model,
    settings: &Settings,
) -> Result<EntryGrid> {
    let name = &document.name;
    match reading(document, named, model, settings) {
        Reading::Characters => characters::read(document, model, settings),
        Reading::LikelyCharacters => {
            let mut grid = characters::read(document, model, settings)?;
            let message = format!("{name} is read as character art, though it could be CSV");
            grid.warnings
                .push(Diagnostic::warning(message).hint(NAME_HINT));
            Ok(grid)
        }
        Reading::Csv => csv::read(document, model, settings),
        Reading::Unclear => {
            let message = format!("{name} could be character art or CSV, with different cells");
            Err(Error::new(message).hint(NAME_HINT))
        }
    }
}

fn reading(
    document: &Arc<Document>,
    named: FileFormat,
    model: &Model,
    settings: &Settings,
) -> Reading {
    let text = &document.text;
    if named == FileFormat::Csv && text.contains(DELIMITERS) {
        return Reading::Csv;
    }

    let vocabulary = Vocabulary::new(model, settings);
    let table = csv::read_fields(document, &vocabulary).ok();
    let table = table.filter(|grid| grid.names.iter().all(|field| vocabulary.is_known(field)));
    let is_drawing = has_only_glyphs(text, model, settings);
    let Some(table) = table else {
        // The text is not valid CSV. If it is not valid character art either, pick the format that
        // was more likely meant, so that its reader reports the error.
        let seems_csv = match named {
            FileFormat::Csv => true,
            FileFormat::Text => false,
            _ => text.contains(','),
        };
        return if seems_csv && !is_drawing {
            Reading::Csv
        } else {
            Reading::Characters
        };
    };

    if !is_drawing || named == FileFormat::Csv || table.names.iter().any(|it| is_full_color(it)) {
        Reading::Csv
    } else if named == FileFormat::Text || !table.names.iter().all(|it| vocabulary.is_exact(it)) {
        Reading::Characters
    } else {
        reading_of_both(text, &table, model, settings)
    }
}

/// Decides how to read a text that wavefold could have written either as character art or as CSV.
fn reading_of_both(text: &str, table: &NameGrid, model: &Model, settings: &Settings) -> Reading {
    let is_one_column = table.cells.size.width == 1;
    if !is_one_column && !text.contains(',') {
        return Reading::Characters;
    }

    let is_mark = |field: &str| {
        field.is_empty() || field == settings.unknown_mark() || field == settings.hole_mark()
    };
    let is_glyph = |field: &String| is_mark(field) || model.glyphs().any(|glyph| glyph == field);
    if text.contains('"') || !table.names.iter().all(is_glyph) {
        return Reading::Unclear;
    }

    if is_one_column {
        let mut symbols = model.symbols.iter();
        let differs =
            symbols.any(|it| it.draft.name != it.glyph() && table.names.contains(&it.draft.name));
        return if differs {
            Reading::Unclear
        } else {
            Reading::Characters
        };
    }
    // If the model has `,` as a glyph of its own, the CSV that wavefold writes for it contains a
    // quote. The template's text contains no quote, so for such a model it is probably character
    // art.
    if !model.has_own_glyph(",") {
        Reading::Unclear
    } else if table.names.iter().any(String::is_empty) {
        Reading::Characters
    } else {
        Reading::LikelyCharacters
    }
}

fn has_only_glyphs(text: &str, model: &Model, settings: &Settings) -> bool {
    let others = [settings.unknown_mark(), settings.hole_mark(), " \n\x0c"];
    let known: FxHashSet<char> = model.glyphs().chain(others).flat_map(str::chars).collect();
    text.chars().all(|c| known.contains(&c))
}

/// Returns whether `field` is a colour written in full, such as `#ff8800`, which is a sign of CSV.
/// A model with many colours uses all of ASCII as glyphs, so any text could be its character art,
/// but that art would not spell out a colour by chance.
fn is_full_color(field: &str) -> bool {
    field.len() >= "#rrggbb".len() && Color::parse(field).is_some()
}
