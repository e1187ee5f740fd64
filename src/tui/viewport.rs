//! Which part of a picture shows in which part of the screen.

use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;

/// When shrinking, at most this many pixels along each axis go into an average.
const MAX_SAMPLES: usize = 6;

/// What the user has chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// Dots for each pixel, or `None` to fit. A dot is half a character cell.
    pub zoom: Option<f64>,
    /// The point in the middle of the screen, as parts of the picture's width and height.
    pub focus: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            zoom: None,
            focus: [0.5; 2],
        }
    }
}

/// A viewport applied to a picture and a screen.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    pub zoom: f64,
    /// The dot on which the picture's first corner falls.
    origin: [f64; 2],
    pub picture: Size,
    pub screen: Size,
}

impl Viewport {
    pub fn lens(self, picture: Size, screen: Size) -> Lens {
        let room = (screen.width as f64 / picture.width as f64)
            .min(screen.height as f64 / picture.height as f64)
            .max(1e-9);
        // Growing by whole numbers keeps pixel art crisp.
        let zoom = self
            .zoom
            .unwrap_or(if room >= 1.0 { room.floor() } else { room });
        let origin = std::array::from_fn(|axis| {
            let (length, screen) = (
                picture.axes()[axis] as f64 * zoom,
                screen.axes()[axis] as f64,
            );
            if length <= screen {
                (screen - length) / 2.0
            } else {
                (screen / 2.0 - self.focus[axis] * length).clamp(screen - length, 0.0)
            }
            .floor()
        });
        Lens {
            zoom,
            origin,
            picture,
            screen,
        }
    }

    /// Doubles or halves the zoom of `lens`.
    pub fn zoomed(self, lens: Lens, direction: i8) -> Self {
        let power = if direction > 0 {
            lens.zoom.log2().floor() + 1.0
        } else {
            lens.zoom.log2().ceil() - 1.0
        };
        let smallest = 4.0 / lens.picture.width.max(lens.picture.height) as f64;
        Self {
            zoom: Some(power.exp2().clamp(smallest.min(1.0), 32.0)),
            ..self
        }
    }

    /// Moves the view by so many dots, as far as the picture goes.
    pub fn pan(&mut self, lens: Lens, dots: [f64; 2]) {
        for (axis, focus) in self.focus.iter_mut().enumerate() {
            let (length, screen) = (
                lens.picture.axes()[axis] as f64 * lens.zoom,
                lens.screen.axes()[axis] as f64,
            );
            let margin = (screen / 2.0 / length).min(0.5);
            *focus = (focus.clamp(margin, 1.0 - margin) + dots[axis] / length)
                .clamp(margin, 1.0 - margin);
        }
    }

    /// Pans just far enough to bring `pixels` into sight.
    pub fn reveal(&mut self, lens: Lens, pixels: Region) {
        let beyond = |axis: usize| {
            let [start, end] = [pixels.start[axis], pixels.end[axis]]
                .map(|at| lens.origin[axis] + at as f64 * lens.zoom);
            start.min(0.0) + (end - lens.screen.axes()[axis] as f64).max(0.0)
        };
        self.pan(lens, [beyond(0), beyond(1)]);
    }
}

impl Lens {
    fn coordinate(&self, axis: usize, dot: usize) -> f64 {
        (dot as f64 - self.origin[axis]) / self.zoom + 1e-9
    }

    /// The first pixel under a dot.
    pub fn pixel(&self, x: usize, y: usize) -> Option<Point> {
        let (x, y) = (self.coordinate(0, x), self.coordinate(1, y));
        Some([x as usize, y as usize, 0])
            .filter(|&pixel| x >= 0.0 && y >= 0.0 && self.picture.contains(pixel))
    }

    /// The dots on which `pixels` fall.
    pub fn dots(&self, pixels: Region) -> Region {
        let dot = |axis: usize, at: usize| self.origin[axis] + at as f64 * self.zoom;
        let within = |axis: usize, dot: f64| (dot as usize).min(self.screen.axes()[axis]);
        Region {
            start: [
                within(0, dot(0, pixels.start[0])),
                within(1, dot(1, pixels.start[1])),
                0,
            ],
            end: [
                within(0, dot(0, pixels.end[0]).ceil()),
                within(1, dot(1, pixels.end[1]).ceil()),
                1,
            ],
        }
    }

    /// The colour of every dot: the pixel under it or, when shrinking, the mean of those.
    pub fn project(&self, picture: &Raster<Color>) -> Raster<Color> {
        let samples = |axis: usize| -> Vec<Vec<usize>> {
            let under = |dot: usize| {
                let (start, length) = (self.coordinate(axis, dot), self.picture.axes()[axis]);
                let end = if start < 0.0 {
                    0
                } else {
                    (self.coordinate(axis, dot + 1) as usize)
                        .max(start as usize + 1)
                        .min(length)
                };
                (start as usize..end)
                    .step_by(
                        end.saturating_sub(start as usize)
                            .div_ceil(MAX_SAMPLES)
                            .max(1),
                    )
                    .collect()
            };
            (0..self.screen.axes()[axis]).map(under).collect()
        };
        let (columns, rows) = (samples(0), samples(1));
        Raster::from_fn(self.screen, |[x, y, _]| {
            match (&columns[x][..], &rows[y][..]) {
                (&[x], &[y]) => picture[[x, y, 0]],
                (columns, rows) => Color::mean(
                    rows.iter()
                        .flat_map(|&y| columns.iter().map(move |&x| picture[[x, y, 0]])),
                ),
            }
        })
    }
}
