//! How much two edges of pixels differ.

use crate::model::Color;

/// The outermost pixels or voxels on one side of a tile, ready to be compared.
pub struct PixelEdge {
    /// With red, green and blue scaled by the opacity, so that what hardly shows hardly counts.
    pixels: Vec<[u8; 4]>,
    /// Of all their red, green and blue. Two edges differ by at least as much as these do.
    sum: u64,
}

/// How many pixels are compared before it is checked whether the rest can matter.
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

    /// The mean difference from `other` in levels of 255, unless that is more than `max`.
    ///
    /// Two pixels differ by the mean over red, green and blue, or by their opacity if that is more.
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
