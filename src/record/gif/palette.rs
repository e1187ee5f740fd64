//! Builds a single palette that all the frames of a GIF share, so that colours do not flicker.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rehearsal::ExpectedColors;
use crate::model::{Color, quantize};

/// The palette index that is reserved for transparency. A frame's pixel with this index leaves the
/// previous frame's pixel visible.
pub const TRANSPARENT: u8 = 0;
const FIRST_COLOR: u8 = 1;
const MAX_COLORS: usize = 255;
/// The number of top bits of each colour channel that select a bucket in the nearest-colour cache.
/// Colours that are not in the palette, and that agree in those bits, share one cached result.
const BUCKET_BITS: u32 = 6;

pub struct Palette {
    /// The colours of the palette. The first of them has the palette index `FIRST_COLOR`.
    colors: Vec<Color>,
    exact: FxHashMap<Color, u8>,
    /// A cache of the nearest palette index for each bucket of similar colours. An entry is
    /// `TRANSPARENT` until it is first needed and computed.
    nearest: Vec<u8>,
}

impl Palette {
    /// Builds the palette. The colours of the finished picture are kept exactly if they all fit,
    /// and the remaining entries approximate the blended colours of undecided cells. If they do not
    /// fit, all the colours are quantised together.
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
            // The finished picture stays on screen longest, so repeat its colours to give them more
            // weight than the blends of undecided cells.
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

    /// Returns the GIF's colour table: red, green and blue bytes for each index. The entry for
    /// `TRANSPARENT` is black.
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

/// Returns `color` made fully opaque, or `None` if it is mostly transparent. A GIF has no partial
/// transparency.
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

/// Returns the colour at the centre of the cache bucket that `color` falls into. It represents the
/// whole bucket in the search for the nearest palette colour.
fn bucket_middle(color: Color) -> Color {
    const WIDTH: u8 = 1 << (u8::BITS - BUCKET_BITS);
    let middle = |channel: u8| channel / WIDTH * WIDTH + WIDTH / 2;
    Color(color.rgba().map(middle)).opaque()
}
