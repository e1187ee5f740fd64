//! Errors and warnings that point into a file, as a compiler's do.

use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input or option is wrong, or reading or writing failed.
    Input,
    /// It is proved that no map obeys the rules.
    NoSolution,
    /// The search used up its budget. There may be a map all the same.
    GaveUp,
}

/// A failure. It displays as one line that starts with the place in the file, if there is one. The alternate form,
/// `{:#}`, is the command's full report, with an excerpt and hints.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    /// Never empty.
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) io: Option<io::ErrorKind>,
}

impl Error {
    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Input, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            diagnostics: vec![Diagnostic {
                is_error: true,
                ..Diagnostic::warning(message)
            }],
            io: None,
        }
    }

    /// Fails with all of `errors`, if there are any.
    pub(crate) fn gather(errors: Vec<Self>) -> Result<()> {
        let diagnostics: Vec<Diagnostic> = errors
            .into_iter()
            .flat_map(|error| error.diagnostics)
            .collect();
        if diagnostics.is_empty() {
            Ok(())
        } else {
            Err(Self {
                kind: ErrorKind::Input,
                diagnostics,
                io: None,
            })
        }
    }

    /// Says where the fault is, unless that is known already.
    pub(crate) fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.diagnostics[0].span = self.diagnostics[0].span.take().or(span.into());
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.diagnostics[0].hints.push(hint.into());
        self
    }

    /// Puts `subject` and a colon before the message.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.diagnostics[0].message = format!("{subject}: {}", self.diagnostics[0].message);
        self
    }

    /// Adds warnings that may explain the failure.
    pub(crate) fn with(mut self, warnings: &[Diagnostic]) -> Self {
        self.diagnostics.extend_from_slice(warnings);
        self
    }

    /// The error for a name that is not among the `known`, with the nearest of them as a hint.
    pub(crate) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        let known: Vec<&str> = known
            .into_iter()
            .filter(|name| seen.insert(*name))
            .collect();
        let error = Self::new(format!("unknown {what} `{name}`"));
        match nearest(name, known.iter().copied()) {
            Some(near) => error.hint(format!("did you mean `{near}`?")),
            None if known.is_empty() => error.hint("there are none"),
            None => error.hint(format!(
                "expected one of {}",
                listed(known.iter().copied(), 24)
            )),
        }
    }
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
        if f.alternate() {
            return f.write_str(&Diagnostic::render_all(&self.diagnostics, 10, false));
        }
        if let Some(span) = &self.diagnostics[0].span {
            let (line, column) = span.position();
            write!(f, "{}:{line}:{column}: ", printable(span.file()))?;
        }
        f.write_str(&printable(&self.diagnostics[0].message))
    }
}

impl std::error::Error for Error {}

/// A text file, decoded.
#[derive(Debug)]
pub struct Document {
    pub name: String,
    pub text: String,
}

/// A stretch of a text file.
#[derive(Clone, Debug)]
pub struct Span {
    document: Arc<Document>,
    range: Range<usize>,
}

impl Span {
    pub fn new(document: &Arc<Document>, range: Range<usize>) -> Self {
        let start = document.text.floor_char_boundary(range.start);
        Self {
            range: start..document.text.floor_char_boundary(range.end).max(start),
            document: Arc::clone(document),
        }
    }

    /// The place at a line and column, both counted from 1.
    pub fn at_position(document: &Arc<Document>, line: usize, column: usize) -> Self {
        let start: usize = document
            .text
            .split_inclusive('\n')
            .take(line.saturating_sub(1))
            .map(str::len)
            .sum();
        let at = start
            + document.text[start..]
                .chars()
                .take(column.saturating_sub(1))
                .map(char::len_utf8)
                .sum::<usize>();
        Self::new(document, at..at)
    }

    pub fn file(&self) -> &str {
        &self.document.name
    }

    /// The line and column, both counted from 1.
    pub fn position(&self) -> (usize, usize) {
        let before = &self.document.text[..self.range.start];
        (
            before.matches('\n').count() + 1,
            before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        )
    }

    /// The first line of the stretch made safe to print, and where in it the stretch lies.
    fn excerpt(&self) -> (String, Range<usize>) {
        let (before, rest) = self.document.text.split_at(self.range.start);
        let rest = rest.split('\n').next().unwrap_or_default();
        let (inside, after) = rest.split_at(self.range.len().min(rest.len()));
        let parts = [
            before.rsplit('\n').next().unwrap_or_default(),
            inside,
            after,
        ];
        let [before, inside, after] = parts.map(|part| printable(&part.replace('\t', " ")));
        (
            format!("{before}{inside}{after}"),
            before.len()..before.len() + inside.len(),
        )
    }
}

/// One thing that is wrong.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub is_error: bool,
    pub message: String,
    pub span: Option<Span>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn warning(message: impl Into<String>) -> Self {
        Self {
            is_error: false,
            message: message.into(),
            span: None,
            hints: Vec::new(),
        }
    }

    pub fn at(self, span: impl Into<Option<Span>>) -> Self {
        Self {
            span: span.into(),
            ..self
        }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// A report of the first `most` findings.
    pub fn render_all(diagnostics: &[Self], most: usize, colored: bool) -> String {
        let rest =
            (diagnostics.len() > most).then(|| format!("and {} more", diagnostics.len() - most));
        diagnostics
            .iter()
            .take(most)
            .map(|diagnostic| diagnostic.render(colored))
            .chain(rest)
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    fn render(&self, colored: bool) -> String {
        let level = if self.is_error {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let mut group = Group::with_title(level.primary_title(printable(&self.message)));
        if let Some(span) = &self.span {
            let (line, range) = span.excerpt();
            let snippet = Snippet::source(line)
                .line_start(span.position().0)
                .path(printable(span.file()));
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(range)));
        }
        let group = group.elements(
            self.hints
                .iter()
                .map(|hint| Level::HELP.with_name("hint").message(printable(hint))),
        );
        if colored {
            Renderer::styled()
        } else {
            Renderer::plain()
        }
        .render(&[group])
    }
}

/// Whether a terminal would act on `c` rather than show it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with each unprintable character replaced by a visible one.
pub fn printable(text: &str) -> String {
    let picture = |c: char| {
        char::from_u32(0x2400 + c as u32)
            .filter(|_| c < ' ')
            .unwrap_or('\u{fffd}')
    };
    text.chars()
        .map(|c| if is_unprintable(c) { picture(c) } else { c })
        .collect()
}

/// The known name that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let comparable = |known: &&str| known.len().max(name.len()) <= 64;
    let distance =
        |known: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &known.to_lowercase());
    let (distance, best) = known
        .into_iter()
        .filter(comparable)
        .map(|known| (distance(known), known))
        .min()?;
    (distance <= (name.chars().count() + 1) / 3).then_some(best)
}

/// The first `most` names in quotes, and a count of the rest.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>, most: usize) -> String {
    let mut names = names.into_iter();
    let shown = names
        .by_ref()
        .take(most)
        .map(|name| format!("`{name}`"))
        .collect::<Vec<_>>()
        .join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A number with its noun: `1 tile`, `2 tiles`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
