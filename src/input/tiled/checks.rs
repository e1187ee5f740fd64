//! Refusing the Tiled files that the `tiled` crate would panic or exhaust memory on.

use std::io::{self, Read};
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::read::{GzDecoder, ZlibDecoder};

use super::cost;
use crate::error::{Document, Result};
use crate::input::memory;
use crate::input::xml::{self, Element};
use crate::limits;
use crate::settings::parse_within;

/// Of any length, in pixels or cells.
const MAX_LENGTH: usize = 1 << 14;
/// In a layer that is written as Base64.
const BYTES_PER_CELL: usize = 4;

/// Checks a file whose outermost element is called `root_name`, and returns that element's text.
/// It adds what loading the file takes to `total_bytes`, which is for all the files of a map.
pub fn checked_markup(
    document: &Arc<Document>,
    root_name: &str,
    total_bytes: &mut usize,
) -> Result<String> {
    let tree = xml::parse(document)?;
    let root = Element::root(document, &tree, root_name)?;
    if root.get("infinite") == Some("1") {
        let error = root.error_in("infinite", "an infinite map cannot be a sample");
        return Err(error.hint("untick Infinite in Tiled"));
    }

    *total_bytes = total_bytes.saturating_add(cost::estimate(root));
    memory::check(&document.name, *total_bytes)?;

    for element in root.descendants() {
        check_numbers(element)?;
        match element.name() {
            "layer" => check_layer(element, root)?,
            "image" => check_image(element)?,
            "object" if element.get("template").is_some() => {
                return Err(element.error("a sample cannot hold template objects"));
            }
            _ => {}
        }
    }
    Ok(root.markup().to_owned())
}

fn check_numbers(element: Element<'_>) -> Result<()> {
    element.parse("tilewidth", parse_side)?;
    element.parse("tileheight", parse_side)?;
    element.parse("margin", parse_gap)?;
    element.parse("spacing", parse_gap)?;
    element.parse("tilecount", |text| {
        parse_within(text, 0..=limits::TILED_TILES)
    })?;
    Ok(())
}

fn parse_side(text: &str) -> Result<usize, String> {
    parse_within(text, 1..=MAX_LENGTH)
}

fn parse_gap(text: &str) -> Result<usize, String> {
    parse_within(text, 0..=MAX_LENGTH)
}

fn check_image(image: Element<'_>) -> Result<()> {
    let margin = match image.parent() {
        Some(tileset) => tileset.parse("margin", parse_gap)?.unwrap_or(0),
        None => 0,
    };
    let width = image.parse("width", parse_side)?;
    let height = image.parse("height", parse_side)?;
    if let (Some(width), Some(height)) = (width, height)
        && width.min(height) < margin
    {
        return Err(image.error("this image is smaller than its tileset's margin"));
    }
    Ok(())
}

fn check_layer(layer: Element<'_>, map: Element<'_>) -> Result<()> {
    let width = map.parse("width", parse_side)?.unwrap_or(0);
    let height = map.parse("height", parse_side)?.unwrap_or(0);
    let expected = width * height;
    if expected > limits::SAMPLE_CELLS {
        let message = format!("a sample has at most {} cells", limits::SAMPLE_CELLS);
        return Err(layer.error(message));
    }
    if layer.get("width") != map.get("width") || layer.get("height") != map.get("height") {
        return Err(layer.error("this layer is not the size of the map"));
    }

    let data_elements: Vec<Element<'_>> = layer.children_named("data").collect();
    if let [data] = data_elements[..]
        && cell_count(data, expected) == Some(expected)
    {
        return Ok(());
    }
    Err(layer.error(format!(
        "this layer does not hold the map's {expected} cells as CSV or Base64, \
         plain or with zlib or gzip"
    )))
}

/// `None` if `data` cannot be decoded. Stops just past `max`, since compressed data can swell a
/// thousandfold.
fn cell_count(data: Element<'_>, max: usize) -> Option<usize> {
    let text = data.only_text()?;
    if data.get("encoding")? == "csv" {
        return Some(text.split(',').count());
    }

    let bytes = BASE64.decode(text.trim()).ok()?;
    let reader: Box<dyn Read> = match data.get("compression") {
        None => Box::new(&bytes[..]),
        Some("zlib") => Box::new(ZlibDecoder::new(&bytes[..])),
        Some("gzip") => Box::new(GzDecoder::new(&bytes[..])),
        Some(_) => return None,
    };
    let max_bytes = (max + 1) * BYTES_PER_CELL;
    let byte_count = io::copy(&mut reader.take(max_bytes as u64), &mut io::sink()).ok()?;
    Some(byte_count as usize / BYTES_PER_CELL)
}
