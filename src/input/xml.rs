//! Reading XML, with the span of every element and attribute.

use std::sync::Arc;

use super::memory;
use crate::error::{Document, Error, Result, Span, is_unprintable};
use crate::limits;

/// An element, a stretch of text, a comment or an attribute.
const BYTES_PER_NODE: usize = 80;
/// Of the whole text, where it has entities to replace.
const TEXT_COPIES: usize = 4;

pub fn parse(document: &Arc<Document>) -> Result<roxmltree::Document<'_>> {
    let counts = check_tags(document)?;
    memory::check(&document.name, estimate(&document.text, counts))?;

    // Old files name a document type, which is never fetched. Entities could swell without bound.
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

/// Replaces references such as `&#x301;` by their characters, so that accents can be composed.
/// Those that may stand for markup or layout are left to the parser.
pub fn with_letters_spelled_out(text: &str) -> String {
    let mut pieces = text.split("&#");
    let mut spelled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((number, rest)) = piece.split_once(';')
            && let Some(letter) = referenced_letter(number)
        {
            spelled.push(letter);
            spelled.push_str(rest);
        } else {
            spelled.push_str("&#");
            spelled.push_str(piece);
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

/// How much markup a file has.
#[derive(Clone, Copy, Default)]
struct Counts {
    tags: usize,
    attributes: usize,
}

/// An upper bound on the bytes that parsing takes. The parser guesses its room from the `<` and `=`
/// in the text, even those in comments.
fn estimate(text: &str, counts: Counts) -> usize {
    let node_guess = text.matches('<').count().min(text.len() / 4);
    let attribute_guess = text.matches('=').count().min(text.len() / 5);
    // Each tag may be followed by text.
    let nodes = memory::capacity(node_guess, 2 * counts.tags);
    let attributes = memory::capacity(attribute_guess, counts.attributes);

    let tree_bytes = (nodes + attributes).saturating_mul(BYTES_PER_NODE);
    let parts = [tree_bytes, namespace_bytes(text), text.len() * TEXT_COPIES];
    parts.into_iter().fold(0, usize::saturating_add)
}

/// An element that declares a namespace gets its own list of all those around it.
fn namespace_bytes(text: &str) -> usize {
    const BYTES_PER_ENTRY: usize = 4;
    let declarations = text.matches("xmlns").count();
    let longest_list = declarations.min((limits::NESTING + 1) * limits::ATTRIBUTES);
    declarations.saturating_mul(longest_list * BYTES_PER_ENTRY)
}

/// The parsers recurse, and compare each attribute of an element with every other, so both are
/// bounded before they see the text.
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

/// Anything that begins with `<`.
struct Tag {
    kind: TagKind,
    /// In bytes, without the `>` or whatever else ends it.
    length: usize,
    attribute_count: usize,
}

enum TagKind {
    Opening,
    Closing,
    /// An empty element, a declaration, a comment, character data or a processing instruction.
    SelfContained,
}

impl Tag {
    /// `None` for a comment or the like that never ends.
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
        // The parser gathers the attributes even of a tag that never ends.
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

/// The offsets at which `wanted` stands outside the values of attributes.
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
    /// The outermost element, which must be called `name`.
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

    /// Another element of the same file.
    fn wrap(self, inner: roxmltree::Node<'a, 'a>) -> Self {
        Self { inner, ..self }
    }

    pub fn name(self) -> &'a str {
        self.inner.tag_name().name()
    }

    /// The text between the tags, without any comments.
    pub fn text(self) -> String {
        let pieces = self.inner.children().filter(roxmltree::Node::is_text);
        pieces.filter_map(|piece| piece.text()).collect()
    }

    /// The name and value of each attribute, and the span of the value.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str, Span)> {
        self.inner.attributes().map(move |it| {
            let span = Span::new(self.document, it.range_value());
            (it.name(), it.value(), span)
        })
    }

    pub fn span(self) -> Span {
        Span::new(self.document, self.inner.range())
    }

    /// The span of an attribute's value, or of the element if it has no such attribute.
    pub fn span_of(self, attribute: &str) -> Span {
        match self.inner.attribute_node(attribute) {
            Some(found) => Span::new(self.document, found.range_value()),
            None => self.span(),
        }
    }

    /// An error that points at the element.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span())
    }

    /// An error that points at the value of an attribute.
    pub fn error_in(self, attribute: &str, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span_of(attribute))
    }

    /// The error for an element whose name is not among the `known`.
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

    /// This element and all those inside it, in the order of the file.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.inner
            .descendants()
            .filter(roxmltree::Node::is_element)
            .map(move |descendant| self.wrap(descendant))
    }

    /// Fails if this has an attribute or a child that is not named here.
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

    /// An attribute, if it is there, as `parser` reads it. The parser's error says what was
    /// expected.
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
