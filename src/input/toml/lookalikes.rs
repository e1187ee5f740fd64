//! Finds the characters that look like TOML's own punctuation or like nothing at all. They come in
//! with text that was copied from a web page or typed in a word processor.

use std::sync::Arc;

use crate::error::{Document, Error, Span, is_unprintable};

/// Returns an error that names the first such character on the line that holds the byte at `offset`.
/// Strings and comments are skipped, since any character may stand there.
pub fn error_near(document: &Arc<Document>, offset: usize) -> Option<Error> {
    let text = &document.text;
    let start = text.get(..offset)?.rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next()?;

    let mut open_quote = None;
    for (index, c) in line.char_indices() {
        match (open_quote, c) {
            (None, '#') => return None,
            (None, '"' | '\'') => open_quote = Some(c),
            (Some(quote), _) if c == quote => open_quote = None,
            (None, _) if let Some((name, remedy)) = describe(c) => {
                let message = format!("invalid TOML: this is {name} (U+{:04X})", u32::from(c));
                let span = Span::new(document, start + index..start + index + c.len_utf8());
                return Some(Error::new(message).at(span).hint(remedy));
            }
            _ => {}
        }
    }
    None
}

/// Returns what to call `c`, and what to do about it.
fn describe(c: char) -> Option<(&'static str, &'static str)> {
    const TYPE_SPACE: &str = "type an ordinary space in its place";
    Some(match c {
        _ if c.is_ascii() => return None,
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", TYPE_SPACE),
        '‘' | '’' | '‚' | '“' | '”' | '„' => {
            ("a curly quote", "type a straight quote, \", in its place")
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a dash", "type a hyphen, -, in its place"),
        '\u{ff01}'..='\u{ff5e}' => (
            "a full-width character",
            "type the ASCII character in its place",
        ),
        _ if c.is_whitespace() => ("an unusual space", TYPE_SPACE),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("an invisible character", "delete it")
        }
        _ if is_unprintable(c) => ("an invisible character", "delete it"),
        _ => return None,
    })
}
