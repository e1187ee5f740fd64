//! Tiled's documents, apart from how they are spelt.
//!
//! Tiled saves the same content as XML or as JSON. Both are read into a tree of `Element`s with the
//! names that the XML has, and both are written from one, so whatever wavefold does not understand
//! in a tileset still reaches a map in the other spelling. `json` says how the two correspond.

mod element;
pub mod gid;
pub mod json;

pub use element::{Attribute, Element};

/// A tile's colours, clockwise from its top edge, edges and corners in turn. 0 is none.
pub type WangId = [u32; 8];

/// Eight numbers with commas or, before Tiled 1.5, a hexadecimal digit each, from the right.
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
