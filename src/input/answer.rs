//! What clingo prints for an exported problem.

use super::memory::{self, Costs, Mark};
use crate::error::{Document, Error, ErrorKind, Result};
use crate::grid::Point;

/// How an atom such as `at((3,4),17)` begins.
const ATOM_START: &str = "at((";

/// An atom has two opening brackets, and a comma before each further coordinate.
const COSTS: Costs = Costs {
    per_byte: 1,
    per_mark: &[Mark::new(b'(', 32), Mark::new(b',', 16)],
};

/// The pattern that an answer puts at a node.
#[derive(Clone, Copy, Debug)]
pub struct Atom {
    pub node: Point,
    pub pattern: usize,
}

/// Each `at` atom in the last answer. Reads clingo's plain, quiet and JSON output.
///
/// A map that is all holes has no node, and so its answer has no atom.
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

/// The end of `text`, from where its last answer begins.
fn last_answer(text: &str) -> &str {
    let heading = text.rfind("Answer:").or_else(|| text.rfind("\"Value\""));
    if let Some(start) = heading {
        return &text[start..];
    }
    // Quiet output has no headings, and an answer on each line.
    let last_atom = text.rfind(ATOM_START).unwrap_or(0);
    let line_start = text[..last_atom].rfind('\n').unwrap_or(0);
    &text[line_start..]
}

/// Whether the lines after the last answer say that clingo was stopped, or give a cost that it did
/// not prove to be the least.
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

/// A line without the indentation, quote or comment sign that some formats put before its words.
fn without_markup(line: &str) -> &str {
    line.trim_start_matches([' ', '"', '%'])
}

fn cut_short() -> Error {
    let message = "gave up: clingo stopped before it had finished its search";
    let hint = "give clingo more time; to take its last answer as it is, \
                pass only the lines of atoms, as `grep -F 'at(('` does";
    Error::of_kind(ErrorKind::GaveUp, message).hint(hint)
}

/// Reads what follows `ATOM_START`: `x,y),pattern)` or `x,y,z),pattern)`.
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

/// Why output with no atoms has none.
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
