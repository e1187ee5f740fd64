//! A template that is character art or CSV, with marks for undecided cells and holes.

use std::sync::Arc;

use super::entry::{Entry, EntryGrid};
use crate::error::{Document, Error, Result};
use crate::input::text::{characters, csv};
use crate::model::Model;
use crate::settings::{Settings, glyph_named};

/// How many characters are looked at to tell character art from CSV.
const MAX_SNIFFED_CHARACTERS: usize = 4096;

pub fn read_characters(
    document: &Arc<Document>,
    model: &Model,
    settings: &Settings,
) -> Result<EntryGrid> {
    let grid = characters::read(document)?;

    // A short row is filled with blanks, so it is a fault only where a blank means nothing.
    if let Some(span) = grid.short_row
        && model.select("space").is_err()
        && settings.unknown_mark() != " "
    {
        return Err(Error::new("this row of the template is shorter than the others").at(span));
    }
    let uses_default_mark =
        settings.unknown.is_none() && grid.glyphs.iter().any(|glyph| glyph == "?");
    if uses_default_mark && model.select("?").is_ok() {
        let message = format!(
            "{}: `?` is both a glyph of the input and the mark for an unknown cell",
            document.name
        );
        return Err(Error::new(message).hint("choose another mark with --unknown"));
    }

    let glyphs = grid.glyphs.into_iter();
    let entries = glyphs.map(|glyph| read_mark(&glyph, settings).unwrap_or(Entry::Glyph(glyph)));
    Ok(EntryGrid {
        entries: entries.collect(),
        cells: grid.cells,
    })
}

pub fn read_csv(document: &Arc<Document>, settings: &Settings) -> Result<EntryGrid> {
    let grid = csv::read(document)?;
    let names = grid.names.into_iter();
    let entries = names.map(|name| read_mark(&name, settings).unwrap_or(Entry::Name(name)));
    Ok(EntryGrid {
        entries: entries.collect(),
        cells: grid.cells,
    })
}

/// What `text` means, if it is the mark for a hole or for an undecided cell.
fn read_mark(text: &str, settings: &Settings) -> Option<Entry> {
    if let Some(hole) = settings.hole.as_deref()
        && (text == hole || text == glyph_named(hole))
    {
        return Some(Entry::Hole);
    }
    if text.is_empty() || text == settings.unknown_mark() {
        return Some(Entry::Undecided);
    }
    None
}

/// Whether text with no telling extension is CSV: it has commas, and they are not glyphs of the
/// map.
pub fn looks_like_csv(text: &str, model: &Model, settings: &Settings) -> bool {
    if !text.contains(',') {
        return false;
    }
    let marks = [settings.unknown_mark(), settings.hole_mark(), "\n\x0c"].concat();
    let mut sniffed = text.chars().take(MAX_SNIFFED_CHARACTERS);
    sniffed.any(|c| !marks.contains(c) && !starts_a_glyph(c, model))
}

fn starts_a_glyph(c: char, model: &Model) -> bool {
    let mut symbols = model.symbols.iter();
    symbols.any(|symbol| symbol.glyph.starts_with(c))
}
