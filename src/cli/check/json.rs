//! The report of `check --json`.

use serde_json::{Value, json};

use crate::cli::destination;
use crate::error::{Diagnostic, Result, Span};
use crate::input::Source;

/// Prints the report of `check --json` on stdout. `source` is `None` if the input failed to load,
/// and the counts of patterns and transitions are then null.
pub fn print(source: Option<&Source>, diagnostics: &[Diagnostic]) -> Result<()> {
    let problems: Vec<Value> = diagnostics.iter().map(problem).collect();
    let mut report = json!({
        "patterns": source.map(|source| source.spec.model.rules.pattern_count()),
        "transitions": source.map(|source| source.spec.model.transition_count(&source.spec.settings)),
        "problems": problems,
    });
    if let Some(source) = source
        && !source.notes.is_empty()
    {
        report["notes"] = json!(source.notes);
    }
    destination::to_stdout(|out| Ok(writeln!(out, "{report:#}")?))
}

fn problem(diagnostic: &Diagnostic) -> Value {
    let severity = if diagnostic.is_error {
        "error"
    } else {
        "warning"
    };
    let hint = if diagnostic.hints.is_empty() {
        None
    } else {
        Some(diagnostic.hints.join("; "))
    };
    let span = diagnostic.span.as_ref();
    let position = span.map(Span::position);
    json!({
        "severity": severity,
        "message": diagnostic.message,
        "hint": hint,
        "file": span.map(Span::file),
        "line": position.map(|position| position.line),
        "column": position.map(|position| position.column),
    })
}
