//! The pictures of one frame, and a record of which screen cells show each picture.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use crate::grid::{Raster, Size};
use crate::model::Color;

/// The character that marks a screen cell as covered by a picture. If a later panel overwrites it,
/// that screen cell shows the panel's text instead.
const PLACEHOLDER: &str = "\u{fffc}";

struct Picture {
    area: Rect,
    /// The pixels that fill `area`. Each is fully opaque or fully transparent.
    pixels: Raster<Color>,
}

/// The pixels of a picture that fall within one screen cell.
#[derive(Clone, Copy)]
pub struct CellPixels<'a> {
    picture: &'a Picture,
    position: Position,
}

impl<'a> CellPixels<'a> {
    pub fn rows(self) -> impl Iterator<Item = &'a [Color]> {
        let Picture { area, pixels } = self.picture;
        let width = pixels.size.width / usize::from(area.width);
        let height = pixels.size.height / usize::from(area.height);
        let left = usize::from(self.position.x - area.x) * width;
        let top = usize::from(self.position.y - area.y) * height;
        (top..top + height).map(move |y| &pixels.values[y * pixels.size.width + left..][..width])
    }

    fn is_clear(self) -> bool {
        self.rows().flatten().all(|color| color.alpha() == 0)
    }
}

pub struct Pictures {
    screen: Rect,
    list: Vec<Picture>,
    /// For each screen cell, the index of the picture that it shows.
    owners: Raster<Option<usize>>,
}

impl Pictures {
    pub fn new(screen: Rect) -> Self {
        let size = Size::flat(screen.width.into(), screen.height.into());
        Self {
            screen,
            list: Vec::new(),
            owners: Raster::filled(size, None),
        }
    }

    /// Adds a picture whose `pixels` fill `area`. It covers whatever was drawn there before.
    pub fn add(&mut self, pixels: Raster<Color>, area: Rect, buffer: &mut Buffer) {
        let picture = Picture { area, pixels };
        for position in area.intersection(self.screen).positions() {
            buffer[position].reset();
            let cell_pixels = CellPixels {
                picture: &picture,
                position,
            };
            // A picture in the last row would make the terminal scroll.
            if position.y + 1 < self.screen.bottom() && !cell_pixels.is_clear() {
                buffer[position].set_symbol(PLACEHOLDER);
                self.owners[[position.x.into(), position.y.into(), 0]] = Some(self.list.len());
            }
        }
        self.list.push(picture);
    }

    /// Finishes the frame: a screen cell that a later panel drew over stops showing its picture,
    /// and the other screen cells of pictures are blanked in `buffer`.
    ///
    /// The blank has a style that no panel uses. ratatui therefore rewrites a screen cell, which
    /// wipes its old content, when a picture appears or disappears there, and leaves it alone while
    /// the picture stays.
    pub fn settle(&mut self, buffer: &mut Buffer) {
        for (owner, screen_cell) in self.owners.values.iter_mut().zip(&mut buffer.content) {
            if owner.is_some() && screen_cell.symbol() == PLACEHOLDER {
                screen_cell.reset();
                screen_cell.modifier = Modifier::HIDDEN;
            } else {
                *owner = None;
            }
        }
    }

    /// Returns the pixels of the screen cell at `position`, or `None` if that screen cell shows
    /// text.
    pub fn at(&self, position: Position) -> Option<CellPixels<'_>> {
        let index = self.owners[[position.x.into(), position.y.into(), 0]]?;
        Some(CellPixels {
            picture: &self.list[index],
            position,
        })
    }
}
