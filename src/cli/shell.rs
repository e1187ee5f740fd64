//! Commands for the user to paste into a shell.

use std::path::Path;

use super::flags;
use crate::error::is_unprintable;

/// An INPUT and the arguments after it.
pub fn spell(input: &Path, arguments: &[String]) -> String {
    [as_input(input)]
        .iter()
        .chain(arguments)
        .map(|word| quote(word))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A path as an argument that is taken for neither a flag nor a command.
fn as_input(path: &Path) -> String {
    let text = path.display().to_string();
    let is_misleading =
        (text.starts_with('-') && text != "-") || flags::command().find_subcommand(&text).is_some();
    if is_misleading {
        format!("./{text}")
    } else {
        text
    }
}

/// A word as a POSIX shell must be given it.
fn quote(word: &str) -> String {
    if !word.is_empty()
        && word
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_./,:+@".contains(c))
    {
        return word.to_owned();
    }
    if !word.contains(is_unprintable) {
        return format!("'{}'", word.replace('\'', r"'\''"));
    }
    let escaped = word.bytes().map(|byte| {
        if byte.is_ascii_alphanumeric() {
            char::from(byte).to_string()
        } else {
            format!("\\{byte:03o}")
        }
    });
    format!("$'{}'", escaped.collect::<String>())
}
