//! What a GIF's frame must draw to turn one picture into the next.

use std::array;

use super::palette::{Palette, TRANSPARENT};
use crate::grid::{Raster, Region, Size};
use crate::model::Color;
use crate::record::frames::Frame;

/// A frame before enlargement and compression.
pub struct Patch {
    pub region: Region,
    pub indices: Raster<u8>,
    /// Whether the region is to be wiped once the frame has been shown.
    pub wipes: bool,
}

impl Patch {
    /// Makes it wipe `erased` as well as its own region, while it still draws the same.
    fn wipe(&mut self, erased: Region) {
        let region = erased.union(Some(self.region));
        let corner = array::from_fn(|axis| self.region.start[axis] - region.start[axis]);
        let mut indices = Raster::filled(region.size(), TRANSPARENT);
        indices.paste(corner, &self.indices);
        *self = Self {
            region,
            indices,
            wipes: true,
        };
    }
}

/// Turns pictures into patches, one frame behind.
///
/// A transparent pixel in a frame means "unchanged", so the only way to erase is for the frame
/// before to wipe its rectangle. That frame is therefore held until the next is known.
pub struct Differ {
    palette: Palette,
    /// The latest picture.
    wanted: Raster<u8>,
    /// What a viewer shows once the held frame is over.
    shown: Raster<u8>,
    held: Option<Patch>,
}

impl Differ {
    pub fn new(palette: Palette, size: Size) -> Self {
        Self {
            palette,
            wanted: Raster::filled(size, TRANSPARENT),
            shown: Raster::filled(size, TRANSPARENT),
            held: None,
        }
    }

    /// Takes in a frame, and releases the patch for the one before it.
    pub fn push(&mut self, frame: Frame<'_>) -> Option<Patch> {
        let indices = self.index(&frame.picture.crop(frame.changed));
        self.wanted.paste(frame.changed.start, &indices);

        let region = if self.held.is_none() {
            // The first frame covers everything, or some viewers fill the rest with a background
            // colour.
            frame.changed
        } else {
            let wiped = self.wipe_erased_pixels(frame.changed);
            let stale = frame.changed.union(wiped);
            let differing = self.bounds(stale, |wanted, shown| wanted != shown);
            differing.unwrap_or(Region::whole(Size::ONE))
        };
        let patch = self.draw(region);
        self.held.replace(patch)
    }

    /// Releases the patch for the latest frame, when no other will follow.
    pub fn take_last(&mut self) -> Option<Patch> {
        self.held.take()
    }

    /// A run of one colour is looked up once.
    fn index(&mut self, pixels: &Raster<Color>) -> Raster<u8> {
        let mut last_color = Color::CLEAR;
        let mut last_index = TRANSPARENT;
        pixels.map(|color| {
            if color != last_color {
                last_color = color;
                last_index = self.palette.index(color);
            }
            last_index
        })
    }

    /// Has the held patch wipe the pixels of `changed` that have become transparent, if there are
    /// any, and returns all that it then wipes.
    fn wipe_erased_pixels(&mut self, changed: Region) -> Option<Region> {
        let is_erased = |wanted, shown| wanted == TRANSPARENT && shown != TRANSPARENT;
        let erased = self.bounds(changed, is_erased)?;
        let held = self.held.as_mut()?;
        held.wipe(erased);

        let blank = Raster::filled(held.region.size(), TRANSPARENT);
        self.shown.paste(held.region.start, &blank);
        Some(held.region)
    }

    /// The patch that makes `region` show what is wanted.
    fn draw(&mut self, region: Region) -> Patch {
        let mut indices = self.wanted.crop(region);
        let before = self.shown.crop(region);
        self.shown.paste(region.start, &indices);
        for (index, before) in indices.values.iter_mut().zip(before.values) {
            *index = if *index == before {
                TRANSPARENT
            } else {
                *index
            };
        }
        Patch {
            region,
            indices,
            wipes: false,
        }
    }

    /// The smallest rectangle around the pixels of `region` whose wanted and shown indices pass
    /// `test`.
    fn bounds(&self, region: Region, test: impl Fn(u8, u8) -> bool) -> Option<Region> {
        let [left, top, _] = region.start;
        let [right, bottom, _] = region.end;
        let passes = |(&wanted, &shown): (&u8, &u8)| test(wanted, shown);

        let mut bounds = None;
        for y in top..bottom {
            let start = self.wanted.size.index([left, y, 0]);
            let end = start + (right - left);
            let wanted = &self.wanted.values[start..end];
            let shown = &self.shown.values[start..end];
            if let Some(first) = wanted.iter().zip(shown).position(passes)
                && let Some(last) = wanted.iter().zip(shown).rposition(passes)
            {
                let in_row = Region {
                    start: [left + first, y, 0],
                    end: [left + last + 1, y + 1, 1],
                };
                bounds = Some(in_row.union(bounds));
            }
        }
        bounds
    }
}
