//! Commands for the user to paste into a shell.

use std::path::Path;

use super::commands::is_command;
use crate::error::is_unprintable;

/// The punctuation that needs no quotes.
const PLAIN_PUNCTUATION: &str = "-_./,:+@";

/// The INPUTs and the arguments after them, quoted as needed.
pub fn join(inputs: &[impl AsRef<Path>], arguments: &[String]) -> String {
    let mut words = Vec::new();
    for input in inputs {
        words.push(quote(&as_input(input.as_ref())));
    }
    for argument in arguments {
        words.push(quote(argument));
    }
    words.join(" ")
}

/// A path as an argument that is taken for neither a flag nor a command.
fn as_input(path: &Path) -> String {
    let text = path.display().to_string();
    let looks_like_flag = text.starts_with('-') && text != "-";
    if looks_like_flag || is_command(&text) {
        format!("./{text}")
    } else {
        text
    }
}

/// A word as a POSIX shell must be given it.
fn quote(word: &str) -> String {
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if word.contains(is_unprintable) {
        quote_with_escapes(word)
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || PLAIN_PUNCTUATION.contains(c)
}

/// `$'...'`, with every byte but a letter or digit in octal.
fn quote_with_escapes(word: &str) -> String {
    let mut escaped = String::new();
    for byte in word.bytes() {
        if byte.is_ascii_alphanumeric() {
            escaped.push(char::from(byte));
        } else {
            escaped += &format!("\\{byte:03o}");
        }
    }
    format!("$'{escaped}'")
}
