//! The error type: a kind of failure, and the diagnostics that explain it.

mod diagnostic;
mod span;
mod wording;

pub use diagnostic::Diagnostic;
pub use span::{Document, Span};
pub use wording::{counted, is_unprintable, listed, nearest, printable};

use std::{fmt, io};

use rustc_hash::FxHashSet;

use wording::shortened;

use crate::grid::Point;

/// The most diagnostics that the report of a failure shows in full. The rest are only counted.
pub const MAX_REPORTED_DIAGNOSTICS: usize = 10;

/// The most valid names that the hint lists when the user gives an unknown name.
const MAX_LISTED_NAMES: usize = 24;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of a failure: bad input, rules that no map can obey, or a search that gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input or option is wrong, or reading or writing failed.
    Input,
    /// The search proved that no map obeys the rules.
    NoSolution,
    /// The search ran out of time or attempts. A map that obeys the rules may still exist.
    GaveUp,
}

/// The error type of this crate.
///
/// `{}` displays it as one line, which starts with the place in the file if that is known. `{:#}`
/// displays the full report, with an excerpt of the file and hints. Both forms name options as
/// [`Options::set`](crate::Options::set) does, such as `size` for the flag `--size`.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    /// The errors and warnings to report, of which there is at least one. The methods `at`, `hint`
    /// and `about` change only the first.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The kind of the I/O error that caused this error, or `None` if it had another cause.
    pub(crate) io: Option<io::ErrorKind>,
    cells: Vec<Point>,
}

impl Error {
    /// Returns which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Lists the cells to blame when a search has failed: the pins that clash, the cell where
    /// nothing fits, or the cell near which the search kept failing. Other errors have none.
    pub fn cells(&self) -> &[Point] {
        &self.cells
    }

    pub(crate) fn blaming(self, cells: Vec<Point>) -> Self {
        Self { cells, ..self }
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Input, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            diagnostics: vec![Diagnostic::error(message)],
            io: None,
            cells: Vec::new(),
        }
    }

    /// Creates the error for a name that is not among the `known`, such as "unknown tile `gras`".
    /// Its hint suggests the known name with the closest spelling, or lists the names if none is
    /// close.
    pub(crate) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let known = without_repeats(known);
        let hint = match nearest(name, known.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None if known.is_empty() => "there are none".to_owned(),
            None => format!("expected one of {}", listed(known, MAX_LISTED_NAMES)),
        };
        Self::new(format!("unknown {what} `{name}`")).hint(hint)
    }

    /// Merges `errors` into one input error that holds all their diagnostics. Returns `Ok` if
    /// `errors` is empty.
    pub(crate) fn gather(errors: Vec<Self>) -> Result<()> {
        if errors.is_empty() {
            return Ok(());
        }
        let diagnostics = errors.into_iter().flat_map(|error| error.diagnostics);
        Err(Self {
            kind: ErrorKind::Input,
            diagnostics: diagnostics.collect(),
            io: None,
            cells: Vec::new(),
        })
    }

    /// Points the error at `span` in a file, unless the error already points at a place.
    pub(crate) fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        let first = &mut self.diagnostics[0];
        if first.span.is_none() {
            first.span = span.into();
        }
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.diagnostics[0].hints.push(shortened(hint.into()));
        self
    }

    /// Puts `subject` and a colon before the message.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        let first = &mut self.diagnostics[0];
        first.message = shortened(format!("{subject}: {}", first.message));
        self
    }

    /// Attaches `warnings` that may explain the failure, and drops any warnings attached earlier.
    pub(crate) fn with_warnings(self, warnings: &[Diagnostic]) -> Self {
        let mut error = self.without_warnings();
        error.diagnostics.extend_from_slice(warnings);
        error
    }

    pub(crate) fn without_warnings(mut self) -> Self {
        self.diagnostics.retain(|diagnostic| diagnostic.is_error);
        self
    }

    /// Returns the error as one line for the command-line program. Unlike `Display`, it names
    /// options as flags, such as `--size`.
    pub(crate) fn for_command(&self) -> String {
        self.diagnostics[0].one_line()
    }

    /// Returns whether a write failed because the program reading the output closed the pipe.
    pub(crate) fn is_broken_pipe(&self) -> bool {
        self.io == Some(io::ErrorKind::BrokenPipe)
    }
}

/// Returns `names` in order, keeping only the first occurrence of each.
fn without_repeats<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = FxHashSet::default();
    let mut distinct = Vec::new();
    for name in names {
        let is_new = seen.insert(name);
        if is_new {
            distinct.push(name);
        }
    }
    distinct
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self {
            io: Some(error.kind()),
            ..Self::new(error.to_string())
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return f.write_str(&self.diagnostics[0].for_library().one_line());
        }
        let diagnostics: Vec<Diagnostic> = self
            .diagnostics
            .iter()
            .map(Diagnostic::for_library)
            .collect();
        let colored = false;
        f.write_str(&Diagnostic::render_all(
            &diagnostics,
            MAX_REPORTED_DIAGNOSTICS,
            colored,
        ))
    }
}

impl std::error::Error for Error {}
