//! Reads a template from an image or a voxel model. A transparent pixel or empty voxel is an
//! undecided cell.

use super::entry::{Entry, EntryGrid};
use crate::error::Result;
use crate::input::art::read_art;
use crate::input::files::File;
use crate::model::paint::{self, Paint};
use crate::model::{Color, Legend, Model};
use crate::settings::Settings;

/// Returns whether a picture can be a template for `model`. That needs at least one symbol that is
/// a plain colour, so that a single pixel can stand for it.
pub fn suits(model: &Model) -> bool {
    let mut symbols = model.symbols.iter();
    symbols.any(|symbol| symbol.draft.color.is_given() && symbol.draft.art().is_none())
}

pub fn read(file: &File, model: &Model, settings: &Settings) -> Result<EntryGrid> {
    let art = read_art(file)?;
    let hole = settings.hole.as_deref().and_then(Color::parse);
    if let Some(paint) = &art.paint {
        return read_paint(paint, model, hole);
    }

    let Legend { keys, cells } =
        Legend::number(art.size(), art.colors.values).map_err(|error| error.about(&file.name))?;
    let entries = keys.into_iter().map(|color| entry(color, hole)).collect();
    Ok(EntryGrid {
        entries,
        cells,
        pins: None,
        warnings: Vec::new(),
    })
}

/// Reads the entries of a voxel template. A voxel is normally matched by its colour. It is matched
/// by its palette index if the model has separate symbols for indices of the same colour.
fn read_paint(paint: &Paint, model: &Model, hole: Option<Color>) -> Result<EntryGrid> {
    let indices = &paint.indices;
    let Legend { keys, cells } = Legend::number(indices.size, indices.values.iter().copied())?;

    let mut entries = Vec::new();
    for index in keys {
        let color = paint.color(index);
        let name = paint::indexed_name(color, index);
        let is_symbol = model.symbols.iter().any(|symbol| symbol.draft.name == name);
        if is_symbol && Some(color) != hole {
            entries.push(Entry::Name(name));
        } else {
            entries.push(entry(color, hole));
        }
    }
    Ok(EntryGrid {
        entries,
        cells,
        pins: None,
        warnings: Vec::new(),
    })
}

fn entry(color: Color, hole: Option<Color>) -> Entry {
    if Some(color) == hole {
        Entry::Hole
    } else if color == Color::CLEAR {
        Entry::Undecided
    } else {
        Entry::Name(color.to_string())
    }
}
