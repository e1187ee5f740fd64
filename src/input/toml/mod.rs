//! TOML files: a sample with its settings, or a tileset.

mod tileset;
mod value;

use crate::error::{Error, Result};
use crate::input::files::{File, Files};
use crate::input::{Parsed, read_sample};
use crate::model::{Color, Sample};
use crate::options::{Options, Spec};
use value::Node;

const SAMPLE_KEYS: [&str; 3] = ["sample", "colors", "options"];

/// The content, read with `options` over the file's own, and the file's own.
pub fn read(file: &File, options: &Options, files: &mut Files) -> Result<(Parsed, Options)> {
    let document = file.text(&options.settings())?;
    let mended = value::mend(&document.text);
    let value = value::parse(&document, &mended)?;
    let root = Node::root(&document, &value).allow(&[&SAMPLE_KEYS[..], &tileset::KEYS].concat())?;
    let own = root
        .read("options", |table| read_options(table, file))?
        .unwrap_or_default();

    let foreign: &[&str] = if root.get("sample").is_some() {
        &tileset::KEYS
    } else {
        &["colors"]
    };
    if let Some((key, span, _)) = root
        .entries()?
        .into_iter()
        .find(|entry| foreign.contains(&entry.0))
    {
        let message = format!(
            "`{key}` does not belong here: a file is either a `sample` with its settings or a tileset"
        );
        return Err(Error::new(message).at(span));
    }
    let Some(name) = root.get("sample") else {
        return Ok((tileset::read(root, file, files)?, own));
    };
    let sample_file = files.read(&Files::locate(file.folder(), name.string()?));
    let sample =
        sample_file.and_then(|sample| read_sample(&sample, &options.over(&own).settings(), files));
    let mut sample = sample.map_err(|error| error.at(name.span()))?;
    root.read("colors", |colors| paint(colors, &mut sample))?;
    Ok((Parsed::Sample(sample), own))
}

fn read_options(table: Node<'_>, file: &File) -> Result<Options> {
    let mut options = Options::new();
    let mut add = |name: &str, spec: &Spec, value: Node<'_>| {
        let values = if spec.repeats {
            value.items()
        } else {
            vec![value]
        };
        values.into_iter().try_for_each(|value| {
            let text = value.spelling()?;
            let text = if spec.is_path() {
                Files::locate(file.folder(), &text).display().to_string()
            } else {
                text
            };
            options.add(name, &text, Some(value.span()))
        })
    };
    let results = table.entries()?.into_iter().map(|(name, span, value)| {
        add(
            name,
            crate::options::lookup(name).map_err(|error| error.at(span))?,
            value,
        )
    });
    Error::gather(results.filter_map(Result::err).collect())?;
    Ok(options)
}

/// Applies `[colors]`, in which each key lists glyphs and each value is a colour, or an ink and a background.
/// A glyph that the sample lacks is no error, since the sample may be in the middle of an edit.
fn paint(colors: Node<'_>, sample: &mut Sample) -> Result<()> {
    for (key, _, value) in colors.entries()? {
        let colors = value
            .items()
            .into_iter()
            .map(read_color)
            .collect::<Result<Vec<_>>>()?;
        let (&[ink] | &[ink, _]) = &colors[..] else {
            return Err(value.error("expected a colour, or a list of ink and background"));
        };
        let is_listed = |glyph: &str| {
            key != "space"
                && unicode_segmentation::UnicodeSegmentation::graphemes(key, true)
                    .any(|one| one == glyph)
        };
        for symbol in sample
            .symbols
            .iter_mut()
            .filter(|symbol| symbol.name == key || is_listed(&symbol.glyph))
        {
            (symbol.color, symbol.own_color, symbol.background) =
                (ink, true, colors.get(1).copied());
        }
    }
    Ok(())
}

pub fn read_color(node: Node<'_>) -> Result<Color> {
    node.parsed(|text| Color::parse(text).ok_or_else(|| "a colour is written as #rrggbb".into()))
}
