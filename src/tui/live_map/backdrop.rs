//! Chooses a background colour to draw behind transparent art, since the terminal's own background
//! colour is not known.

use crate::model::Color;

/// The background colours to choose from, the most preferred first.
const BACKDROPS: [Color; 3] = [Color::PAPER, Color::rgb(0xc8ccd4), Color::rgb(0x707480)];
/// A pixel counts as hard to see if its squared colour distance from the backdrop is below this
/// value.
const MIN_DISTANCE: u32 = 3 * 48 * 48;

/// Returns the background colour on which the fewest of `pixels` are hard to see. Returns
/// transparent if all pixels are opaque, since they need no background.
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
