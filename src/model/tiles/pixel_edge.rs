//! Measures how much the pixels along two tile edges differ.

use crate::model::Color;

/// The outermost pixels or voxels on one side of a tile, ready to be compared.
pub struct PixelEdge {
    /// The edge's pixels with premultiplied alpha, so that nearly transparent pixels hardly affect
    /// a comparison.
    pixels: Vec<[u8; 4]>,
    /// The sum of the red, green and blue of all the pixels. Two edges differ by at least as much
    /// as their sums do, which rejects most pairs quickly.
    sum: u64,
}

/// The number of pixels to compare between checks of whether two edges already differ too much.
const CHUNK_LENGTH: usize = 16;

impl PixelEdge {
    pub fn new(colors: &[Color]) -> Self {
        let scaled = |&Color([red, green, blue, alpha]): &Color| {
            let scale = |level: u8| ((u32::from(level) * u32::from(alpha) + 127) / 255) as u8;
            [scale(red), scale(green), scale(blue), alpha]
        };
        let pixels: Vec<[u8; 4]> = colors.iter().map(scaled).collect();
        let levels = pixels.iter().flat_map(|pixel| &pixel[..3]);
        Self {
            sum: levels.map(|&level| u64::from(level)).sum(),
            pixels,
        }
    }

    pub fn len(&self) -> usize {
        self.pixels.len()
    }

    /// Returns the mean difference between the pixels of this edge and of `other`, in colour levels
    /// from 0 to 255. Returns `None` if it is more than `max`.
    ///
    /// The difference of two pixels is the mean difference of their red, green and blue, or the
    /// difference of their opacity if that is larger.
    pub fn difference(&self, other: &Self, max: f64) -> Option<f64> {
        let channel_count = (3 * self.len()) as f64;
        let mean = |total: u64| Some(total as f64 / channel_count).filter(|&mean| mean <= max);
        mean(self.sum.abs_diff(other.sum))?;

        let mut total = 0;
        let chunks = self
            .pixels
            .chunks(CHUNK_LENGTH)
            .zip(other.pixels.chunks(CHUNK_LENGTH));
        for (own, others) in chunks {
            for (a, b) in own.iter().zip(others) {
                let gap = |channel: usize| u64::from(a[channel].abs_diff(b[channel]));
                total += (gap(0) + gap(1) + gap(2)).max(3 * gap(3));
            }
            mean(total)?;
        }
        mean(total)
    }
}
