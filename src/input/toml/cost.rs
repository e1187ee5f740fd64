//! How much memory it takes to parse TOML.

use toml_parser::Source;
use toml_parser::lexer::{Token, TokenKind};
use toml_parser::parser::Event;

use crate::input::memory;

/// A table or a list, with the room that it reserves for its first few values.
const CONTAINER_BYTES: usize = 560;
/// A key and its value, in a table that has just doubled its room.
const ENTRY_BYTES: usize = 400;
/// The same for an item of a list.
const ITEM_BYTES: usize = 300;
/// Of the whole text: as unescaped strings, and within an error.
const TEXT_COPIES: usize = 3;

/// An upper bound, in bytes. It goes by tokens, so that punctuation in a comment or a string costs
/// nothing.
pub fn estimate(text: &str) -> usize {
    let mut token_count = 0;
    let mut tree_bytes: usize = 0;
    for token in Source::new(text).lex() {
        token_count += 1;
        tree_bytes = tree_bytes.saturating_add(value_bytes(token.kind()));
    }

    // The parser begins with room for two tokens in seven bytes.
    let token_capacity = memory::capacity(text.len() / 7 * 2, token_count);
    let token_bytes = token_capacity.saturating_mul(size_of::<Token>());
    // There is room for an event for each token, which a mistake in the file may double.
    let event_bytes = token_count.saturating_mul(2 * size_of::<Event>());
    let parts = [
        tree_bytes,
        token_bytes,
        event_bytes,
        text.len() * TEXT_COPIES,
    ];
    parts.into_iter().fold(0, usize::saturating_add)
}

/// What the value that a token begins takes.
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
