//! Masks and rotates the images of hexagonal tiles. A hexagon fills its image: it has corners at
//! the top and bottom if rows are staggered, and at the left and right if columns are.

use super::{Color, Medium};
use crate::grid::{Orientation, Point, Raster, Size, Stagger};

/// The width of a regular hexagon between opposite sides, divided by its length between opposite
/// corners.
const ASPECT: f64 = 0.866_025_403_784_438_6;

/// The cosine and sine of 0, 60, 120, 180, 240 and 300 degrees.
const SIXTHS: [[f64; 2]; 6] = [
    [1.0, 0.0],
    [0.5, ASPECT],
    [-0.5, ASPECT],
    [-1.0, 0.0],
    [-0.5, -ASPECT],
    [0.5, -ASPECT],
];

/// The distances, in pixels, by which to step toward the centre when sampling a rotated hexagon.
/// Rounding can put a sample just outside the hexagon's edge, where the image is transparent.
const INSETS: [f64; 4] = [0.0, 0.5, 1.0, 1.5];

/// Returns the size in pixels at which to draw a hexagonal tile that has no image.
pub fn plain_size(stagger: Stagger, medium: Medium) -> Size {
    let [across, along] = if medium == Medium::Glyphs {
        [24, 28]
    } else {
        [14, 16]
    };
    if stagger.axis == 1 {
        Size::flat(across, along)
    } else {
        Size::flat(along, across)
    }
}

/// Returns the default length in pixels of the two sides of a hexagon that run along the stagger's
/// axis. It is used for tiles of `size` when no Tiled map gives that length.
pub fn side_length(stagger: Stagger, size: Size) -> usize {
    size.axes()[stagger.axis] / 2
}

/// Makes every pixel outside the hexagon transparent, which clears the four corners of the image.
pub fn cut_out(mut art: Raster<Color>, stagger: Stagger) -> Raster<Color> {
    let size = art.size;
    for pixel in size.points() {
        if !stagger.covers(size, side_length(stagger, size), pixel) {
            art[pixel] = Color::CLEAR;
        }
    }
    art
}

/// Rotates and mirrors the image of a hexagonal tile. The result keeps the same outline even if the
/// hexagon is drawn squashed.
pub fn turned(art: &Raster<Color>, stagger: Stagger, orientation: Orientation) -> Raster<Color> {
    if let Some(exact) = half_turned(art, orientation) {
        // An image with transparent pixels already has an outline, which may reach into the corners
        // on purpose, so it is not masked.
        let has_outline = exact.values.iter().any(|color| color.alpha() == 0);
        return if has_outline {
            exact
        } else {
            cut_out(exact, stagger)
        };
    }
    // Find the scale on each axis that maps a regular hexagon of length 1 onto the image.
    let mut scales = [art.size.width as f64, art.size.height as f64];
    scales[1 - stagger.axis] /= ASPECT;
    let radius = art.size.axes()[stagger.axis] as f64 / 2.0;
    let color = |pixel: Point| {
        let [x, y] = from_centre(pixel, art.size);
        let [x, y] = unturned([x / scales[0], y / scales[1]], orientation);
        let found = INSETS.into_iter().map(|inset| {
            let factor = 1.0 - inset / radius;
            color_at(art, [x * scales[0] * factor, y * scales[1] * factor])
        });
        found.reduce(|best, color| {
            if color.alpha() > best.alpha() {
                color
            } else {
                best
            }
        })
    };
    cut_out(
        Raster::from_fn(art.size, |pixel| color(pixel).unwrap_or(Color::CLEAR)),
        stagger,
    )
}

/// Rotates any image about its centre in steps of 60 degrees, as Tiled does on hexagonal maps. The
/// image grows equally on opposite sides, so that nothing is cut off.
pub fn turned_freely(art: &Raster<Color>, orientation: Orientation) -> Raster<Color> {
    if let Some(exact) = half_turned(art, orientation) {
        return exact;
    }
    let Size { width, height, .. } = art.size;
    let grown = |own: usize, other: usize| {
        let needed = own as f64 / 2.0 + other as f64 * ASPECT;
        own + 2 * ((needed - own as f64) / 2.0).ceil() as usize
    };
    let size = Size::flat(grown(width, height), grown(height, width));
    Raster::from_fn(size, |pixel| {
        color_at(art, unturned(from_centre(pixel, size), orientation))
    })
}

/// Returns the image in `orientation` if the rotation is 0 or 180 degrees, which needs no
/// resampling. Other angles give `None`.
fn half_turned(art: &Raster<Color>, orientation: Orientation) -> Option<Raster<Color>> {
    let quarters = Orientation {
        turns: orientation.turns / 3 * 2,
        ..orientation
    };
    orientation
        .turns
        .is_multiple_of(3)
        .then(|| art.oriented(quarters))
}

/// Returns the position of the middle of `pixel`, measured from the centre of an image of `size`.
fn from_centre(pixel: Point, size: Size) -> [f64; 2] {
    [0, 1].map(|axis| pixel[axis] as f64 + 0.5 - size.axes()[axis] as f64 / 2.0)
}

fn color_at(art: &Raster<Color>, from_centre: [f64; 2]) -> Color {
    let [x, y] = [0, 1].map(|axis| from_centre[axis] + art.size.axes()[axis] as f64 / 2.0);
    let pixel = [x as usize, y as usize, 0];
    if x >= 0.0 && y >= 0.0 && art.size.contains(pixel) {
        art[pixel]
    } else {
        Color::CLEAR
    }
}

/// Undoes `orientation` on a point, which gives where the point was before it was rotated and
/// mirrored.
fn unturned([x, y]: [f64; 2], orientation: Orientation) -> [f64; 2] {
    let x = if orientation.mirrored { -x } else { x };
    let [cosine, sine] = SIXTHS[usize::from(orientation.turns)];
    [x * cosine - y * sine, x * sine + y * cosine]
}
