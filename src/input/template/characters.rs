//! Reads a template (a partly filled map to complete) from character art.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::entry::{Entry, EntryGrid};
use super::marks;
use crate::error::{Document, Error, Result};
use crate::input::text::{characters, staggered};
use crate::model::Model;
use crate::settings::{Settings, glyph_named};

pub fn read(document: &Arc<Document>, model: &Model, settings: &Settings) -> Result<EntryGrid> {
    marks::check_visible(settings)?;
    let mut grid = match model.topology.stagger() {
        Some(stagger) => staggered::read(document, stagger)?,
        None => characters::read(document)?,
    };
    let name = &document.name;
    check_no_merged_glyph(&grid.glyphs, model, settings).map_err(|error| error.about(name))?;

    let is_blank_a_cell = model.select("space").is_ok() || settings.unknown_mark() == " ";
    let is_blank_a_hole = settings.hole.is_some() && settings.hole_mark() == " ";
    if !is_blank_a_cell && !is_blank_a_hole {
        grid.drop_blank_margin();
    }
    // A short row is padded with blanks. That is an error only if a blank is neither a symbol nor
    // the mark for an undecided cell.
    if let Some(span) = &grid.short_row
        && !is_blank_a_cell
    {
        let error = Error::new("this row of the template is shorter than the others");
        return Err(error.at(span.clone()));
    }

    let symbol_glyphs: FxHashSet<&str> = model.glyphs().collect();
    let mut warnings = grid.warnings;
    let mut entries = Vec::new();
    for glyph in grid.glyphs {
        let is_symbol = symbol_glyphs.contains(glyph.as_str());
        match read_mark(&glyph, is_symbol, settings).map_err(|error| error.about(name))? {
            Some(entry) => {
                warnings.extend(marks::check_meaning(
                    name, &glyph, &entry, is_symbol, settings,
                )?);
                entries.push(entry);
            }
            None => entries.push(Entry::Glyph(glyph)),
        }
    }
    Ok(EntryGrid {
        entries,
        cells: grid.cells,
        pins: None,
        warnings,
    })
}

/// Returns the entry for `glyph` if it is the mark for a hole or for an undecided cell, and `None`
/// for any other glyph.
fn read_mark(glyph: &str, is_symbol: bool, settings: &Settings) -> Result<Option<Entry>> {
    let is_unknown = glyph == settings.unknown_mark();
    if let Some(hole) = &settings.hole
        && glyph == settings.hole_mark()
    {
        // When `--hole` is a colour or a word, character art uses a blank to stand for a hole.
        let is_stand_in = glyph != glyph_named(hole);
        if is_stand_in && (is_symbol || is_unknown) {
            let message = format!(
                "`{hole}` is no glyph, so holes are blanks, but a blank already has a meaning"
            );
            return Err(Error::new(message).hint("give --hole one glyph, or leave it out"));
        }
        return Ok(Some(Entry::Hole));
    }
    Ok(is_unknown.then_some(Entry::Undecided))
}

/// Fails if one of `glyphs` may really be two neighbouring cells that Unicode has joined into one
/// glyph. For example, two regional indicator letters side by side become a flag.
fn check_no_merged_glyph(glyphs: &[String], model: &Model, settings: &Settings) -> Result<()> {
    let marks = [settings.unknown_mark(), settings.hole_mark()];
    let known = model.glyphs().chain(marks);
    let known: FxHashSet<String> = known.map(|glyph| glyph.nfd().collect()).collect();
    let initials: FxHashSet<char> = known.iter().filter_map(|it| it.chars().next()).collect();

    for glyph in glyphs {
        let decomposed: String = glyph.nfd().collect();
        for (offset, next) in decomposed.char_indices().skip(1) {
            if initials.contains(&next) && known.contains(&decomposed[..offset]) {
                let message = format!("`{glyph}` may be one glyph, or two that have run together");
                return Err(Error::new(message)
                    .hint("write the template as CSV or JSON, which keep cells apart"));
            }
        }
    }
    Ok(())
}
