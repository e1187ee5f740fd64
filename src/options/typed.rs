//! Setters with types, for the commonest options.

use std::time::Duration;

use super::Options;
use crate::error::Result;

/// Each is [`set`](Self::set) for one option, and fails only as that does, on a value out of range.
impl Options {
    /// The size of a map, in cells.
    pub fn with_size(self, width: usize, height: usize) -> Result<Self> {
        self.set("size", format!("{width}x{height}"))
    }

    /// Whether a map tiles from left to right, and from top to bottom.
    pub fn with_wrap(self, x: bool, y: bool) -> Result<Self> {
        let axes = match (x, y) {
            (false, false) => "none",
            (true, false) => "x",
            (false, true) => "y",
            (true, true) => "xy",
        };
        self.set("wrap", axes)
    }

    /// The side of the windows that are cut from a sample. Larger ones copy more of it.
    pub fn with_pattern_size(self, side: usize) -> Result<Self> {
        self.set("pattern-size", side)
    }

    /// In how many orientations a sample is read: 1 as it is, 2 also mirrored, and 8 also turned,
    /// or 12 for hexagons.
    pub fn with_symmetry(self, count: usize) -> Result<Self> {
        self.set("symmetry", count)
    }

    /// Whether a sample tiles, so that windows cross its edges.
    pub fn with_wrap_input(self, tiles: bool) -> Result<Self> {
        self.set("wrap-input", tiles)
    }

    /// Reads an image as a tile map, whose tiles have so many pixels.
    pub fn with_tile_size(self, width: usize, height: usize) -> Result<Self> {
        self.set("tile-size", format!("{width}x{height}"))
    }

    /// How long loading and one map may take together before the search gives up.
    pub fn with_timeout(self, timeout: Duration) -> Result<Self> {
        self.set("timeout", timeout.as_secs_f64())
    }
}
