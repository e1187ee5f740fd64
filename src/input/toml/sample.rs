//! A TOML file that names a sample, and may give it colours.

use std::path::Path;

use unicode_segmentation::UnicodeSegmentation;

use super::value::Value;
use crate::error::Result;
use crate::input::files::{Files, locate};
use crate::input::sample;
use crate::model::{Color, Sample, Symbol};
use crate::settings::Settings;

pub const KEYS: [&str; 2] = ["sample", "colors"];

/// The sample is looked for from `folder`, in which the TOML file lies.
pub fn read(
    root: Value<'_>,
    folder: &Path,
    settings: &Settings,
    files: &mut Files,
) -> Result<Sample> {
    let name = root.require("sample")?;
    let path = locate(folder, name.string()?);
    let mut sample = files
        .read(&path)
        .and_then(|file| sample::read(&file, settings, files))
        .map_err(|error| error.at(name.span()))?;

    if let Some(colors) = root.get("colors") {
        apply_colors(colors, &mut sample)?;
    }
    Ok(sample)
}

/// Applies `[colors]`, in which each key lists glyphs and each value is a colour, or an ink and a
/// background. A glyph that the sample lacks is no error, since the sample may be in the middle of
/// an edit.
fn apply_colors(table: Value<'_>, sample: &mut Sample) -> Result<()> {
    for entry in table.entries()? {
        let items = entry.value.items().into_iter();
        let colors: Vec<Color> = items.map(Value::color).collect::<Result<_>>()?;
        let (ink, background) = match colors[..] {
            [ink] => (ink, None),
            [ink, background] => (ink, Some(background)),
            _ => {
                let message = "expected a colour, or a list of ink and background";
                return Err(entry.value.error(message));
            }
        };

        for symbol in &mut sample.symbols {
            if key_selects(entry.key, symbol) {
                symbol.color = ink;
                symbol.own_color = true;
                symbol.background = background;
            }
        }
    }
    Ok(())
}

/// Whether `key` is the name of `symbol`, or lists its glyph.
fn key_selects(key: &str, symbol: &Symbol) -> bool {
    if key == symbol.name || key == symbol.family {
        return true;
    }
    // `space` names the blank, and is no list of five letters.
    key != "space" && key.graphemes(true).any(|glyph| glyph == symbol.glyph)
}
