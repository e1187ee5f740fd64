//! Reads a TOML file that names samples, and that may give their symbols colours and tags.

use std::path::Path;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::value::Value;
use crate::error::{Diagnostic, Error, Result, Span, is_unprintable};
use crate::input::files::{Files, locate};
use crate::input::{Content, memory};
use crate::model::{Color, Named, Pool, SymbolColor, SymbolDraft};

pub const KEYS: [&str; 3] = ["sample", "colors", "tags"];

/// The longest allowed tag, in bytes. It is limited because each symbol keeps its own copy of its
/// tags.
const MAX_TAG_BYTES: usize = 256;

/// Reads the sample files that a TOML file names, and its `[colors]` and `[tags]`. Relative paths
/// are resolved from `folder`, which holds the TOML file.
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

/// The colours and tags that a TOML file gives to the symbols of its samples.
#[derive(Default)]
pub struct Annotations {
    colorings: Vec<Coloring>,
    taggings: Vec<Tagging>,
}

impl Annotations {
    /// Gives the colours and tags to the symbols in `pool`. Naming a symbol that no sample has is
    /// not an error, since the user may be in the middle of editing a sample.
    pub fn apply(&self, pool: &mut Pool) {
        for coloring in &self.colorings {
            coloring.apply(&mut pool.symbols);
        }
        let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, symbol) in pool.symbols.iter().enumerate() {
            let mut names = vec![&symbol.name, &symbol.family];
            names.extend(&symbol.glyph);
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

/// One symbol name from a list in the `[tags]` table, with the tag that it gets.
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

/// One entry of the `[colors]` table, which gives a foreground and an optional background to some
/// symbols.
struct Coloring {
    /// The entry's key, which is either a symbol's name or a string of glyphs that all get the
    /// colour.
    key: String,
    ink: Color,
    background: Option<Color>,
}

/// Reads the `[colors]` table. Each value is one colour, or a list of a foreground and a background
/// colour.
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
    fn apply(&self, symbols: &mut [SymbolDraft]) {
        for symbol in symbols {
            if self.selects(symbol) {
                symbol.color = SymbolColor::Given(self.ink);
                symbol.background = self.background;
            }
        }
    }

    /// Returns whether this entry applies to `symbol`, because its key is the symbol's name or
    /// contains the symbol's glyph.
    fn selects(&self, symbol: &SymbolDraft) -> bool {
        let key = &self.key;
        if *key == symbol.name || *key == symbol.family {
            return true;
        }
        // The key `space` names the space character. It must not also colour the letters s, p, a, c
        // and e.
        key != "space"
            && key
                .graphemes(true)
                .any(|glyph| Some(glyph) == symbol.glyph.as_deref())
    }
}
