//! Pictures of maps and runs, for users of the library.

use super::{Canvas, Style};
use crate::error::Result;
use crate::run::{Map, Run, Scene};

/// An image in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Red, green, blue and opacity, row by row from the top.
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
    /// Draws the map. An undecided cell is the blend of all symbols; [`Run::picture`] knows what is
    /// still possible.
    ///
    /// # Errors
    /// If the picture would be too large to hold in memory.
    pub fn picture(&self) -> Result<Picture> {
        Picture::of(self)
    }
}

impl Run {
    /// Draws the wave, with each undecided cell as the blend of what it may still become.
    ///
    /// # Errors
    /// If the picture would be too large to hold in memory.
    pub fn picture(&self) -> Result<Picture> {
        Picture::of(self)
    }
}
