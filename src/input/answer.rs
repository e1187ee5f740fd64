//! Reads the output that the clingo solver prints for a problem from `wavefold export`.

use super::memory::{self, Costs, Mark};
use crate::error::{Document, Error, ErrorKind, Result};
use crate::grid::Point;

/// The text that starts each atom of clingo's answer, such as `at((3,4),17)`.
const ATOM_START: &str = "at((";

/// The memory needed to parse an answer. Atoms are counted by their punctuation: each has two
/// opening brackets, and a comma before each further number.
const COSTS: Costs = Costs {
    per_byte: 1,
    per_mark: &[Mark::new(b'(', 32), Mark::new(b',', 16)],
};

/// One fact from clingo's answer, which says that `pattern` lies at `node`.
#[derive(Clone, Copy, Debug)]
pub struct Atom {
    pub node: Point,
    pub pattern: usize,
}

/// Returns the `at` atoms of the last answer in clingo's output, which may be plain, quiet or JSON.
///
/// An answer without atoms is an error unless `is_all_holes` is set, since a map that is all holes
/// has no nodes to place patterns on.
pub fn read(document: &Document, is_all_holes: bool) -> Result<Vec<Atom>> {
    let answer = last_answer(&document.text);
    if answer.contains(ATOM_START) && was_cut_short(answer) {
        return Err(cut_short());
    }
    memory::check(&document.name, COSTS.estimate(answer))?;

    let mut atoms = Vec::new();
    for word in answer.split([' ', '\n', '"']) {
        let Some(arguments) = word.strip_prefix(ATOM_START) else {
            continue;
        };
        let atom = parse_arguments(arguments)
            .ok_or_else(|| Error::new(format!("{}: cannot read `{word}`", document.name)))?;
        atoms.push(atom);
    }
    let is_solved = || {
        ["SATISFIABLE", "OPTIMUM"]
            .iter()
            .any(|verdict| has_verdict(&document.text, verdict))
    };
    if atoms.is_empty() && !(is_all_holes && is_solved()) {
        return Err(no_answer(document));
    }
    Ok(atoms)
}

/// Returns the end of clingo's output, starting where its last answer begins.
fn last_answer(text: &str) -> &str {
    let heading = text.rfind("Answer:").or_else(|| text.rfind("\"Value\""));
    if let Some(start) = heading {
        return &text[start..];
    }
    // Clingo's quiet output has no headings, and prints one answer on each line.
    let last_atom = text.rfind(ATOM_START).unwrap_or(0);
    let line_start = text[..last_atom].rfind('\n').unwrap_or(0);
    &text[line_start..]
}

/// Returns whether clingo stopped before it finished. It did if the lines after the last answer
/// report an interruption or a time limit, or give a cost that is not proved optimal.
fn was_cut_short(answer: &str) -> bool {
    let has_line = |starts: &[&str]| {
        let mut lines = answer.lines().map(without_markup);
        lines.any(|line| starts.iter().any(|start| line.starts_with(start)))
    };
    let was_stopped = has_line(&["INTERRUPTED", "TIME LIMIT"]);
    let has_cost = has_line(&["Optimization", "Costs\"", "COST "]);
    let is_optimal = has_line(&["OPTIMUM", "Result\": \"OPTIMUM"]);
    was_stopped || (has_cost && !is_optimal)
}

/// Strips the indentation, quote or `%` that some of clingo's output formats put at the start of a
/// line.
fn without_markup(line: &str) -> &str {
    line.trim_start_matches([' ', '"', '%'])
}

fn cut_short() -> Error {
    let message = "gave up: clingo stopped before it had finished its search";
    let hint = "give clingo more time; to take its last answer as it is, \
                pass only the lines of atoms, as `grep -F 'at(('` does";
    Error::of_kind(ErrorKind::GaveUp, message).hint(hint)
}

/// Parses the rest of an atom after `at((`, which is `x,y),pattern)` or `x,y,z),pattern)`.
fn parse_arguments(arguments: &str) -> Option<Atom> {
    let (coordinates, rest) = arguments.split_once("),")?;
    let (pattern, _) = rest.split_once(')')?;
    let coordinates: Vec<usize> = coordinates
        .split(',')
        .map(|coordinate| coordinate.parse().ok())
        .collect::<Option<_>>()?;
    let node = match coordinates[..] {
        [x, y] => [x, y, 0],
        [x, y, z] => [x, y, z],
        _ => return None,
    };
    let pattern = pattern.parse().ok()?;
    Some(Atom { node, pattern })
}

/// Returns the error for clingo output that has no atoms: there is no solution, clingo gave up, or
/// the text is not an answer at all.
fn no_answer(document: &Document) -> Error {
    if has_verdict(&document.text, "UNSATISFIABLE") {
        let message = "no solution: clingo proved that there is none";
        Error::of_kind(ErrorKind::NoSolution, message)
    } else if has_verdict(&document.text, "UNKNOWN") {
        let message = "gave up: clingo stopped before it found an answer";
        Error::of_kind(ErrorKind::GaveUp, message)
            .hint("if clingo printed an error, there is a mistake in the program")
    } else {
        Error::new(format!("{} holds no answer", document.name))
            .hint("pass what clingo prints for `wavefold export`, without -q")
    }
}

fn has_verdict(text: &str, verdict: &str) -> bool {
    text.split(|c: char| !c.is_ascii_uppercase())
        .any(|word| word == verdict)
}
