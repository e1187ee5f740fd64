//! Sprites are tile images that may be offset from their cell or larger than it, and are
//! alpha-blended over each other.

use crate::grid::{Raster, Region, Size};
use crate::model::Color;

/// A rectangle of pixels. `start` is inclusive and `end` is exclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub start: [isize; 2],
    pub end: [isize; 2],
}

impl Bounds {
    pub fn of_size(size: Size) -> Self {
        Self {
            start: [0, 0],
            end: [size.width as isize, size.height as isize],
        }
    }

    pub fn size(self) -> Size {
        let [width, height] = [0, 1].map(|axis| (self.end[axis] - self.start[axis]).max(0));
        Size::flat(width as usize, height as usize)
    }

    pub fn moved(self, offset: [isize; 2]) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis] + offset[axis]),
            end: [0, 1].map(|axis| self.end[axis] + offset[axis]),
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    /// Clips the rectangle to a picture of `size`. The result may be empty.
    pub fn within(self, size: Size) -> Region {
        let clamp = |[x, y]: [isize; 2], z: usize| {
            let x = x.clamp(0, size.width as isize);
            let y = y.clamp(0, size.height as isize);
            [x as usize, y as usize, z]
        };
        Region {
            start: clamp(self.start, 0),
            end: clamp(self.end, 1),
        }
    }
}

/// The factors, from 0 to 1, by which a layer's red, green, blue and opacity are multiplied when it
/// is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tint([f32; 4]);

impl Default for Tint {
    fn default() -> Self {
        Self([1.0; 4])
    }
}

impl Tint {
    pub fn times(self, color: Color, opacity: f64) -> Self {
        let mut factors = self.0;
        for (factor, channel) in factors.iter_mut().zip(color.rgba()) {
            *factor *= f32::from(channel) / 255.0;
        }
        factors[3] *= opacity.min(1.0) as f32;
        Self(factors)
    }

    fn apply(self, color: Color) -> Color {
        let tinted = |index: usize| (f32::from(color.rgba()[index]) * self.0[index] + 0.5) as u8;
        Color::new(std::array::from_fn(tinted))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sprite {
    pub pixels: Raster<Color>,
    /// The offset in pixels of the sprite's top left corner from the top left corner of its cell.
    pub corner: [isize; 2],
}

impl Sprite {
    /// Makes a sprite from `pixels` with the transparent margins cropped off, so that sprites that
    /// look the same compare equal.
    pub fn trimmed(pixels: &Raster<Color>, corner: [isize; 2]) -> Self {
        let drawn = pixels
            .size
            .points()
            .filter(|&point| pixels[point] != Color::CLEAR);
        let boxes = drawn.map(|point| Region::block(point, Size::ONE));
        let Some(region) = boxes.reduce(|all, pixel| all.union(Some(pixel))) else {
            return Self {
                pixels: Raster::filled(Size::ONE, Color::CLEAR),
                corner: [0, 0],
            };
        };
        Self {
            pixels: pixels.crop(region),
            corner: [0, 1].map(|axis| corner[axis] + region.start[axis] as isize),
        }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of_size(self.pixels.size).moved(self.corner)
    }

    /// Alpha-blends the sprite onto `picture`. `cell` is the position in `picture` of the top left
    /// pixel of the sprite's cell.
    pub fn draw(&self, picture: &mut Raster<Color>, cell: [isize; 2], tint: Tint) {
        let bounds = self.bounds().moved(cell);
        let Region { start, end } = bounds.within(picture.size);
        let width = end[0] - start[0];
        if width == 0 {
            return;
        }
        let is_tinted = tint != Tint::default();
        let own_x = (start[0] as isize - bounds.start[0]) as usize;
        for y in start[1]..end[1] {
            let own_y = (y as isize - bounds.start[1]) as usize;
            let row = &self.pixels.values[self.pixels.size.index([own_x, own_y, 0])..][..width];
            let first = picture.size.index([start[0], y, 0]);
            for (below, &color) in picture.values[first..].iter_mut().zip(row) {
                let color = if is_tinted { tint.apply(color) } else { color };
                *below = color.over(*below);
            }
        }
    }
}
