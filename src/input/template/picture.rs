//! A template that is an image or voxels, in which a transparent cell is undecided.

use super::entry::{Entry, EntryGrid};
use crate::error::Result;
use crate::input::art::read_art;
use crate::input::files::File;
use crate::model::paint::{self, Paint};
use crate::model::{Color, Legend, Model};
use crate::settings::Settings;

/// Whether `model` has a symbol that one pixel can stand for.
pub fn suits(model: &Model) -> bool {
    let mut symbols = model.symbols.iter();
    symbols.any(|symbol| symbol.own_color && symbol.art.is_none())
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

/// A voxel means its colour, or its palette index where the model tells those apart.
fn read_paint(paint: &Paint, model: &Model, hole: Option<Color>) -> Result<EntryGrid> {
    let indices = &paint.indices;
    let Legend { keys, cells } = Legend::number(indices.size, indices.values.iter().copied())?;

    let mut entries = Vec::new();
    for index in keys {
        let color = paint.color(index);
        let name = paint::indexed_name(color, index);
        let is_symbol = model.symbols.iter().any(|symbol| symbol.name == name);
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
