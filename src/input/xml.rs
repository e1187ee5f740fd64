//! Parses XML, and keeps the position of every element and attribute for error messages.

use std::sync::Arc;

use super::memory;
use crate::error::{Document, Error, Result, Span, is_unprintable};
use crate::limits;

/// The memory that parsing takes for each byte, tag and attribute, and for each declaration of a
/// namespace, as measured on the densest files.
const BYTES_PER_BYTE: usize = 40;
const BYTES_PER_TAG: usize = 320;
const BYTES_PER_ATTRIBUTE: usize = 160;
const BYTES_PER_NAMESPACE: usize = 34_000;

pub fn parse(document: &Arc<Document>) -> Result<roxmltree::Document<'_>> {
    let counts = check_tags(document)?;
    memory::check(&document.name, estimate(&document.text, counts))?;

    // Allow a DOCTYPE, which old files have and which is never fetched. Refuse it if it declares
    // entities, because they could expand without limit.
    let options = roxmltree::ParsingOptions {
        allow_dtd: !document.text.contains("<!ENTITY"),
        ..roxmltree::ParsingOptions::default()
    };
    roxmltree::Document::parse_with_options(&document.text, options).map_err(|error| {
        let position = error.pos();
        let span = Span::at_position(document, position.row as usize, position.col as usize);
        Error::new(format!("invalid XML: {error}")).at(span)
    })
}

/// Replaces numeric character references such as `&#x301;` with their characters, so that accents
/// can be normalised before parsing. References to ASCII punctuation, spaces and control characters
/// are left for the parser, since they could be mistaken for markup or layout.
pub fn with_letters_spelled_out(text: &str) -> String {
    let mut chunks = text.split("&#");
    let mut spelled = chunks.next().unwrap_or_default().to_owned();
    for chunk in chunks {
        if let Some((number, rest)) = chunk.split_once(';')
            && let Some(letter) = referenced_letter(number)
        {
            spelled.push(letter);
            spelled.push_str(rest);
        } else {
            spelled.push_str("&#");
            spelled.push_str(chunk);
        }
    }
    spelled
}

fn referenced_letter(number: &str) -> Option<char> {
    let code = match number.strip_prefix('x') {
        Some(digits) => u32::from_str_radix(digits, 16).ok()?,
        None => number.parse().ok()?,
    };
    let c = char::from_u32(code)?;
    let is_letter = c.is_ascii_alphanumeric() || (!c.is_ascii() && !is_unprintable(c));
    is_letter.then_some(c)
}

/// The number of tags and attributes in an XML file, for estimating the memory needed to parse it.
#[derive(Clone, Copy, Default)]
struct Counts {
    tags: usize,
    attributes: usize,
}

/// Estimates the most memory that parsing `text` takes.
fn estimate(text: &str, counts: Counts) -> usize {
    let costs = [
        text.len().saturating_mul(BYTES_PER_BYTE),
        counts.tags.saturating_mul(BYTES_PER_TAG),
        counts.attributes.saturating_mul(BYTES_PER_ATTRIBUTE),
        text.matches("xmlns")
            .count()
            .saturating_mul(BYTES_PER_NAMESPACE),
    ];
    costs.into_iter().fold(0, usize::saturating_add)
}

/// Counts the tags and attributes, and fails if elements nest too deeply or one has too many
/// attributes. This must run before parsing, because the parsers recurse, and compare each
/// attribute of an element with every other.
fn check_tags(document: &Arc<Document>) -> Result<Counts> {
    let text = &document.text;
    let mut counts = Counts::default();
    let mut depth: usize = 0;
    let mut position = 0;
    while let Some(distance) = text[position..].find('<') {
        let start = position + distance;
        let Some(tag) = Tag::at_start_of(&text[start..]) else {
            break;
        };
        position = start + tag.length;
        counts.tags += 1;
        counts.attributes += tag.attribute_count;

        match tag.kind {
            TagKind::Opening => depth += 1,
            TagKind::Closing => depth = depth.saturating_sub(1),
            TagKind::SelfContained => {}
        }
        if depth > limits::NESTING {
            let message = format!("elements are nested more than {} deep", limits::NESTING);
            return Err(Error::new(message).at(Span::new(document, start..position)));
        }
        if tag.attribute_count > limits::ATTRIBUTES {
            let message = format!(
                "this element has more than {} attributes",
                limits::ATTRIBUTES
            );
            return Err(Error::new(message).at(Span::new(document, start..position)));
        }
    }
    Ok(counts)
}

/// Any XML markup that starts with `<`, including comments and declarations.
struct Tag {
    kind: TagKind,
    /// The length of the tag in bytes, without its closing `>`, `-->` or the like.
    length: usize,
    attribute_count: usize,
}

enum TagKind {
    Opening,
    Closing,
    /// Markup that does not change the nesting depth: an empty element, a declaration, a comment, a
    /// CDATA section or a processing instruction.
    SelfContained,
}

impl Tag {
    /// Measures the tag at the start of `text`. Returns `None` for a comment, CDATA section or
    /// processing instruction that is never closed.
    fn at_start_of(text: &str) -> Option<Self> {
        for (opening, closing) in [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")] {
            if text.starts_with(opening) {
                return Some(Self {
                    kind: TagKind::SelfContained,
                    length: text.find(closing)?,
                    attribute_count: 0,
                });
            }
        }
        // Count the attributes even if the tag is never closed, because the parser collects them
        // before it notices.
        let length = unquoted(text, '>').next().unwrap_or(text.len());
        let attribute_count = unquoted(&text[..length], '=').count();
        let kind = if text.starts_with("</") {
            TagKind::Closing
        } else if text[..length].ends_with('/') || text.starts_with("<!") {
            TagKind::SelfContained
        } else {
            TagKind::Opening
        };
        Some(Self {
            kind,
            length,
            attribute_count,
        })
    }
}

/// Returns the byte offsets in `text` at which `wanted` occurs outside quotes.
fn unquoted(text: &str, wanted: char) -> impl Iterator<Item = usize> {
    let mut open_quote = None;
    text.char_indices().filter_map(move |(offset, c)| {
        match open_quote {
            None if c == wanted => return Some(offset),
            None if c == '"' || c == '\'' => open_quote = Some(c),
            Some(quote) if c == quote => open_quote = None,
            _ => {}
        }
        None
    })
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Arc<Document>,
    inner: roxmltree::Node<'a, 'a>,
}

impl<'a> Element<'a> {
    /// Returns the document's root element, and fails unless it is called `name`.
    pub fn root(
        document: &'a Arc<Document>,
        tree: &'a roxmltree::Document<'a>,
        name: &str,
    ) -> Result<Self> {
        let root = Self {
            document,
            inner: tree.root_element(),
        };
        if root.name() == name {
            return Ok(root);
        }
        let error = root.error(format!("expected <{name}> here, not <{}>", root.name()));
        if root.name() == "samples" {
            return Err(error.hint("this is a job list: run it with `wavefold batch`"));
        }
        Err(error)
    }

    /// Wraps another node of the same document as an `Element`.
    fn wrap(self, inner: roxmltree::Node<'a, 'a>) -> Self {
        Self { inner, ..self }
    }

    pub fn name(self) -> &'a str {
        self.inner.tag_name().name()
    }

    /// Returns the text directly inside this element, without any comments.
    pub fn text(self) -> String {
        let chunks = self.inner.children().filter(roxmltree::Node::is_text);
        chunks.filter_map(|chunk| chunk.text()).collect()
    }

    /// Returns the name, the value and the value's position in the file for each attribute.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str, Span)> {
        self.inner.attributes().map(move |it| {
            let span = Span::new(self.document, it.range_value());
            (it.name(), it.value(), span)
        })
    }

    pub fn span(self) -> Span {
        Span::new(self.document, self.inner.range())
    }

    /// Returns the position of an attribute's value in the file, or the element's position if the
    /// attribute is missing.
    pub fn span_of(self, attribute: &str) -> Span {
        match self.inner.attribute_node(attribute) {
            Some(found) => Span::new(self.document, found.range_value()),
            None => self.span(),
        }
    }

    /// Makes an error that points at this element in the file.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span())
    }

    /// Makes an error that points at the value of `attribute` in the file.
    pub fn error_in(self, attribute: &str, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span_of(attribute))
    }

    /// Makes the "unknown element" error for this element. `known` lists the names that are allowed
    /// here.
    pub fn unknown(self, known: &[&str]) -> Error {
        Error::unknown("element", self.name(), known.iter().copied()).at(self.span())
    }

    pub fn parent(self) -> Option<Self> {
        self.inner.parent_element().map(|parent| self.wrap(parent))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.inner
            .children()
            .filter(roxmltree::Node::is_element)
            .map(move |child| self.wrap(child))
    }

    pub fn children_named(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    /// Returns this element and all the elements nested in it, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.inner
            .descendants()
            .filter(roxmltree::Node::is_element)
            .map(move |descendant| self.wrap(descendant))
    }

    /// Fails if this element has an attribute that is not in `attributes`, or a child element that
    /// is not in `children`.
    pub fn check_names(self, attributes: &[&str], children: &[&str]) -> Result<()> {
        for attribute in self.inner.attributes() {
            let name = attribute.name();
            if attribute.namespace().is_none() && !attributes.contains(&name) {
                let span = Span::new(self.document, attribute.range());
                return Err(Error::unknown("attribute", name, attributes.iter().copied()).at(span));
            }
        }
        for child in self.children() {
            if !children.contains(&child.name()) {
                return Err(child.unknown(children));
            }
        }
        Ok(())
    }

    pub fn get(self, attribute: &str) -> Option<&'a str> {
        self.inner.attribute(attribute).map(str::trim)
    }

    pub fn require(self, attribute: &str) -> Result<&'a str> {
        let text = self.get(attribute).unwrap_or_default();
        if text.is_empty() {
            return Err(self.error(format!("<{}> needs a `{attribute}`", self.name())));
        }
        if text.contains(is_unprintable) {
            return Err(self.error_in(attribute, "this holds a control character"));
        }
        Ok(text)
    }

    /// Parses the value of `attribute` with `parser`, or returns `None` if the attribute is
    /// missing. An error from `parser` should say what was expected, and is shown to the user.
    pub fn parse<T>(
        self,
        attribute: &str,
        parser: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let Some(text) = self.get(attribute) else {
            return Ok(None);
        };
        parser(text)
            .map(Some)
            .map_err(|why| self.error_in(attribute, format!("invalid {attribute} `{text}`: {why}")))
    }
}
