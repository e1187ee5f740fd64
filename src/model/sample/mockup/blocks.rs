//! Counts the distinct tiles that any grid would cut from a picture, using precomputed hashes
//! instead of the pixels.

use std::num::Wrapping;

use rustc_hash::FxHashMap;

use super::TileGrid;
use crate::grid::{Raster, Size};
use crate::model::Color;

type Hash = Wrapping<u64>;

/// `ACROSS` and `DOWN` are the bases of the 2D polynomial hash of a block of pixels. Any large odd
/// numbers would do.
const ACROSS: Hash = Wrapping(0x9e37_79b9_7f4a_7c15);
const DOWN: Hash = Wrapping(0xc2b2_ae3d_27d4_eb4f);

/// A table of prefix hashes for a picture, like a summed-area table, which gives the hash of any
/// rectangle in four look-ups. A hash collision only makes a count of tiles slightly wrong.
pub struct Blocks {
    /// The size of the picture, in pixels.
    pub size: Size,
    /// The entry at (x, y) is the hash of all the pixels above row y and to the left of column x.
    prefixes: Raster<Hash>,
}

impl Blocks {
    pub const BYTES_PER_PIXEL: usize = size_of::<Hash>();

    pub fn new(picture: &Raster<Color>) -> Self {
        let size = picture.size;
        let corners = Size::flat(size.width + 1, size.height + 1);
        let mut values = Vec::with_capacity(corners.count());
        values.resize(corners.width, Wrapping(0));
        for row in picture.rows() {
            values.push(Wrapping(0));
            let mut in_row = Wrapping(0);
            for pixel in row {
                in_row = in_row * ACROSS + Wrapping(u32::from_le_bytes(pixel.rgba()).into());
                let above = values[values.len() - corners.width];
                values.push(above * DOWN + in_row);
            }
        }
        let prefixes = Raster {
            size: corners,
            values,
        };
        Self { size, prefixes }
    }

    /// Cuts the picture along `grid` and returns how often each distinct tile occurs, in no
    /// particular order.
    pub fn counts(&self, grid: TileGrid) -> Vec<u32> {
        self.counts_within(grid, 0)
    }

    /// Counts the tiles like `counts`, but leaves out `margin` rows of tiles at the top and the bottom.
    pub fn counts_within(&self, grid: TileGrid, margin: usize) -> Vec<u32> {
        let Size { width, height, .. } = grid.tile;
        let shift_across = Wrapping(ACROSS.0.wrapping_pow(width as u32));
        let shift_down = Wrapping(DOWN.0.wrapping_pow(height as u32));
        let cells = grid.cells_in(self.size);

        let mut counts: FxHashMap<Hash, u32> = FxHashMap::default();
        for row in margin..cells.height - margin {
            let top = grid.offset[1] + row * height;
            let strip = |x: usize| {
                self.prefixes[[x, top + height, 0]] - self.prefixes[[x, top, 0]] * shift_down
            };
            for column in 0..cells.width {
                let left = grid.offset[0] + column * width;
                let hash = strip(left + width) - strip(left) * shift_across;
                *counts.entry(hash).or_default() += 1;
            }
        }
        counts.into_values().collect()
    }
}
