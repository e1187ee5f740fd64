//! Pictures of hexagonal tiles. Each fills its box, with a corner at each end of the stagger's
//! axis.

use super::{Color, Medium};
use crate::grid::{Orientation, Point, Raster, Size, Stagger};

/// The width of a regular hexagon across its sides, for a length of 1 from corner to corner.
const ASPECT: f64 = 0.866_025_403_784_438_6;

/// The cosine and sine of each sixth of a circle.
const SIXTHS: [[f64; 2]; 6] = [
    [1.0, 0.0],
    [0.5, ASPECT],
    [-0.5, ASPECT],
    [-1.0, 0.0],
    [-0.5, -ASPECT],
    [0.5, -ASPECT],
];

/// How far inward a turned tile looks for a pixel, in pixels, where rounding has missed its edge.
const INSETS: [f64; 4] = [0.0, 0.5, 1.0, 1.5];

/// The pixels of a tile that has no image.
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

/// Of a tile of `size` that no Tiled map describes.
pub fn side_length(stagger: Stagger, size: Size) -> usize {
    size.axes()[stagger.axis] / 2
}

/// Clears the corners of the box.
pub fn cut_out(mut art: Raster<Color>, stagger: Stagger) -> Raster<Color> {
    let size = art.size;
    for pixel in size.points() {
        if !stagger.covers(size, side_length(stagger, size), pixel) {
            art[pixel] = Color::CLEAR;
        }
    }
    art
}

/// A tile in `orientation`. It keeps its outline even if it is drawn squashed.
pub fn turned(art: &Raster<Color>, stagger: Stagger, orientation: Orientation) -> Raster<Color> {
    if let Some(exact) = half_turned(art, orientation) {
        // Art with an outline of its own keeps that, and may reach into the corners.
        let has_outline = exact.values.iter().any(|color| color.alpha() == 0);
        return if has_outline {
            exact
        } else {
            cut_out(exact, stagger)
        };
    }
    // The pixels for each unit of a regular hexagon.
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

/// Any picture in `orientation`, turned about its centre as Tiled does. Its box grows equally on
/// opposite sides to hold it.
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

/// The picture in `orientation`, if that moves whole pixels.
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

/// The middle of `pixel`, from the centre of a box of `size`.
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

/// The point that `orientation` takes to the given one.
fn unturned([x, y]: [f64; 2], orientation: Orientation) -> [f64; 2] {
    let x = if orientation.mirrored { -x } else { x };
    let [cosine, sine] = SIXTHS[usize::from(orientation.turns)];
    [x * cosine - y * sine, x * sine + y * cosine]
}
