//! Text files, and the stretches of them that diagnostics point at.

use std::ops::Range;
use std::sync::Arc;

use super::wording::printable;

/// A text file, decoded.
#[derive(Debug)]
pub struct Document {
    pub name: String,
    pub text: String,
}

/// A stretch of a text file.
#[derive(Clone, Debug)]
pub struct Span {
    document: Arc<Document>,
    /// In bytes. Both ends are on character boundaries.
    range: Range<usize>,
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The first line of a span, made safe to print.
pub(super) struct Excerpt {
    pub line: String,
    /// The bytes of `line` that are within the span.
    pub highlight: Range<usize>,
}

impl Span {
    /// Any range of bytes will do: it is cut back to the text, and to whole characters.
    pub fn new(document: &Arc<Document>, range: Range<usize>) -> Self {
        let start = document.text.floor_char_boundary(range.start);
        let end = document.text.floor_char_boundary(range.end).max(start);
        Self {
            document: Arc::clone(document),
            range: start..end,
        }
    }

    /// The empty span at a line and column, both counted from 1.
    pub fn at_position(document: &Arc<Document>, line: usize, column: usize) -> Self {
        let text = &document.text;

        let lines_before = text.split_inclusive('\n').take(line.saturating_sub(1));
        let line_start: usize = lines_before.map(str::len).sum();

        let chars_before = text[line_start..].chars().take(column.saturating_sub(1));
        let offset_in_line: usize = chars_before.map(char::len_utf8).sum();

        let start = line_start + offset_in_line;
        Self::new(document, start..start)
    }

    pub fn file(&self) -> &str {
        &self.document.name
    }

    /// Where the span starts.
    pub fn position(&self) -> Position {
        let before = &self.document.text[..self.range.start];
        Position {
            line: before.matches('\n').count() + 1,
            column: last_line(before).chars().count() + 1,
        }
    }

    pub(super) fn excerpt(&self) -> Excerpt {
        let (before, rest) = self.document.text.split_at(self.range.start);
        let rest_of_line = first_line(rest);
        let length_in_line = self.range.len().min(rest_of_line.len());
        let (inside, after) = rest_of_line.split_at(length_in_line);

        // Replacing a character can change its length, so each part is measured afterwards.
        let before = printable_source(last_line(before));
        let inside = printable_source(inside);
        let after = printable_source(after);
        Excerpt {
            line: format!("{before}{inside}{after}"),
            highlight: before.len()..before.len() + inside.len(),
        }
    }
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap_or_default()
}

/// Like `printable`, but a tab becomes a space.
fn printable_source(text: &str) -> String {
    printable(&text.replace('\t', " "))
}
