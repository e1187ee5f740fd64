//! A TOML file that names samples, and may give their symbols colours and tags.

use std::path::Path;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::value::Value;
use crate::error::{Diagnostic, Error, Result, Span, is_unprintable};
use crate::input::files::{Files, locate};
use crate::input::{Content, memory};
use crate::model::{Color, Named, Pool, Symbol};

pub const KEYS: [&str; 3] = ["sample", "colors", "tags"];

/// Each symbol keeps a copy of its tags.
const MAX_TAG_BYTES: usize = 256;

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
    let taggings = match root.get("tags") {
        Some(table) => read_tags(table)?,
        None => Vec::new(),
    };
    Ok(Content::Samples {
        samples,
        annotations: Annotations {
            colorings,
            taggings,
        },
    })
}

/// What a TOML file says of its samples' symbols.
#[derive(Default)]
pub struct Annotations {
    colorings: Vec<Coloring>,
    taggings: Vec<Tagging>,
}

impl Annotations {
    /// A symbol that the samples lack is no error, since one may be in the middle of an edit.
    pub fn apply(&self, pool: &mut Pool) {
        for coloring in &self.colorings {
            coloring.apply(&mut pool.symbols);
        }
        let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, symbol) in pool.symbols.iter().enumerate() {
            let mut names = vec![&symbol.name, &symbol.family];
            names.extend(symbol.own_glyph.then_some(&symbol.glyph));
            for name in names {
                by_name.entry(name.clone()).or_default().push(index);
            }
        }
        for Tagging { tag, name, span } in &self.taggings {
            let name = Color::parse(name)
                .filter(|_| !by_name.contains_key(name))
                .map_or(name.clone(), |it| it.to_string());
            let Some(indices) = by_name.get(&name) else {
                let warning = Diagnostic::warning(format!("no sample has the symbol `{name}`"));
                pool.warnings.push(warning.at(span.clone()));
                continue;
            };
            for &index in indices {
                let tags = &mut pool.symbols[index].tags;
                if tags.last() != Some(tag) {
                    tags.push(tag.clone());
                }
            }
        }
    }
}

/// One symbol in a list of `[tags]`.
struct Tagging {
    tag: String,
    name: String,
    span: Span,
}

fn read_tags(table: Value<'_>) -> Result<Vec<Tagging>> {
    let mut taggings = Vec::new();
    for entry in table.entries()? {
        if entry.key.is_empty()
            || entry.key.len() > MAX_TAG_BYTES
            || entry.key.contains(is_unprintable)
        {
            let message = format!("a tag is from 1 to {MAX_TAG_BYTES} bytes of visible text");
            return Err(Error::new(message).at(entry.key_span));
        }
        for item in entry.value.items() {
            taggings.push(Tagging {
                tag: entry.key.to_owned(),
                name: item.spelling()?,
                span: item.span(),
            });
        }
    }
    Ok(taggings)
}

/// One entry of `[colors]`.
struct Coloring {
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
    fn apply(&self, symbols: &mut [Symbol]) {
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
