//! What a panel with pictures draws on.

use std::ops::{Deref, DerefMut};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::grid::Raster;
use crate::model::Color;
use crate::tui::graphics::Pictures;

/// The buffer of a frame, which it stands in for, and the real pixels that go with it.
pub struct Surface<'a> {
    buffer: &'a mut Buffer,
    pictures: Pictures,
}

impl<'a> Surface<'a> {
    pub fn new(buffer: &'a mut Buffer) -> Self {
        let pictures = Pictures::new(buffer.area);
        Self { buffer, pictures }
    }

    /// `pixels` fill `area`, and each is opaque or clear. Text that is drawn later covers them.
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
