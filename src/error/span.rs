//! Text files, and the ranges of text (spans) in them that errors and warnings point at.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::wording::{head, printable, tail};

/// The distance in bytes between the offsets for which a `Document` caches the line and column.
const MILESTONE_BYTES: usize = 4096;
/// The most bytes that an error's excerpt quotes from each of three places: the text before the
/// span, the span itself, and the text after it.
const MAX_QUOTED_BYTES: usize = 1000;

/// The name and the decoded text of a file, kept so that errors can quote it.
#[derive(Debug)]
pub struct Document {
    pub name: String,
    pub text: String,
    /// The line and column at each multiple of `MILESTONE_BYTES` in the text. With this cache, each
    /// of many errors in a large file need not count lines from the start.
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

/// A range of text in a file, which an error or warning points at.
#[derive(Clone, Debug)]
pub struct Span {
    document: Arc<Document>,
    /// The span's byte offsets in the document's text. Both ends are on character boundaries.
    range: Range<usize>,
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    /// Returns the line and column reached by reading the UTF-8 `bytes` from this position. The
    /// bytes may begin or end in the middle of a character.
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

/// The source text that an error quotes: the line where its span starts, made safe to print. A very
/// long line is cut down to the text near the span.
pub(super) struct Excerpt {
    pub line: String,
    /// The byte range of `line` that the span covers, which the report underlines.
    pub highlight: Range<usize>,
}

impl Span {
    /// Creates a span from any byte range. The range is clamped to the text, and each end is moved
    /// back to a character boundary.
    pub fn new(document: &Arc<Document>, range: Range<usize>) -> Self {
        let start = document.text.floor_char_boundary(range.start);
        let end = document.text.floor_char_boundary(range.end).max(start);
        Self {
            document: Arc::clone(document),
            range: start..end,
        }
    }

    /// Creates an empty span at a line and column, both counted from 1.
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

    /// Returns the line and column at which the span starts.
    pub fn position(&self) -> Position {
        self.document.position(self.range.start)
    }

    pub(super) fn excerpt(&self) -> Excerpt {
        let (before, rest) = self.document.text.split_at(self.range.start);
        let near_before = last_line(tail(before, MAX_QUOTED_BYTES));

        let rest_of_line = first_line(head(rest, 2 * MAX_QUOTED_BYTES));
        let inside = head(rest_of_line, self.range.len().min(MAX_QUOTED_BYTES));
        let after = head(&rest_of_line[inside.len()..], MAX_QUOTED_BYTES);

        // Replacing an unprintable character can change its length in bytes, so the highlight is
        // measured after the replacement.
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

/// Makes quoted source text safe to print: a tab becomes a space, and every other unprintable
/// character becomes a visible one.
fn printable_source(text: &str) -> String {
    printable(&text.replace('\t', " "))
}
