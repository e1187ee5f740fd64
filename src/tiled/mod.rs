//! The content of Tiled's documents, independent of whether they are saved as XML or as JSON.
//!
//! Both formats are read into a tree of `Element`s with the names that the XML has, and both are
//! written from such a tree. So whatever wavefold does not understand in a tileset is still copied
//! to the map, even if the map is in the other format. The `json` module says how the formats
//! correspond.

mod element;
pub mod gid;
pub mod json;

pub use element::{Attribute, Element};

/// The terrain colours of a tile's four edges and four corners. They go clockwise from the top
/// edge, with edges and corners alternating. 0 means no colour.
pub type WangId = [u32; 8];

/// Parses a Tiled `wangid`. That is eight numbers separated by commas or, before Tiled 1.5, one
/// hexadecimal number with a digit for each colour, starting from the right.
pub fn parse_wang_id(text: &str) -> Option<WangId> {
    if !text.contains(',') {
        let digits = u32::from_str_radix(text.trim_start_matches("0x"), 16).ok()?;
        return Some(std::array::from_fn(|index| (digits >> (4 * index)) & 0xf));
    }
    let colors = text.split(',').map(|color| color.trim().parse().ok());
    colors.collect::<Option<Vec<u32>>>()?.try_into().ok()
}

/// Whether a reference is a URL or one of Tiled's own resources, and so names no file.
pub fn is_url(source: &str) -> bool {
    let mut schemes = ["data:", "qrc:", "ext:", ":/"].into_iter();
    source.contains("://") || schemes.any(|scheme| source.starts_with(scheme))
}
