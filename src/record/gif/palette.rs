//! One palette for a whole GIF, so that nothing flickers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rehearsal::ExpectedColors;
use crate::model::{Color, quantize};

/// The index that is no colour: in a frame it leaves the pixel as it was.
pub const TRANSPARENT: u8 = 0;
const FIRST_COLOR: u8 = 1;
const MAX_COLORS: usize = 255;
/// Colours that are not in the palette share a bucket if they share this many of each channel's top
/// bits.
const BUCKET_BITS: u32 = 6;

pub struct Palette {
    /// From `FIRST_COLOR` on.
    colors: Vec<Color>,
    exact: FxHashMap<Color, u8>,
    /// For each bucket the nearest index, or `TRANSPARENT` until that has been asked for.
    nearest: Vec<u8>,
}

impl Palette {
    /// The input's own colours exactly, if there is room, and then the blends.
    pub fn new(expected: ExpectedColors) -> Self {
        let ExpectedColors { own, blends } = expected;
        let own_opaque = own.iter().copied().filter_map(as_gif_color);

        let mut colors = Vec::new();
        let mut seen = FxHashSet::default();
        for color in own_opaque.clone() {
            let is_new = seen.insert(color);
            if is_new {
                colors.push(color);
            }
        }
        let mut to_quantize: Vec<Color> = blends
            .into_iter()
            .filter_map(as_gif_color)
            .filter(|color| !seen.contains(color))
            .collect();

        if colors.len() > MAX_COLORS {
            colors.clear();
            // The finished picture is looked at longest, so its colours count for more than the
            // blends.
            let copies = (2 * to_quantize.len() / own.len()).max(1);
            to_quantize.extend(own_opaque.cycle().take(copies * own.len()));
        }

        let dropped_bits = if colors.is_empty() { 1 } else { 2 };
        let histogram = quantize::histogram(to_quantize, dropped_bits);
        colors.extend(quantize::palette(&histogram, MAX_COLORS - colors.len()));

        Self {
            exact: colors.iter().copied().zip(FIRST_COLOR..=u8::MAX).collect(),
            colors,
            nearest: vec![TRANSPARENT; 1 << (3 * BUCKET_BITS)],
        }
    }

    /// Red, green and blue for each index. `TRANSPARENT` has black.
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; 3];
        for &Color([r, g, b, _]) in &self.colors {
            bytes.extend([r, g, b]);
        }
        bytes
    }

    #[inline]
    pub fn index(&mut self, color: Color) -> u8 {
        let Some(color) = as_gif_color(color) else {
            return TRANSPARENT;
        };
        if let Some(&index) = self.exact.get(&color) {
            return index;
        }
        let index = &mut self.nearest[bucket_of(color)];
        if *index == TRANSPARENT {
            let position = quantize::nearest(&self.colors, bucket_middle(color));
            *index = FIRST_COLOR + position as u8;
        }
        *index
    }
}

/// A GIF's pixel is either opaque or not there.
#[inline]
fn as_gif_color(color: Color) -> Option<Color> {
    color.is_mostly_opaque().then_some(color.opaque())
}

#[inline]
fn bucket_of(color: Color) -> usize {
    let top_bits = |channel: u8| usize::from(channel >> (u8::BITS - BUCKET_BITS));
    let [r, g, b, _] = color.rgba().map(top_bits);
    (r << (2 * BUCKET_BITS)) | (g << BUCKET_BITS) | b
}

/// The colour in the middle of the bucket of `color`.
fn bucket_middle(color: Color) -> Color {
    const WIDTH: u8 = 1 << (u8::BITS - BUCKET_BITS);
    let middle = |channel: u8| channel / WIDTH * WIDTH + WIDTH / 2;
    Color(color.rgba().map(middle)).opaque()
}
