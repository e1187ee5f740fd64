//! Estimates how much memory it takes to parse a TOML file.

use toml_parser::Source;
use toml_parser::lexer::{Token, TokenKind};
use toml_parser::parser::Event;

use crate::input::memory;

/// The bytes of memory for one TOML table or array, including the room that it reserves for its
/// first few values.
const CONTAINER_BYTES: usize = 560;
/// The bytes of memory for one key and its value, in the worst case of a table that has just
/// doubled its capacity.
const ENTRY_BYTES: usize = 400;
/// The bytes of memory for one array item, in the worst case of an array that has just doubled its
/// capacity.
const ITEM_BYTES: usize = 300;
/// The most copies of the file's text that parsing makes, as unescaped strings and inside an error.
const TEXT_COPIES: usize = 3;

/// Returns an upper bound on the bytes of memory needed to parse `text`. It counts tokens, so
/// punctuation inside a comment or a string adds nothing.
pub fn estimate(text: &str) -> usize {
    let mut token_count = 0;
    let mut tree_bytes: usize = 0;
    for token in Source::new(text).lex() {
        token_count += 1;
        tree_bytes = tree_bytes.saturating_add(value_bytes(token.kind()));
    }

    // The parser starts with capacity for two tokens for every seven bytes of text.
    let token_capacity = memory::capacity(text.len() / 7 * 2, token_count);
    let token_bytes = token_capacity.saturating_mul(size_of::<Token>());
    // The parser reserves one event for each token, and a syntax error may double that.
    let event_bytes = token_count.saturating_mul(2 * size_of::<Event>());
    let amounts = [
        tree_bytes,
        token_bytes,
        event_bytes,
        text.len() * TEXT_COPIES,
    ];
    amounts.into_iter().fold(0, usize::saturating_add)
}

/// Returns the bytes of memory needed for the table, array, entry or item that a token of this kind
/// starts.
fn value_bytes(kind: TokenKind) -> usize {
    match kind {
        TokenKind::Dot | TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
            CONTAINER_BYTES
        }
        TokenKind::Equals => ENTRY_BYTES,
        TokenKind::Comma => ITEM_BYTES,
        _ => 0,
    }
}
