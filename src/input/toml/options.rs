//! Reads the `[options]` table of a TOML file.

use std::path::Path;

use super::value::{Entry, Value};
use crate::error::{Error, Result};
use crate::input::files::locate;
use crate::limits;
use crate::options::{Options, lookup};

/// Reads an `[options]` table. Relative paths in it are resolved from `folder`, which holds the
/// TOML file.
pub fn read(table: Value<'_>, folder: &Path) -> Result<Options> {
    let mut options = Options::new();
    let mut errors = Vec::new();
    for entry in table.entries()? {
        if let Err(error) = add_entry(&mut options, entry, folder) {
            errors.push(error);
        }
        if errors.len() == limits::ERRORS {
            break;
        }
    }
    Error::gather(errors)?;
    Ok(options)
}

fn add_entry(options: &mut Options, entry: Entry<'_>, folder: &Path) -> Result<()> {
    let option = lookup(entry.key).map_err(|error| error.at(entry.key_span))?;
    let values = if option.repeats {
        entry.value.items()
    } else {
        vec![entry.value]
    };
    for value in values {
        let mut text = value.spelling()?;
        if let Some(start) = (option.path_start)(&text) {
            let path = locate(folder, &text[start..]);
            text.replace_range(start.., &path.display().to_string());
        }
        options.add(entry.key, &text, Some(value.span()))?;
    }
    Ok(())
}
