//! Text files, and the stretches of them that diagnostics point at.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::wording::{head, printable, tail};

/// A document remembers a position after every this many bytes.
const MILESTONE_BYTES: usize = 4096;
/// An excerpt has at most this many bytes before a span, of the span, and after it.
const MAX_EXCERPT_PART_BYTES: usize = 1000;

/// A text file, decoded.
#[derive(Debug)]
pub struct Document {
    pub name: String,
    pub text: String,
    /// The position at each multiple of `MILESTONE_BYTES`, so that many errors in a large file need
    /// not each count its lines.
    milestones: OnceLock<Vec<Position>>,
}

impl Document {
    pub fn new(name: &str, text: String) -> Self {
        Self {
            name: name.to_owned(),
            text,
            milestones: OnceLock::new(),
        }
    }

    fn position(&self, offset: usize) -> Position {
        let milestones = self.milestones.get_or_init(|| self.find_milestones());
        let index = offset / MILESTONE_BYTES;
        milestones[index].after(&self.text.as_bytes()[index * MILESTONE_BYTES..offset])
    }

    fn find_milestones(&self) -> Vec<Position> {
        let mut position = Position { line: 1, column: 1 };
        let mut milestones = vec![position];
        for stretch in self.text.as_bytes().chunks(MILESTONE_BYTES) {
            position = position.after(stretch);
            milestones.push(position);
        }
        milestones
    }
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

impl Position {
    /// Where reading these bytes of UTF-8 leads. They may begin or end within a character.
    fn after(mut self, bytes: &[u8]) -> Self {
        for &byte in bytes {
            let continues_character = byte & 0b1100_0000 == 0b1000_0000;
            if byte == b'\n' {
                self.line += 1;
                self.column = 1;
            } else if !continues_character {
                self.column += 1;
            }
        }
        self
    }
}

/// The first line of a span, or the part of a long line that is near it, made safe to print.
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
        self.document.position(self.range.start)
    }

    pub(super) fn excerpt(&self) -> Excerpt {
        let (before, rest) = self.document.text.split_at(self.range.start);
        let near_before = last_line(tail(before, MAX_EXCERPT_PART_BYTES));

        let rest_of_line = first_line(head(rest, 2 * MAX_EXCERPT_PART_BYTES));
        let inside = head(rest_of_line, self.range.len().min(MAX_EXCERPT_PART_BYTES));
        let after = head(&rest_of_line[inside.len()..], MAX_EXCERPT_PART_BYTES);

        // Replacing a character can change its length, so each part is measured afterwards.
        let before = printable_source(near_before);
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
