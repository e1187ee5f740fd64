//! Reading XML, with the place of every element and attribute.

use std::sync::Arc;

use crate::error::{Document, Error, Result, Span, is_unprintable};
use crate::limits;

pub fn parse(document: &Arc<Document>) -> Result<roxmltree::Document<'_>> {
    check_nesting(document)?;
    roxmltree::Document::parse(&document.text).map_err(|error| {
        let span = Span::at_position(document, error.pos().row as usize, error.pos().col as usize);
        Error::new(format!("invalid XML: {error}")).at(span)
    })
}

/// The parsers recurse, so depth is checked before they see the text.
fn check_nesting(document: &Arc<Document>) -> Result<()> {
    let (text, mut depth, mut at) = (&document.text, 0usize, 0);
    while let Some(start) = text[at..].find('<').map(|start| at + start) {
        let tag = &text[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|marks| tag.starts_with(marks.0));
        let mut quote = None;
        let closes = |c: char| {
            quote = if quote == Some(c) {
                None
            } else {
                quote.or(Some(c).filter(|c| "\"'".contains(*c)))
            };
            c == '>' && quote.is_none()
        };
        let Some(end) = skipped.map_or_else(|| tag.find(closes), |marks| tag.find(marks.1)) else {
            break;
        };
        at = start + end.max(1);
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if skipped.is_none() && !tag[..end].ends_with('/') {
            depth += 1;
        }
        if depth > limits::NESTING {
            return Err(Error::new(format!(
                "elements are nested more than {} deep",
                limits::NESTING
            ))
            .at(Span::new(document, start..at)));
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Arc<Document>,
    pub node: roxmltree::Node<'a, 'a>,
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
            node: tree.root_element(),
        };
        if root.name() == name {
            return Ok(root);
        }
        let error =
            Error::new(format!("expected <{name}> here, not <{}>", root.name())).at(root.span());
        Err(if root.name() == "samples" {
            error.hint("this is a job list: run it with `wavefold batch`")
        } else {
            error
        })
    }

    /// Another element of the same file.
    pub fn with(self, node: roxmltree::Node<'a, 'a>) -> Self {
        Self { node, ..self }
    }

    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn span(self) -> Span {
        Span::new(self.document, self.node.range())
    }

    /// The place of an attribute's value, or of the element if it has no such attribute.
    pub fn span_of(self, attribute: &str) -> Span {
        self.node.attribute_node(attribute).map_or_else(
            || self.span(),
            |found| Span::new(self.document, found.range_value()),
        )
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.node
            .children()
            .filter(roxmltree::Node::is_element)
            .map(move |node| self.with(node))
    }

    /// Fails if this has an attribute or a child that is not named here.
    pub fn allow(self, attributes: &[&str], children: &[&str]) -> Result<Self> {
        if let Some(odd) = self
            .node
            .attributes()
            .find(|found| found.namespace().is_none() && !attributes.contains(&found.name()))
        {
            return Err(
                Error::unknown("attribute", odd.name(), attributes.iter().copied())
                    .at(Span::new(self.document, odd.range())),
            );
        }
        match self
            .children()
            .find(|child| !children.contains(&child.name()))
        {
            Some(odd) => {
                Err(Error::unknown("element", odd.name(), children.iter().copied()).at(odd.span()))
            }
            None => Ok(self),
        }
    }

    pub fn get(self, attribute: &str) -> Option<&'a str> {
        self.node.attribute(attribute).map(str::trim)
    }

    pub fn need(self, attribute: &str) -> Result<&'a str> {
        match self.get(attribute) {
            None | Some("") => {
                Err(Error::new(format!("<{}> needs a `{attribute}`", self.name())).at(self.span()))
            }
            Some(text) if text.contains(is_unprintable) => {
                Err(Error::new("this holds a control character").at(self.span_of(attribute)))
            }
            Some(text) => Ok(text),
        }
    }

    /// An attribute, if it is there, as `parse` reads it. The parser's error says what was expected.
    pub fn parsed<T>(
        self,
        attribute: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let invalid = |text: &str, why: String| {
            Error::new(format!("invalid {attribute} `{text}`: {why}")).at(self.span_of(attribute))
        };
        self.get(attribute)
            .map(|text| parse(text).map_err(|why| invalid(text, why)))
            .transpose()
    }
}
