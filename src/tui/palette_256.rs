//! Finds the best match for an RGB colour in a terminal's 256-colour palette.
//!
//! The palette's colour cube is so coarse that rounding each channel separately turns a dull blue
//! or brown into purple. So a purple is only chosen if its hue is about right.

use std::array;

/// The palette index at which the 6x6x6 colour cube begins. The 24 greys follow the cube.
const FIRST_CUBE_INDEX: u8 = 16;
const FIRST_GREY_INDEX: u8 = 232;
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
/// The weight of the extra penalty that a purple palette colour gets for differing in hue from the
/// wanted colour.
const HUE_WEIGHT: f32 = 6.0;

struct Entry {
    index: u8,
    rgb: [u8; 3],
}

/// Returns the palette index that best matches `rgb`. It compares the nearest grey and the eight
/// colours of the cube that surround `rgb`.
pub fn nearest(rgb: [u8; 3]) -> u8 {
    let steps_below = rgb.map(step_below);
    let mut best = nearest_grey(rgb);
    let mut least_error = error(rgb, best.rgb);
    for corner in 0..8 {
        let steps = array::from_fn(|channel| steps_below[channel] + ((corner >> channel) & 1));
        let entry = cube_entry(steps);
        let entry_error = error(rgb, entry.rgb);
        if entry_error <= least_error {
            best = entry;
            least_error = entry_error;
        }
    }
    best.index
}

/// Returns the index of the highest cube level at or below `level`. It is never the last index, so
/// that the next level up always exists.
fn step_below(level: u8) -> u8 {
    let inner_levels = &CUBE_LEVELS[1..5];
    inner_levels.partition_point(|&inner| inner <= level) as u8
}

fn cube_entry(steps: [u8; 3]) -> Entry {
    let [r, g, b] = steps;
    Entry {
        index: FIRST_CUBE_INDEX + 36 * r + 6 * g + b,
        rgb: steps.map(|step| CUBE_LEVELS[usize::from(step)]),
    }
}

/// Returns the palette's grey that is nearest to `rgb`. The greys have the levels 8, 18, ... 238.
fn nearest_grey(rgb: [u8; 3]) -> Entry {
    let sum: u32 = rgb.into_iter().map(u32::from).sum();
    let mean = (sum / 3) as u8;
    let step = (mean.saturating_sub(3) / 10).min(23);
    Entry {
        index: FIRST_GREY_INDEX + step,
        rgb: [8 + 10 * step; 3],
    }
}

fn error(wanted: [u8; 3], shown: [u8; 3]) -> f32 {
    let differences = (0..3).map(|channel| f32::from(wanted[channel].abs_diff(shown[channel])));
    let distance: f32 = differences.map(|difference| difference * difference).sum();
    if !is_purple(shown) {
        return distance;
    }

    // The hue error is the squared distance, on the colour wheel, from the shown colour to the line
    // that runs from grey through the wanted colour.
    let [wanted_x, wanted_y] = chroma(wanted);
    let [shown_x, shown_y] = chroma(shown);
    let cross = wanted_x * shown_y - wanted_y * shown_x;
    let hue_shift = cross * cross / (wanted_x * wanted_x + wanted_y * wanted_y).max(1.0);
    distance + HUE_WEIGHT * hue_shift
}

/// Returns whether a colour is a shade of purple, anywhere from lavender to magenta.
fn is_purple([r, g, b]: [u8; 3]) -> bool {
    b > g && r >= g
}

/// Returns the x and y of a colour on the colour wheel, which has the greys at its origin.
fn chroma(rgb: [u8; 3]) -> [f32; 2] {
    let [r, g, b] = rgb.map(f32::from);
    [(r - g) / 2f32.sqrt(), (r + g - 2.0 * b) / 6f32.sqrt()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_colours_of_the_cube_are_kept() {
        for index in 0..216 {
            let entry = cube_entry([index / 36, index / 6 % 6, index % 6]);
            assert_eq!(nearest(entry.rgb), entry.index);
        }
    }

    #[test]
    fn a_dull_blue_does_not_turn_purple() {
        let purples = [[1, 0, 1], [1, 1, 2], [2, 1, 2]].map(|steps| cube_entry(steps).index);
        for fog in [[70, 110, 130], [62, 108, 140], [50, 45, 100]] {
            assert!(!purples.contains(&nearest(fog)), "{fog:?}");
        }
    }
}
