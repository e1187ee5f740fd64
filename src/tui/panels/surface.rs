//! The drawing target for panels that show pictures as well as text.

use std::ops::{Deref, DerefMut};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::grid::Raster;
use crate::model::Color;
use crate::tui::graphics::Pictures;

/// A frame's text buffer together with its real-pixel pictures. It dereferences to the buffer.
pub struct Surface<'a> {
    buffer: &'a mut Buffer,
    pictures: Pictures,
}

impl<'a> Surface<'a> {
    pub fn new(buffer: &'a mut Buffer) -> Self {
        let pictures = Pictures::new(buffer.area);
        Self { buffer, pictures }
    }

    /// Adds a picture whose `pixels` fill `area`. Each pixel must be fully opaque or fully
    /// transparent. Text that is drawn later covers the picture.
    pub fn put_pixels(&mut self, pixels: Raster<Color>, area: Rect) {
        self.pictures.add(pixels, area, self.buffer);
    }

    pub fn finish(mut self) -> Pictures {
        self.pictures.settle(self.buffer);
        self.pictures
    }
}

impl Deref for Surface<'_> {
    type Target = Buffer;

    fn deref(&self) -> &Buffer {
        self.buffer
    }
}

impl DerefMut for Surface<'_> {
    fn deref_mut(&mut self) -> &mut Buffer {
        self.buffer
    }
}
