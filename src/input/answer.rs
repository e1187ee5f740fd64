//! What clingo prints for an exported problem.

use crate::error::{Document, Error, ErrorKind, Result};
use crate::grid::Point;

/// The cell and pattern of each `at` atom in the last answer. Reads clingo's plain, quiet and JSON output.
pub fn read(document: &Document) -> Result<Vec<(Point, usize)>> {
    let text = &document.text;
    // Quiet output has no headings, and an answer on each line.
    let last_line = || text[..text.rfind("at((")?].rfind('\n');
    let start = text
        .rfind("Answer:")
        .or_else(|| text.rfind("\"Value\""))
        .or_else(last_line)
        .unwrap_or(0);
    let atoms: Vec<&str> = text[start..]
        .split([' ', '\n', '"'])
        .filter_map(|word| word.strip_prefix("at(("))
        .collect();
    let says = |verdict: &str| {
        text.split(|c: char| !c.is_ascii_uppercase())
            .any(|word| word == verdict)
    };
    if atoms.is_empty() && says("UNSATISFIABLE") {
        return Err(Error::of_kind(
            ErrorKind::NoSolution,
            "no solution: clingo proved that there is none",
        ));
    }
    if atoms.is_empty() && says("UNKNOWN") {
        return Err(Error::of_kind(
            ErrorKind::GaveUp,
            "gave up: clingo stopped before it found an answer",
        )
        .hint("if clingo printed an error, there is a mistake in the program"));
    }
    if atoms.is_empty() {
        return Err(Error::new(format!("{} holds no answer", document.name))
            .hint("pass what clingo prints for `wavefold export`, without -q"));
    }
    let parse = |atom: &str| {
        let (cell, pattern) = atom.split_once("),")?;
        let axes: Vec<usize> = cell
            .split(',')
            .map(|axis| axis.parse().ok())
            .collect::<Option<_>>()?;
        let (&[x, y] | &[x, y, _]) = &axes[..] else {
            return None;
        };
        Some((
            [x, y, axes.get(2).copied().unwrap_or(0)],
            pattern.split_once(')')?.0.parse().ok()?,
        ))
    };
    atoms
        .into_iter()
        .map(|atom| {
            parse(atom)
                .ok_or_else(|| Error::new(format!("{}: cannot read `at(({atom}`", document.name)))
        })
        .collect()
}
