//! Setting options from a program: any option by its name, and the commonest ones with types.

use std::time::Duration;

use super::Options;
use crate::error::Result;

impl Options {
    /// Returns an empty set of options, so that the input's own settings and the defaults apply.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the option that the command line calls `--name`. A switch takes `true` or `false`.
    ///
    /// `seed` and `stats` are for the command: the library takes each seed as an argument, and
    /// prints nothing.
    ///
    /// Setting an option again replaces it, or adds to it if the command line may repeat it.
    ///
    /// # Errors
    /// Fails if there is no such option, or if the value makes no sense for it.
    pub fn set(mut self, name: &str, value: impl ToString) -> Result<Self> {
        self.add(name, &value.to_string(), None)?;
        Ok(self)
    }
}

/// Each of these calls [`set`](Self::set) for one option, and fails if the value is out of range.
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
