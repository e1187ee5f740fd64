//! Parses Tiled's XML formats (TMX and TSX) into a tree of elements.

use std::sync::Arc;

use crate::error::{Document, Result};
use crate::input::{memory, xml};
use crate::tiled::{Attribute, Element};

/// The most memory that one parsed element needs. This allows for its name, for spare capacity in a
/// list that has just doubled, and for one copy of the element.
const BYTES_PER_ELEMENT: usize = 420;
const BYTES_PER_ATTRIBUTE: usize = 340;
const COPIES_OF_TEXT: usize = 2;

pub fn parse(document: &Arc<Document>, root_name: &str) -> Result<Element> {
    let tree = xml::parse(document)?;
    let root = xml::Element::root(document, &tree, root_name)?;
    let text_bytes = COPIES_OF_TEXT * document.text.len();
    memory::check(&document.name, text_bytes + tree_bytes(root))?;
    Ok(convert(root))
}

fn tree_bytes(source: xml::Element<'_>) -> usize {
    let own = BYTES_PER_ELEMENT + BYTES_PER_ATTRIBUTE * source.attributes().count();
    own + kept_children(source).map(tree_bytes).sum::<usize>()
}

fn convert(source: xml::Element<'_>) -> Element {
    let attributes = source.attributes().map(|(name, value, span)| Attribute {
        name: name.to_owned(),
        value: value.to_owned(),
        span: Some(span),
    });
    Element {
        name: source.name().to_owned(),
        attributes: attributes.collect(),
        children: kept_children(source).map(convert).collect(),
        text: text_of(source),
        span: Some(source.span()),
    }
}

fn kept_children<'a>(source: xml::Element<'a>) -> impl Iterator<Item = xml::Element<'a>> {
    let is_in_tile = source
        .parent()
        .is_some_and(|parent| parent.name() == "tile");
    let is_left_out = matches!(source.name(), "objectgroup" | "imagelayer") && !is_in_tile;
    let is_cell = move |child: &xml::Element<'_>| holds_cells(source) && child.name() == "tile";
    let children = source.children();
    children.filter(move |child| !is_left_out && !is_cell(child))
}

fn holds_cells(source: xml::Element<'_>) -> bool {
    matches!(source.name(), "data" | "chunk")
}

/// Returns the text of an XML element. Tiled's oldest encoding has a `<tile>` child for each cell
/// of a layer. Such children are converted to CSV text, which needs far less memory.
fn text_of(source: xml::Element<'_>) -> String {
    if source.children().next().is_none() {
        return source.text();
    }
    let mut csv = String::new();
    if holds_cells(source) {
        for cell in source.children_named("tile") {
            csv += cell.get("gid").unwrap_or("0");
            csv.push(',');
        }
    }
    csv
}
