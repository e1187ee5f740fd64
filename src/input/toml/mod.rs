//! Reads TOML input files. Such a file either names samples and their settings, or defines a
//! tileset.

mod compose;
mod lookalikes;
mod options;
mod repair;
mod sample;
mod tileset;
mod value;

pub use sample::Annotations;

use super::Content;
use super::files::{File, Files};
use crate::error::{Error, Result};
use crate::options::Options;
use value::Value;

pub struct TomlFile {
    pub content: Content,
    /// The options that the file sets in its `[options]` table.
    pub own_options: Options,
}

/// Reads a TOML file as either samples or a tileset. While it is read, the caller's `options`
/// override those in the file.
pub fn read(file: &File, options: &Options, files: &mut Files) -> Result<TomlFile> {
    let document = file.text(&options.settings())?;
    let repaired = repair::repair(&document.text);
    let tree = value::parse(&document, &repaired)?;
    let root = Value::root(&document, &tree);
    root.check_keys(&[&sample::KEYS[..], &["options", "grid"], &tileset::KEYS].concat())?;

    let mut own_options = match root.get("options") {
        Some(table) => options::read(table, file.folder())?,
        None => Options::new(),
    };
    files.start_timer(options.over(&own_options).settings().search.timeout);
    let content = if root.get("sample").is_some() {
        refuse_keys(root, &tileset::KEYS)?;
        if let Some(grid) = root.get("grid") {
            own_options.add("grid", grid.string()?, Some(grid.span()))?;
        }
        sample::read(root, file.folder(), files)?
    } else {
        refuse_keys(root, &sample::KEYS)?;
        Content::Tiles(Box::new(tileset::read(root, file, files)?))
    };
    Ok(TomlFile {
        content,
        own_options,
    })
}

/// Fails if the file has any of `keys` at its top level. This rejects tileset keys in a file of
/// samples, and sample keys in a tileset.
fn refuse_keys(root: Value<'_>, keys: &[&str]) -> Result<()> {
    for entry in root.entries()? {
        if keys.contains(&entry.key) {
            let message = format!(
                "`{}` does not belong here: \
                 a file is either a `sample` with its settings or a tileset",
                entry.key
            );
            return Err(Error::new(message).at(entry.key_span));
        }
    }
    Ok(())
}
