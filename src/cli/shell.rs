//! Builds command lines, with the right quoting, for the user to paste into a shell.

use std::path::Path;

use crate::error::is_unprintable;

/// The punctuation characters that a shell word may contain without being quoted.
const PLAIN_PUNCTUATION: &str = "-_./,:+@";

/// A function that tells whether a word is the name of one of wavefold's commands.
pub type IsCommand = fn(&str) -> bool;

/// Joins the INPUTs and the arguments after them into one line, quoting where a shell needs it.
pub fn join(inputs: &[impl AsRef<Path>], arguments: &[String], is_command: IsCommand) -> String {
    let mut words = Vec::new();
    for input in inputs {
        words.push(quote(&as_input(input.as_ref(), is_command)));
    }
    for argument in arguments {
        words.push(quote(argument));
    }
    words.join(" ")
}

/// Returns `path` as text, with `./` in front if wavefold would mistake it for a flag or a command.
fn as_input(path: &Path, is_command: IsCommand) -> String {
    let text = path.display().to_string();
    let looks_like_flag = text.starts_with('-') && text != "-";
    if looks_like_flag || is_command(&text) {
        format!("./{text}")
    } else {
        text
    }
}

/// Quotes a word for a POSIX shell, unless it has only characters that need no quotes.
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

/// Quotes a word as `$'...'`, with every byte that is no letter or digit written in octal.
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
