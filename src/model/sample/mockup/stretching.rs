//! Detects a picture that was enlarged by a factor that is not whole, as an emulator does to get the
//! shape of a television's picture. Copies of a tile then differ, and no grid is right.

use crate::grid::Raster;
use crate::model::Color;

/// The fewest changes of colour along an axis that are enough to judge by.
const MIN_CHANGES: usize = 24;
/// The fewest repeated lines that are taken as a sign of a slight enlargement.
const MIN_REPEATS: usize = 12;
/// Repeated lines count as a sign only if they are less likely than this to lie there by chance.
const MAX_CHANCE: f64 = 1e-6;
/// A picture with more lines than this along an axis is no screenshot.
const MAX_LENGTH: usize = 8192;

/// Returns whether `picture` was enlarged unevenly along `axis`, so that tiles which are `tile_side`
/// long do not repeat.
pub fn is_stretched(picture: &Raster<Color>, axis: usize, tile_side: Option<usize>) -> bool {
    let changes = changes(picture, axis);
    let starts: Vec<usize> = (0..changes.len()).filter(|&line| changes[line]).collect();
    if starts.len() < MIN_CHANGES || changes.len() > MAX_LENGTH {
        return false;
    }
    let widths: Vec<usize> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    if widths.contains(&1) {
        return has_evenly_spread_repeats(&changes, starts.len(), tile_side);
    }
    let is_harmless = tile_side.is_some_and(|side| has_same_pixels_in_each_tile(&starts, side));
    has_uneven_pixels(&widths) && !is_harmless
}

/// Whether the art's pixels start at the same places in every tile. They do if a factor such as 2.5
/// makes each tile a whole number of pixels, and otherwise they drift from tile to tile.
fn has_same_pixels_in_each_tile(starts: &[usize], tile_side: usize) -> bool {
    let mut is_start = vec![false; tile_side];
    for start in starts {
        is_start[start % tile_side] = true;
    }
    (0..tile_side).all(|line| !(is_start[line] && is_start[(line + 1) % tile_side]))
}

/// Tells for each column or row whether it differs from the one before it.
fn changes(picture: &Raster<Color>, axis: usize) -> Vec<bool> {
    let mut changes = vec![false; picture.size.axes()[axis]];
    let rows: Vec<&[Color]> = picture.rows().take(picture.size.height).collect();
    for (line, differs) in changes.iter_mut().enumerate().skip(1) {
        *differs = match axis {
            0 => rows.iter().any(|row| row[line] != row[line - 1]),
            _ => rows[line] != rows[line - 1],
        };
    }
    changes
}

/// Detects a factor above 2. Every pixel of the art is then k or k + 1 lines wide. `widths` are the
/// distances between the lines at which the colours change.
fn has_uneven_pixels(widths: &[usize]) -> bool {
    let narrowest = widths.iter().copied().min().unwrap_or(0);
    let count = |width: usize| widths.iter().filter(|&&it| it == width).count();
    let [narrow_count, wide_count] = [narrowest, narrowest + 1].map(count);
    narrow_count.min(wide_count) > 1 && 2 * (narrow_count + wide_count) > widths.len()
}

/// Detects a factor below 2, by looking for an original length whose enlargement repeats only lines
/// that the picture does repeat.
fn has_evenly_spread_repeats(
    changes: &[bool],
    change_count: usize,
    tile_side: Option<usize>,
) -> bool {
    let length = changes.len();
    let explains = |original: usize, half_pixel: usize| {
        let source = |line: usize| (2 * line + half_pixel) * original / (2 * length);
        (1..length).all(|line| !changes[line] || source(line) != source(line - 1))
    };
    // Art that repeats many lines would fit some length by chance, and so would art in which every
    // tile repeats the same line.
    let chance_of_repeat = 1.0 - change_count as f64 / length as f64;
    let is_telling = |original: &usize| {
        libm::pow(chance_of_repeat, (length - original) as f64) < MAX_CHANCE
            && tile_side.is_none_or(|side| !(side * original).is_multiple_of(length))
    };
    let mut originals = (length / 2 + 1..=length - MIN_REPEATS).filter(is_telling);
    originals.any(|original| explains(original, 0) || explains(original, 1))
}
