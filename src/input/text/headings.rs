//! Detects a first row or column of a CSV file that holds headings rather than cells of the map.

use super::csv::NameGrid;
use crate::error::{Diagnostic, Document};
use crate::sorting;

/// The fewest cells that a row or column must have before it can be taken for headings.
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

/// Returns whether the `first` row or column of a table looks like headings. Having names that
/// occur nowhere else is not enough, because the top wall of a room has those too. So it must be
/// numbered when the `next` one is not, or hold another kind of value, such as words above numbers.
fn are_headings(first: Vec<&str>, next: Vec<&str>) -> bool {
    if first.len() < MIN_HEADING_COUNT {
        return false;
    }
    // Numbered headings need at least four cells, because three small ids often count up by chance.
    // The next row must not count up too, because every row of a tile sheet does.
    let is_numbered = first.len() > MIN_HEADING_COUNT
        && count_up_from(&first).is_some_and(|start| start <= 1)
        && count_up_from(&next).is_none();

    let next_kinds = kinds(&next);
    let is_of_other_kind = kinds(&first).iter().all(|kind| !next_kinds.contains(kind));
    is_numbered || (is_of_other_kind && are_distinct(first))
}

/// Returns the first number if the names end in consecutive numbers. For `x1`, `x2`, `x3` it
/// returns 1.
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
    sorting::sort(&mut names);
    names.array_windows().all(|[name, next]| name != next)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Character,
    Word,
}

/// Returns the kinds of value (number, single character or word) that occur in `names`, without
/// duplicates.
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
