//! A template that is an image or voxels, in which a transparent cell is undecided.

use super::entry::{Entry, EntryGrid};
use crate::error::Result;
use crate::input::art::read_art;
use crate::input::files::File;
use crate::model::{Color, Legend, Model};
use crate::settings::Settings;

/// Whether `model` has a symbol that one pixel can stand for.
pub fn suits(model: &Model) -> bool {
    let mut symbols = model.symbols.iter();
    symbols.any(|symbol| symbol.own_color && symbol.art.is_none())
}

pub fn read(file: &File, settings: &Settings) -> Result<EntryGrid> {
    let art = read_art(file)?;
    let Legend { keys, cells } =
        Legend::number(art.size, art.values).map_err(|error| error.about(&file.name))?;

    let hole = settings.hole.as_deref().and_then(Color::parse);
    let entries = keys.into_iter().map(|color| entry(color, hole)).collect();
    Ok(EntryGrid { entries, cells })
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
