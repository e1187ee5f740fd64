//! Errors and warnings that can point at a place in a file, and are printed like a compiler's.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::span::{Position, Span};
use super::wording::{printable, shortened, without_flags};

/// One error or warning: its message, the place in a file that it points at (if any), and hints.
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
            message: shortened(message.into()),
            span: None,
            hints: Vec::new(),
        }
    }

    pub(super) fn error(message: impl Into<String>) -> Self {
        Self {
            is_error: true,
            ..Self::warning(message)
        }
    }

    pub fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.span = span.into();
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(shortened(hint.into()));
        self
    }

    /// Returns a copy worded for users of the library, who have no command line. For example, the
    /// flag `--size` becomes the option name `size`.
    pub fn for_library(&self) -> Self {
        Self {
            message: without_flags(&self.message),
            hints: self.hints.iter().map(|hint| without_flags(hint)).collect(),
            ..self.clone()
        }
    }

    /// Returns the diagnostic as `file:line:column: message`, or only the message if it has no
    /// span.
    pub fn one_line(&self) -> String {
        let message = printable(&self.message);
        let Some(span) = &self.span else {
            return message;
        };
        let Position { line, column } = span.position();
        format!("{}:{line}:{column}: {message}", printable(span.file()))
    }

    /// Renders the first `max` diagnostics in full, followed by "and N more" if any are left out.
    pub fn render_all(diagnostics: &[Self], max: usize, colored: bool) -> String {
        let renderer = if colored {
            Renderer::styled()
        } else {
            Renderer::plain()
        };

        let mut paragraphs = Vec::new();
        for diagnostic in diagnostics.iter().take(max) {
            paragraphs.push(diagnostic.render(&renderer));
        }
        if diagnostics.len() > max {
            paragraphs.push(format!("and {} more", diagnostics.len() - max));
        }
        paragraphs.join("\n\n")
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = if self.is_error {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let title = level.primary_title(printable(&self.message));

        let mut group = Group::with_title(title);
        if let Some(span) = &self.span {
            group = group.element(snippet(span));
        }
        for hint in &self.hints {
            let message = Level::HELP.with_name("hint").message(printable(hint));
            group = group.element(message);
        }
        let report = renderer.render(&[group]);
        match &self.span {
            Some(span) => with_true_column(&report, span),
            None => report,
        }
    }
}

/// Returns the line of the file where `span` starts, with the span marked for underlining.
fn snippet(span: &Span) -> Snippet<'static, Annotation<'static>> {
    let excerpt = span.excerpt();
    Snippet::source(excerpt.line)
        .line_start(span.position().line)
        .path(printable(span.file()))
        .annotation(AnnotationKind::Primary.span(excerpt.highlight))
}

/// Corrects the column in the `file:line:column` heading of a rendered `report`. The renderer
/// counts columns from the start of the excerpt, which may omit the start of a long line.
fn with_true_column(report: &str, span: &Span) -> String {
    let Position { line, column } = span.position();
    let excerpt = span.excerpt();
    let in_excerpt = excerpt.line[..excerpt.highlight.start].chars().count() + 1;
    let place = |column: usize| format!("{}:{line}:{column}", printable(span.file()));
    report.replacen(&place(in_excerpt), &place(column), 1)
}
