//! Choosing what shows through transparent art, since the terminal's background is not known.

use crate::model::Color;

/// In order of preference.
const BACKDROPS: [Color; 3] = [Color::PAPER, Color::rgb(0xc8ccd4), Color::rgb(0x707480)];
/// A pixel whose squared distance from the backdrop is less than this is hard to see on it.
const MIN_DISTANCE: u32 = 3 * 48 * 48;

/// The backdrop on which the fewest of `pixels` are lost. Opaque art needs none.
pub fn choose(pixels: impl Iterator<Item = Color> + Clone) -> Color {
    if pixels.clone().all(|pixel| pixel == pixel.opaque()) {
        return Color::CLEAR;
    }
    let visible = pixels.filter(|pixel| pixel.alpha() > 0);
    let lost_count = |&backdrop: &Color| {
        let is_lost = |pixel: &Color| pixel.over(backdrop).distance(backdrop) < MIN_DISTANCE;
        visible.clone().filter(is_lost).count()
    };
    let best = BACKDROPS.into_iter().min_by_key(lost_count);
    best.unwrap_or(Color::PAPER)
}
