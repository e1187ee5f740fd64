//! Errors and warnings that point into a file, rendered as a compiler's are.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::span::{Position, Span};
use super::wording::{printable, shortened, without_flags};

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

    /// As a user of the library sees it, who has no command line.
    pub fn for_library(&self) -> Self {
        Self {
            message: without_flags(&self.message),
            hints: self.hints.iter().map(|hint| without_flags(hint)).collect(),
            ..self.clone()
        }
    }

    /// Its place, if it has one, and its message.
    pub fn one_line(&self) -> String {
        let message = printable(&self.message);
        let Some(span) = &self.span else {
            return message;
        };
        let Position { line, column } = span.position();
        format!("{}:{line}:{column}: {message}", printable(span.file()))
    }

    /// A report of the first `max` diagnostics, and a count of the rest.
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

/// The line of the file where `span` starts, with the span underlined.
fn snippet(span: &Span) -> Snippet<'static, Annotation<'static>> {
    let excerpt = span.excerpt();
    Snippet::source(excerpt.line)
        .line_start(span.position().line)
        .path(printable(span.file()))
        .annotation(AnnotationKind::Primary.span(excerpt.highlight))
}

/// The renderer counts the column within the excerpt, which may lack the start of a long line.
fn with_true_column(report: &str, span: &Span) -> String {
    let Position { line, column } = span.position();
    let excerpt = span.excerpt();
    let in_excerpt = excerpt.line[..excerpt.highlight.start].chars().count() + 1;
    let place = |column: usize| format!("{}:{line}:{column}", printable(span.file()));
    report.replacen(&place(in_excerpt), &place(column), 1)
}
