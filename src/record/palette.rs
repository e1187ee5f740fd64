//! One palette for a whole GIF, so that nothing flickers.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Color, quantize};
use crate::render::{Canvas, Looks, Style};
use crate::run::{Monitor, Run, Scene};

/// The index that is no colour: in a frame it leaves the pixel as it was.
pub const TRANSPARENT: u8 = 0;
const MAX_COLORS: usize = 255;
/// About how many pixels of blends the rehearsal looks at.
const REHEARSED_PIXELS: usize = 60_000;

pub struct Palette {
    /// From index 1 on.
    colors: Vec<Color>,
    exact: FxHashMap<Color, u8>,
    /// For any other colour, by the top six bits of each channel: the nearest index, once that has been asked for.
    nearest: Vec<u8>,
}

/// A GIF's pixel is either opaque or not there.
fn opaque(Color([r, g, b, a]): Color) -> Option<Color> {
    (a >= 128).then_some(Color([r, g, b, 255]))
}

impl Palette {
    /// The input's own colours exactly, if there is room, and then the blends that a rehearsal of `run` meets.
    pub fn new(run: &Run, style: Style, monitor: Monitor<'_>) -> Self {
        let (own, blends) = if run.model().is_3d() {
            shaded_colors(run, style, monitor)
        } else {
            flat_colors(run, style)
        };
        let mut seen = FxHashSet::default();
        let mut colors: Vec<Color> = own
            .iter()
            .filter_map(|&color| opaque(color))
            .filter(|&color| seen.insert(color))
            .collect();
        let mut rest: Vec<Color> = blends
            .into_iter()
            .filter_map(opaque)
            .filter(|color| !seen.contains(color))
            .collect();
        if colors.len() > MAX_COLORS {
            // The finished picture is looked at longest, so its colours count for more than the blends.
            let copies = (2 * rest.len() / own.len()).max(1);
            rest.extend(
                own.iter()
                    .filter_map(|&color| opaque(color))
                    .cycle()
                    .take(copies * own.len()),
            );
            colors.clear();
        }
        let dropped = if colors.is_empty() { 1 } else { 2 };
        colors.extend(quantize::palette(
            &quantize::histogram(rest, dropped),
            MAX_COLORS - colors.len(),
        ));
        Self {
            exact: colors.iter().copied().zip(1..=u8::MAX).collect(),
            colors,
            nearest: vec![TRANSPARENT; 1 << 18],
        }
    }

    /// Red, green and blue for each index.
    pub fn bytes(&self) -> Vec<u8> {
        [Color::BLACK]
            .iter()
            .chain(&self.colors)
            .flat_map(|color| [color.0[0], color.0[1], color.0[2]])
            .collect()
    }

    #[inline]
    pub fn index(&mut self, color: Color) -> u8 {
        let Some(color) = opaque(color) else {
            return TRANSPARENT;
        };
        if let Some(&index) = self.exact.get(&color) {
            return index;
        }
        let [r, g, b, _] = color.0.map(|channel| channel >> 2);
        let index = &mut self.nearest[usize::from(r) << 12 | usize::from(g) << 6 | usize::from(b)];
        if *index == TRANSPARENT {
            *index = quantize::nearest(
                &self.colors,
                Color([r << 2 | 2, g << 2 | 2, b << 2 | 2, 255]),
            ) as u8
                + 1;
        }
        *index
    }
}

/// The symbols' pixels, and those of the blends in the first steps.
fn flat_colors(run: &Run, style: Style) -> (Vec<Color>, Vec<Color>) {
    let mut looks = Looks::new(run.model(), style);
    let own = looks
        .art
        .iter()
        .flat_map(|art| art.values.iter().copied())
        .collect();
    // A prime stride samples large tiles without falling into step with their rows.
    let stride = if looks.block.count() > 256 {
        31
    } else {
        1 + 2 * usize::from(looks.block.count() > 16)
    };
    let (mut rehearsal, mut blends) = (run.clone(), Vec::new());
    let mut sites: Vec<_> = run
        .size()
        .points()
        .step_by(run.size().count() / 64 + 1)
        .collect();
    for step in 0..4000 {
        for site in sites.drain(..).take(2000) {
            blends.extend(
                looks
                    .of(rehearsal.candidates_at(site))
                    .values
                    .iter()
                    .skip(step % stride)
                    .step_by(stride),
            );
        }
        if blends.len() > REHEARSED_PIXELS || !rehearsal.is_running() {
            break;
        }
        rehearsal.advance();
        sites.extend(rehearsal.changed());
    }
    (own, blends)
}

/// Shading makes colours that only a picture shows: those of the finished one, and of some on the way there.
fn shaded_colors(run: &Run, style: Style, monitor: Monitor<'_>) -> (Vec<Color>, Vec<Color>) {
    let pixels = |run: &Run| {
        Canvas::of(run, style)
            .map(|canvas| canvas.picture().values.clone())
            .unwrap_or_default()
    };
    let (mut rehearsal, mut blends, mut next) = (run.clone(), Vec::new(), 0.1);
    while rehearsal.is_running() && monitor(&rehearsal) {
        rehearsal.advance();
        if rehearsal.progress() > next {
            blends.extend(pixels(&rehearsal).into_iter().step_by(3));
            next += 0.3;
        }
    }
    (pixels(&rehearsal), blends)
}
