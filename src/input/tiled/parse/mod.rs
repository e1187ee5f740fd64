//! A Tiled file, in XML or JSON, becomes a tree of elements.
//!
//! What is in a map's object layers and image layers is never looked at. A layer's cells stay text.

mod json;
mod xml;

use crate::error::Result;
use crate::input::files::File;
use crate::model::tiled::Original;
use crate::settings::Settings;

/// A file whose outermost element must be called `root_name`.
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
