//! Loads the images of Tiled tilesets, and caches them so that each is read only once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::data::decode_base64;
use crate::error::Result;
use crate::grid::Raster;
use crate::input::art::read_art;
use crate::input::files::{File, Files};
use crate::input::memory;
use crate::model::Color;
use crate::tiled::Element;

#[derive(Default)]
pub struct Images {
    by_source: FxHashMap<Source, Arc<Raster<Color>>>,
    /// The total memory that the cached images use, in bytes.
    bytes: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum Source {
    File(PathBuf),
    /// The Base64 text of an image that is embedded in the tileset file.
    Embedded(String),
}

impl Images {
    /// Returns the pixels of an `<image>` element. `folder` is the folder of the file that contains
    /// the element, and relative paths start there.
    pub fn load(
        &mut self,
        image: &Element,
        folder: &Path,
        files: &mut Files,
    ) -> Result<Arc<Raster<Color>>> {
        let source = source(image, folder, files)?;
        if let Some(pixels) = self.by_source.get(&source) {
            return Ok(Arc::clone(pixels));
        }

        let pixels = read(&source, files).map_err(|error| error.at(image.span.clone()))?;
        self.bytes += pixels.values.len() * size_of::<Color>();
        memory::check("the images of its tilesets", self.bytes)?;
        let pixels = Arc::new(pixels);
        self.by_source.insert(source, Arc::clone(&pixels));
        Ok(pixels)
    }
}

fn source(image: &Element, folder: &Path, files: &mut Files) -> Result<Source> {
    let name = image.get("source").unwrap_or_default();
    if let Some(data) = image.child("data") {
        Ok(Source::Embedded(data.text.clone()))
    } else if let Some((_, digits)) = name.strip_prefix("data:").and_then(|it| it.split_once(',')) {
        Ok(Source::Embedded(digits.to_owned()))
    } else if name.is_empty() {
        Err(image.error("this image has no `source`"))
    } else {
        Ok(Source::File(files.finder.locate_as_tiled(folder, name)))
    }
}

fn read(source: &Source, files: &mut Files) -> Result<Raster<Color>> {
    let file = match source {
        Source::File(path) => files.read(path)?,
        Source::Embedded(digits) => File::new(
            Path::new("an embedded image"),
            decode_base64(digits)?.into(),
        ),
    };
    Ok(read_art(&file)?.colors)
}
