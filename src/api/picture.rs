//! The library's public API for drawing a map or a run as an image in memory.

use super::run::Run;
use crate::error::Result;
use crate::render::{Canvas, Style};
use crate::run::{Map, Scene};

/// An image in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// The width of the image in pixels.
    pub width: usize,
    /// The height of the image in pixels.
    pub height: usize,
    /// The pixels as red, green, blue and alpha bytes, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    fn of(scene: &dyn Scene) -> Result<Self> {
        let canvas = Canvas::of(scene, Style::default())?;
        let picture = canvas.picture();
        Ok(Self {
            width: picture.size.width,
            height: picture.size.height,
            pixels: picture.values.iter().map(|color| color.rgba()).collect(),
        })
    }
}

impl Map {
    /// Draws the map. A `Map` does not know what an undecided cell may still become, so such a cell
    /// is drawn as the blend of all symbols. Use [`Run::picture`] to blend only the symbols that
    /// are still possible.
    ///
    /// # Errors
    /// Fails if the picture would be too large to hold in memory.
    pub fn picture(&self) -> Result<Picture> {
        Picture::of(self)
    }
}

impl Run {
    /// Draws the run's map as it is now. Each undecided cell is drawn as a blend of the symbols
    /// that it may still become.
    ///
    /// # Errors
    /// Fails if the picture would be too large to hold in memory.
    pub fn picture(&self) -> Result<Picture> {
        Picture::of(&*self.process)
    }
}
