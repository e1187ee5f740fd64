//! Messages on stderr. If that is closed there is nobody left to tell, so failures are ignored.

use std::io::{self, IsTerminal, Write};

use crate::api::Generator;
use crate::error::{Diagnostic, MAX_REPORTED_DIAGNOSTICS, printable};
use crate::run::Process;

pub fn wants_color(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !is_refused && !is_terminal_dumb()
}

/// Whether the terminal, if there is one, would print escape codes and not obey them.
pub fn is_terminal_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

pub fn note(line: &str) {
    _ = writeln!(io::stderr(), "{}", printable(line));
}

pub fn diagnostics(diagnostics: &[Diagnostic]) {
    if diagnostics.is_empty() {
        return;
    }
    let colored = wants_color(&io::stderr());
    let report = Diagnostic::render_all(diagnostics, MAX_REPORTED_DIAGNOSTICS, colored);
    _ = writeln!(io::stderr(), "{report}");
}

/// Warns if `run` has made a dull map.
pub fn dullness(generator: &Generator, run: &dyn Process) {
    if let Some(warning) = generator.dullness_of(run) {
        diagnostics(&[warning]);
    }
}

/// Prints a random seed for a person at a terminal, so that they can make the map again. With
/// `--stats` the seed is in that line already.
pub fn seed(generator: &Generator, seed: u64) {
    let settings = &generator.spec().settings;
    if settings.seed.is_none() && !settings.stats && io::stderr().is_terminal() {
        note(&format!("seed {seed}"));
    }
}
