//! A TOML file that names samples, and may give them colours.

use std::path::Path;

use unicode_segmentation::UnicodeSegmentation;

use super::value::Value;
use crate::error::Result;
use crate::input::files::{Files, locate};
use crate::input::{Content, memory};
use crate::model::{Color, Named, Symbol};

pub const KEYS: [&str; 2] = ["sample", "colors"];

/// The samples are looked for from `folder`, in which the TOML file lies.
pub fn read(root: Value<'_>, folder: &Path, files: &mut Files) -> Result<Content> {
    let list = root.require("sample")?;
    let mut samples = Vec::new();
    let mut byte_count = 0;
    for name in list.items() {
        let path = locate(folder, name.string()?);
        let file = files.read(&path).map_err(|error| error.at(name.span()))?;
        byte_count += file.bytes.len();
        memory::check("the samples", byte_count)?;
        samples.push(Named {
            name: file.name.clone(),
            span: Some(name.span()),
            value: file,
        });
    }
    if samples.is_empty() {
        return Err(list.error("this list needs at least one sample"));
    }

    let colorings = match root.get("colors") {
        Some(table) => read_colors(table)?,
        None => Vec::new(),
    };
    Ok(Content::Samples { samples, colorings })
}

/// One entry of `[colors]`.
pub struct Coloring {
    /// A name, or a list of glyphs.
    key: String,
    ink: Color,
    background: Option<Color>,
}

/// Each value is a colour, or an ink and a background.
fn read_colors(table: Value<'_>) -> Result<Vec<Coloring>> {
    let mut colorings = Vec::new();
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
        colorings.push(Coloring {
            key: entry.key.to_owned(),
            ink,
            background,
        });
    }
    Ok(colorings)
}

impl Coloring {
    /// A glyph that the samples lack is no error, since one may be in the middle of an edit.
    pub fn apply(&self, symbols: &mut [Symbol]) {
        for symbol in symbols {
            if self.selects(symbol) {
                symbol.color = self.ink;
                symbol.own_color = true;
                symbol.background = self.background;
            }
        }
    }

    /// Whether the key is the name of `symbol`, or lists its glyph.
    fn selects(&self, symbol: &Symbol) -> bool {
        let key = &self.key;
        if *key == symbol.name || *key == symbol.family {
            return true;
        }
        // `space` names the blank, and is no list of five letters.
        key != "space" && key.graphemes(true).any(|glyph| glyph == symbol.glyph)
    }
}
