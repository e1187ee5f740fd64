//! How much memory the `tiled` crate takes to load a file.

use crate::input::xml::Element;
use crate::limits;

/// A layer, an object or a property, in a list that has just doubled its room.
const BYTES_PER_ELEMENT: usize = 800;
/// Every tile of a tileset gets an entry, whether or not the file says anything of it.
const BYTES_PER_TILE: usize = 700;
const BYTES_PER_CELL: usize = 64;
/// Two bytes of text can be a point of a polygon, and each orientation of a tile copies its class.
const COPIES_OF_ATTRIBUTES: usize = 100;
const COPIED_ATTRIBUTES: [&str; 3] = ["points", "type", "class"];
const COPIES_OF_TEXT: usize = 6;

/// An upper bound, in bytes, for a file with this outermost element.
pub fn estimate(root: Element<'_>) -> usize {
    let text_bytes = root.markup().len() * COPIES_OF_TEXT;
    let elements = root.descendants().map(element_bytes);
    elements.fold(text_bytes, usize::saturating_add)
}

fn element_bytes(element: Element<'_>) -> usize {
    let copied = COPIED_ATTRIBUTES
        .iter()
        .filter_map(|&name| element.get(name));
    let copied_length: usize = copied.map(str::len).sum();
    let attribute_bytes = copied_length.saturating_mul(COPIES_OF_ATTRIBUTES);

    // A count past the limit is refused by name, so it need not be priced in full.
    let content_bytes = match element.name() {
        "tileset" => number(element, "tilecount").min(limits::TILED_TILES) * BYTES_PER_TILE,
        "layer" => {
            let cells = number(element, "width").saturating_mul(number(element, "height"));
            cells.min(limits::SAMPLE_CELLS) * BYTES_PER_CELL
        }
        _ => 0,
    };
    attribute_bytes.saturating_add(BYTES_PER_ELEMENT + content_bytes)
}

/// Zero if the attribute is missing or no number.
fn number(element: Element<'_>, attribute: &str) -> usize {
    let text = element.get(attribute).unwrap_or_default();
    text.parse().unwrap_or(0)
}
