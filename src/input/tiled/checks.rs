//! Refusing the Tiled files that the `tiled` crate would panic or exhaust memory on.

use std::io::{self, Read};
use std::sync::Arc;

use base64::Engine;
use flate2::read::{GzDecoder, ZlibDecoder};

use crate::error::{Document, Error, Result};
use crate::input::xml::{self, Element};
use crate::limits;
use crate::settings::parse_within;

/// Checks a file whose outermost element is `root`, and returns that element's text.
pub fn vet(document: &Arc<Document>, root: &str) -> Result<String> {
    let tree = xml::parse(document)?;
    let root = Element::root(document, &tree, root)?;
    if root.get("infinite") == Some("1") {
        return Err(Error::new("an infinite map cannot be a sample")
            .at(root.span_of("infinite"))
            .hint("untick Infinite in Tiled"));
    }
    for element in root
        .node
        .descendants()
        .filter(roxmltree::Node::is_element)
        .map(|node| root.with(node))
    {
        let fail = |message: &str| Err(Error::new(message).at(element.span()));
        for (attribute, least) in [
            ("tilewidth", 1),
            ("tileheight", 1),
            ("margin", 0),
            ("spacing", 0),
        ] {
            length(element, attribute, least)?;
        }
        element.parsed("tilecount", |text| parse_within(text, 0..=1 << 18))?;
        match element.name() {
            "layer" => vet_layer(element, root)?,
            "image" => {
                let margin = element
                    .node
                    .parent_element()
                    .map_or(Ok(None), |parent| length(root.with(parent), "margin", 0))?;
                if length(element, "width", 1)?
                    .min(length(element, "height", 1)?)
                    .is_some_and(|side| Some(side) < margin)
                {
                    return fail("this image is smaller than its tileset's margin");
                }
            }
            "object" if element.get("template").is_some() => {
                return fail("a sample cannot hold template objects");
            }
            _ => {}
        }
    }
    Ok(document.text[root.node.range()].to_owned())
}

fn length(element: Element<'_>, attribute: &str, least: usize) -> Result<Option<usize>> {
    element.parsed(attribute, |text| parse_within(text, least..=1 << 14))
}

fn vet_layer(layer: Element<'_>, map: Element<'_>) -> Result<()> {
    let fail = |message: String| Err(Error::new(message).at(layer.span()));
    let cells = length(map, "width", 1)?.unwrap_or(0) * length(map, "height", 1)?.unwrap_or(0);
    if cells > limits::SAMPLE_CELLS {
        return fail(format!(
            "a sample has at most {} cells",
            limits::SAMPLE_CELLS
        ));
    }
    if ["width", "height"]
        .iter()
        .any(|side| layer.get(side) != map.get(side))
    {
        return fail("this layer is not the size of the map".into());
    }
    let counts: Vec<_> = layer
        .children()
        .filter(|child| child.name() == "data")
        .map(|data| count_cells(data, cells))
        .collect();
    if counts != [Some(cells)] {
        return fail(format!(
            "this layer does not hold the map's {cells} cells as CSV or Base64, plain or with zlib or gzip"
        ));
    }
    Ok(())
}

/// Stops just past `most`, since compressed data can swell a thousandfold.
fn count_cells(data: Element<'_>, most: usize) -> Option<usize> {
    let text = data
        .node
        .text()
        .filter(|_| data.node.children().count() == 1)?;
    if data.get("encoding")? == "csv" {
        return Some(text.split(',').count());
    }
    let bytes = base64::engine::general_purpose::STANDARD
        .decode(text.trim())
        .ok()?;
    let reader: Box<dyn Read> = match data.get("compression") {
        None => Box::new(&bytes[..]),
        Some("zlib") => Box::new(ZlibDecoder::new(&bytes[..])),
        Some("gzip") => Box::new(GzDecoder::new(&bytes[..])),
        Some(_) => return None,
    };
    Some(io::copy(&mut reader.take(4 * (most as u64 + 1)), &mut io::sink()).ok()? as usize / 4)
}
