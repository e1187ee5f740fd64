//! Spotting the lines of a text sample that are writing, such as a title, and not rows of the map.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use super::lines::{is_row, span_of};
use super::words::{has_word, most_varied_letters};
use crate::error::{Diagnostic, Document};

const MAX_LISTED_LINES: usize = 8;
/// The number of different letters that a single word needs before it can be taken for a title.
const MIN_TITLE_LETTERS: usize = 4;

#[derive(Clone, Copy)]
struct Line<'a> {
    /// The line's number in the file, counted from 1.
    number: usize,
    text: &'a str,
}

/// Returns a warning that lists the lines of a text sample that look like titles or comments,
/// whether they are above, below or between the rows of the map. Returns `None` if no line does.
pub fn warning(document: &Arc<Document>) -> Option<Diagnostic> {
    let lines: Vec<Line<'_>> = (1..)
        .zip(document.text.lines())
        .map(|(number, text)| Line { number, text })
        .collect();
    let drawing = Drawing::of(&lines);

    let mut captions: Vec<Line<'_>> = Vec::new();
    for block in lines.split(|line| !is_row(line.text)) {
        let is_caption = |line: &&Line<'_>| drawing.is_caption(line.text);
        let above = block.iter().take_while(is_caption).count();
        let below = block[above..].iter().rev().take_while(is_caption).count();
        let inner = &block[above..block.len() - below];
        captions.extend(&block[..above]);
        captions.extend(
            inner
                .iter()
                .filter(|line| drawing.is_inner_caption(line.text)),
        );

        captions.extend(&block[block.len() - below..]);
    }

    let span = span_of(document, captions.first()?.text);
    let message = match &captions[..] {
        [only] => format!(
            "line {} looks like a title or comment, but is read as a row",
            only.number
        ),
        _ => format!(
            "lines {} look like titles or comments, but are read as rows",
            list_numbers(&captions)
        ),
    };
    let hint = "every character of the file goes into the map: remove what is no part of it";
    Some(Diagnostic::warning(message).at(span).hint(hint))
}

fn list_numbers(lines: &[Line<'_>]) -> String {
    let listed = lines.iter().take(MAX_LISTED_LINES);
    let mut items: Vec<String> = listed.map(|line| line.number.to_string()).collect();
    if lines.len() > MAX_LISTED_LINES {
        items.push(format!("{} more", lines.len() - MAX_LISTED_LINES));
    }
    let last = items.pop().unwrap_or_default();
    format!("{} and {last}", items.join(", "))
}

/// A summary of what the rows of the map look like. Lines that differ from it may be captions.
struct Drawing {
    /// The characters used in the lines that are certainly map rows, because those lines do not
    /// look like words, comments or numbers.
    characters: FxHashSet<char>,
    usual_length: usize,
}

impl Drawing {
    fn of(lines: &[Line<'_>]) -> Self {
        let mut characters = FxHashSet::default();
        let mut length_counts: BTreeMap<usize, usize> = BTreeMap::new();
        for line in lines.iter().filter(|line| is_row(line.text)) {
            if !may_be_writing(line.text) {
                characters.extend(line.text.chars());
            }
            *length_counts.entry(length(line.text)).or_default() += 1;
        }
        let commonest = length_counts.into_iter().max_by_key(|&(_, count)| count);
        Self {
            characters,
            usual_length: commonest.map_or(0, |(length, _)| length),
        }
    }

    fn is_caption(&self, line: &str) -> bool {
        may_be_writing(line) && self.has_mostly_new_letters(line) && self.stands_out(line)
    }

    /// Returns whether a line in the middle of the map is a caption. A word there may be a sign
    /// that belongs to the map, so the line must also be a phrase that replaces a row, a row with a
    /// note after its end, or a comment.
    fn is_inner_caption(&self, line: &str) -> bool {
        let is_phrase = line.starts_with(char::is_alphabetic) && line.trim().contains(' ');
        let overhang: String = line.graphemes(true).skip(self.usual_length).collect();
        let has_note = overhang.starts_with(' ') && has_word(&overhang);
        (is_phrase || has_note || is_comment(line)) && self.is_caption(line)
    }

    fn has_mostly_new_letters(&self, line: &str) -> bool {
        let letters: FxHashSet<char> = line.chars().filter(|c| c.is_alphanumeric()).collect();
        2 * letters.difference(&self.characters).count() > letters.len()
    }

    /// Returns whether `line` differs enough from the map's rows to be a caption: it has an unusual
    /// length, or looks like a phrase or a title. Having letters is not enough, because a map can
    /// be drawn entirely in letters or digits.
    fn stands_out(&self, line: &str) -> bool {
        let is_phrase = has_word(line) && line.trim().contains(' ');
        let is_title = most_varied_letters(line) >= MIN_TITLE_LETTERS || is_comment(line);
        length(line) != self.usual_length || is_phrase || (is_title && !self.characters.is_empty())
    }
}

fn length(line: &str) -> usize {
    line.graphemes(true).count()
}

fn may_be_writing(line: &str) -> bool {
    has_word(line) || is_comment(line) || is_numbers(line)
}

fn is_comment(line: &str) -> bool {
    let mut texts = [";", "//"]
        .iter()
        .filter_map(|mark| line.strip_prefix(mark));
    texts.any(|text| text.trim_start().starts_with(char::is_alphanumeric))
}

/// Returns whether `line` holds only numbers, such as a level number (`12`) or a size (`20x10`).
fn is_numbers(line: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_digit() || " ,x".contains(c);
    line.starts_with(|c: char| c.is_ascii_digit()) && line.chars().all(is_allowed)
}
