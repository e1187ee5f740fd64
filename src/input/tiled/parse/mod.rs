//! Parses a Tiled file, in XML or JSON, into a tree of elements.
//!
//! The contents of a map's object layers and image layers are skipped. The cells of a tile layer
//! are kept as text, to be decoded later.

mod json;
mod xml;

use crate::error::Result;
use crate::input::files::File;
use crate::model::tiled::Original;
use crate::settings::Settings;

/// Parses a Tiled file in XML or JSON. Fails unless its outermost element is `root_name`, which is
/// `map` or `tileset`.
pub fn parse(file: &File, root_name: &str, settings: &Settings) -> Result<Original> {
    let document = file.text(settings)?;
    let element = if document.text.trim_start().starts_with(['{', '[']) {
        json::parse(&document, root_name)?
    } else {
        xml::parse(&document, root_name)?
    };
    Ok(Original {
        element,
        folder: file.folder().to_owned(),
    })
}
