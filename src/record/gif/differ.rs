//! Computes the *delta* for each frame of a GIF: the rectangle of pixels that must be drawn to turn
//! the previous picture into the next.

use std::array;

use super::palette::{Palette, TRANSPARENT};
use crate::grid::{Raster, Region, Size};
use crate::model::Color;
use crate::record::frames::Frame;

/// The changed rectangle of one GIF frame, as palette indices, before it is enlarged and
/// compressed.
pub struct Delta {
    pub region: Region,
    pub indices: Raster<u8>,
    /// Whether the viewer must clear `region` to transparent after showing this frame. This is
    /// GIF's "restore to background" disposal method.
    pub wipes: bool,
}

impl Delta {
    /// Makes this frame clear its rectangle after it is shown, and grows that rectangle to include
    /// `erased`. The added pixels are transparent, so the frame still looks the same.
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

/// Compares each picture with the previous one and produces the rectangle that changed, one frame
/// late.
///
/// In a GIF frame, a transparent pixel means "unchanged". The only way to make a pixel transparent
/// again is for the previous frame to clear its rectangle after it is shown. Each frame is
/// therefore held back until the next frame is known.
pub struct Differ {
    palette: Palette,
    /// The most recent picture, as palette indices. It is what the viewer should end up showing.
    wanted: Raster<u8>,
    /// The picture that a viewer displays after the held-back frame has been shown and, if it asks
    /// for that, cleared.
    shown: Raster<u8>,
    held: Option<Delta>,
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

    /// Adds a frame, and returns the changed rectangle of the previous frame, which is now final.
    /// Returns `None` for the first frame.
    pub fn push(&mut self, frame: Frame<'_>) -> Option<Delta> {
        let indices = self.index(&frame.picture.crop(frame.changed));
        self.wanted.paste(frame.changed.start, &indices);

        let region = if self.held.is_none() {
            // The first frame must cover the whole picture, or some viewers fill the rest with a
            // background colour.
            frame.changed
        } else {
            let wiped = self.wipe_erased_pixels(frame.changed);
            let stale = frame.changed.union(wiped);
            let differing = self.bounds(stale, |wanted, shown| wanted != shown);
            differing.unwrap_or(Region::whole(Size::ONE))
        };
        let delta = self.draw(region);
        self.held.replace(delta)
    }

    /// Returns the changed rectangle of the last frame, which is still held back. Call this when no
    /// more frames will follow.
    pub fn take_last(&mut self) -> Option<Delta> {
        self.held.take()
    }

    /// Converts pixels to palette indices. Consecutive pixels of the same colour need only one
    /// palette look-up.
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

    /// Handles pixels in `changed` that have become transparent, by making the held-back frame
    /// clear them after it is shown. Returns the whole rectangle that the held-back frame then
    /// clears, or `None` if no pixel has become transparent.
    fn wipe_erased_pixels(&mut self, changed: Region) -> Option<Region> {
        let is_erased = |wanted, shown| wanted == TRANSPARENT && shown != TRANSPARENT;
        let erased = self.bounds(changed, is_erased)?;
        let held = self.held.as_mut()?;
        held.wipe(erased);

        let blank = Raster::filled(held.region.size(), TRANSPARENT);
        self.shown.paste(held.region.start, &blank);
        Some(held.region)
    }

    /// Builds the delta that brings `region` up to date with the latest picture. Pixels that are
    /// already right are left transparent.
    fn draw(&mut self, region: Region) -> Delta {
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
        Delta {
            region,
            indices,
            wipes: false,
        }
    }

    /// Returns the smallest rectangle around the pixels of `region` that pass `test`. For each
    /// pixel, `test` gets the palette index that it should have and the index that the viewer
    /// currently shows.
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
