//! Setters with types, for the commonest options.

use std::time::Duration;

use crate::error::Result;
use crate::options::Options;

/// Typed setters for common options. Each setter calls [`set`](Self::set) for one option, and fails
/// if the value is out of range.
impl Options {
    /// Sets the size of a map, in cells.
    pub fn with_size(self, width: usize, height: usize) -> Result<Self> {
        self.set("size", format!("{width}x{height}"))
    }

    /// Sets whether a map is seamless from left to right, and from top to bottom.
    pub fn with_wrap(self, x: bool, y: bool) -> Result<Self> {
        let axes = match (x, y) {
            (false, false) => "none",
            (true, false) => "x",
            (false, true) => "y",
            (true, true) => "xy",
        };
        self.set("wrap", axes)
    }

    /// Sets the side of the windows that are cut from a sample. Larger windows copy more of it.
    pub fn with_pattern_size(self, side: usize) -> Result<Self> {
        self.set("pattern-size", side)
    }

    /// Sets in how many orientations a sample is read. 1 reads it as it is, 2 adds its mirror
    /// image, and 8, or 12 for hexagons, adds every turn of both.
    pub fn with_symmetry(self, count: usize) -> Result<Self> {
        self.set("symmetry", count)
    }

    /// Sets whether a sample is seamless, so that its opposite edges join.
    pub fn with_wrap_input(self, tiles: bool) -> Result<Self> {
        self.set("wrap-input", tiles)
    }

    /// Reads an image as a tile map, whose tiles have this width and height in pixels.
    pub fn with_tile_size(self, width: usize, height: usize) -> Result<Self> {
        self.set("tile-size", format!("{width}x{height}"))
    }

    /// Sets how long loading and one map may take together before the search gives up.
    pub fn with_timeout(self, timeout: Duration) -> Result<Self> {
        self.set("timeout", timeout.as_secs_f64())
    }
}
