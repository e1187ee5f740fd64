//! Prints messages on stderr. Write errors are ignored, because there is nowhere to report them.

use std::io::{self, IsTerminal, Write};

use crate::api::Generator;
use crate::error::{Diagnostic, MAX_REPORTED_DIAGNOSTICS, printable};
use crate::run::{Process, dullness};

pub fn wants_color(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !is_refused && !is_terminal_dumb() && enable_escape_codes()
}

/// Makes the console obey escape codes, and returns whether it does. The classic Windows console
/// prints them as text until it is asked not to.
pub fn enable_escape_codes() -> bool {
    #[cfg(windows)]
    return crossterm::ansi_support::supports_ansi();
    #[cfg(not(windows))]
    true
}

/// Returns whether `TERM` is `dumb`, which means a terminal that does not understand escape codes.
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

/// Prints a warning if the map of `run` has none of the symbols that one of its rules is about.
pub fn idle_rule(generator: &Generator, run: &dyn Process) {
    diagnostics(dullness::idle_rule_warning(generator.spec(), run).as_slice());
}

/// Prints a warning if `run` has made a dull map, such as one that is empty.
pub fn dullness(generator: &Generator, run: &dyn Process) {
    if let Some(warning) = generator.dullness_of(run) {
        diagnostics(&[warning]);
    }
}

/// Prints the seed if it was chosen at random and stderr is a terminal, so that the user can make
/// the same map again. With `--stats` it prints nothing, because the statistics include the seed.
pub fn seed(generator: &Generator, seed: u64) {
    let settings = &generator.spec().settings;
    if settings.seed.is_none() && !settings.stats && io::stderr().is_terminal() {
        note(&format!("seed {seed}"));
    }
}
