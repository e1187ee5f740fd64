//! Spotting a first row or column of CSV that labels the others.

use super::csv::NameGrid;
use crate::error::{Diagnostic, Document};

/// A shorter row or column is not taken for headings.
const MIN_HEADING_COUNT: usize = 3;

pub fn warnings(document: &Document, grid: &NameGrid) -> Vec<Diagnostic> {
    let size = grid.cells.size;
    let name = |index: usize| grid.names[usize::from(grid.cells.values[index])].as_str();
    let row = |y: usize| (0..size.width).map(|x| name(y * size.width + x)).collect();
    let row_count = size.height * size.depth;
    let column = |x: usize| (0..row_count).map(|y| name(y * size.width + x)).collect();

    let mut found = Vec::new();
    if row_count > 1 && are_headings(row(0), row(1)) {
        found.push("row");
    }
    if size.width > 1 && are_headings(column(0), column(1)) {
        found.push("column");
    }

    let warning = |what: &str| {
        let file = &document.name;
        let message =
            format!("the first {what} of {file} looks like headings, but is read as cells");
        Diagnostic::warning(message).hint("remove it if it is no part of the map")
    };
    found.into_iter().map(warning).collect()
}

/// The top of a room has names of its own too, so headings must differ from the `next` line in
/// kind.
fn are_headings(first: Vec<&str>, next: Vec<&str>) -> bool {
    if first.len() < MIN_HEADING_COUNT {
        return false;
    }
    // Three small ids in a row are too often chance, and the rows of a sheet all count up.
    let is_numbered = first.len() > MIN_HEADING_COUNT
        && count_up_from(&first).is_some_and(|start| start <= 1)
        && count_up_from(&next).is_none();

    let next_kinds = kinds(&next);
    let is_of_other_kind = kinds(&first).iter().all(|kind| !next_kinds.contains(kind));
    is_numbered || (is_of_other_kind && are_distinct(first))
}

/// The first number, if the names end in numbers that count up, as `x1`, `x2` and `x3` do.
fn count_up_from(names: &[&str]) -> Option<u64> {
    let number = |name: &str| {
        let digits = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        digits.parse::<u32>().ok().map(u64::from)
    };
    let start = number(names.first()?)?;
    let mut numbered = (start..).zip(names);
    numbered
        .all(|(expected, name)| number(name) == Some(expected))
        .then_some(start)
}

fn are_distinct(mut names: Vec<&str>) -> bool {
    names.sort_unstable();
    names.array_windows().all(|[name, next]| name != next)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Character,
    Word,
}

/// Each kind that some of `names` are of, once.
fn kinds(names: &[&str]) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for name in names {
        let kind = if name.parse::<f64>().is_ok() {
            Kind::Number
        } else if name.chars().count() == 1 {
            Kind::Character
        } else {
            Kind::Word
        };
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    kinds
}
