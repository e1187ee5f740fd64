//! Zooming and panning: maps the pixels of a picture to positions on the screen.
//!
//! A picture is measured in *pixels* and the screen in *dots*. A dot is the smallest unit that can
//! be drawn: half of a screen cell with half blocks, an eighth of a screen cell with sextants, or
//! one of the terminal's real pixels.

use std::iter;

use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;

/// The most pixels along each axis that are averaged into one screen dot when a picture is scaled
/// down.
const MAX_SAMPLES: usize = 6;
const MAX_ZOOM: f64 = 32.0;
/// The limit on zooming out: the picture's longer side always covers at least this many screen
/// dots.
const MIN_PICTURE_DOTS: f64 = 4.0;
/// A tiny value that keeps the zoom above zero, and stops floating-point error from rounding a
/// coordinate down to the previous pixel.
const EPSILON: f64 = 1e-9;

/// The zoom and the panning that the user has chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// The zoom in screen dots for each pixel of the picture, or `None` to fit the picture to the
    /// screen.
    pub zoom: Option<f64>,
    /// The point of the picture that is in the middle of the screen, as fractions of the picture's
    /// width and height. `[0.5, 0.5]` is the centre.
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

impl Viewport {
    /// Returns the mapping that this zoom and pan give, for a `picture` size in pixels and a
    /// `screen` size in dots.
    pub fn transform(self, picture: Size, screen: Size) -> Transform {
        let zoom = self.zoom.unwrap_or_else(|| zoom_to_fit(picture, screen));
        let origin = [0, 1].map(|axis| {
            let picture_dots = picture.axes()[axis] as f64 * zoom;
            let screen_dots = screen.axes()[axis] as f64;
            picture_start(picture_dots, screen_dots, self.focus[axis]).floor()
        });
        Transform {
            zoom,
            origin,
            picture,
            screen,
        }
    }

    /// Zooms to the next power of two above the zoom of `current`.
    pub fn zoom_in(&mut self, current: Transform) {
        let exponent = current.zoom.log2().floor() + 1.0;
        self.set_zoom(exponent.exp2(), current.picture);
    }

    /// Zooms to the next power of two below the zoom of `current`.
    pub fn zoom_out(&mut self, current: Transform) {
        let exponent = current.zoom.log2().ceil() - 1.0;
        self.set_zoom(exponent.exp2(), current.picture);
    }

    fn set_zoom(&mut self, zoom: f64, picture: Size) {
        let longer_side = picture.width.max(picture.height) as f64;
        let min_zoom = (MIN_PICTURE_DOTS / longer_side).min(1.0);
        self.zoom = Some(zoom.clamp(min_zoom, MAX_ZOOM));
    }

    /// Pans the view by `dots` along x and y, and stops at the picture's edges.
    pub fn pan(&mut self, current: Transform, dots: [f64; 2]) {
        for (axis, focus) in self.focus.iter_mut().enumerate() {
            let picture_dots = current.picture.axes()[axis] as f64 * current.zoom;
            let screen_dots = current.screen.axes()[axis] as f64;
            let min_focus = (screen_dots / 2.0 / picture_dots).min(0.5);
            let max_focus = 1.0 - min_focus;

            let start = focus.clamp(min_focus, max_focus);
            let moved = start + dots[axis] / picture_dots;
            *focus = moved.clamp(min_focus, max_focus);
        }
    }

    /// Pans just far enough to bring `pixels` into sight.
    pub fn reveal(&mut self, current: Transform, pixels: Region) {
        let overhang = [0, 1].map(|axis| {
            let start = current.to_dot(axis, pixels.start[axis]);
            let end = current.to_dot(axis, pixels.end[axis]);
            let screen_dots = current.screen.axes()[axis] as f64;
            start.min(0.0) + (end - screen_dots).max(0.0)
        });
        self.pan(current, overhang);
    }
}

fn zoom_to_fit(picture: Size, screen: Size) -> f64 {
    let across = screen.width as f64 / picture.width as f64;
    let down = screen.height as f64 / picture.height as f64;
    let zoom = across.min(down).max(EPSILON);
    // Growing by whole numbers keeps pixel art crisp.
    if zoom >= 1.0 { zoom.floor() } else { zoom }
}

/// Returns the screen position, in dots along one axis, at which the picture starts. A picture that
/// fits is centred. A larger picture has `focus` as near the middle of the screen as it can be
/// without leaving a gap at an edge.
fn picture_start(picture_dots: f64, screen_dots: f64, focus: f64) -> f64 {
    if picture_dots <= screen_dots {
        return (screen_dots - picture_dots) / 2.0;
    }
    let start = screen_dots / 2.0 - focus * picture_dots;
    start.clamp(screen_dots - picture_dots, 0.0)
}

/// Converts between the pixels of one picture and the dots of one screen.
#[derive(Clone, Copy, Debug)]
pub struct Transform {
    /// The zoom factor, in screen dots for each pixel of the picture.
    pub zoom: f64,
    /// The screen position, in dots, of the picture's top left corner. It is negative if that
    /// corner is off screen.
    origin: [f64; 2],
    pub picture: Size,
    pub screen: Size,
}

impl Transform {
    /// Returns the transform that shows the whole picture in the middle of the screen.
    pub fn fit(picture: Size, screen: Size) -> Self {
        Viewport::default().transform(picture, screen)
    }

    fn to_pixel(self, axis: usize, dot: usize) -> f64 {
        (dot as f64 - self.origin[axis]) / self.zoom + EPSILON
    }

    fn to_dot(self, axis: usize, pixel: usize) -> f64 {
        self.origin[axis] + pixel as f64 * self.zoom
    }

    /// Returns whether the picture extends past the screen's left edge (axis 0) or top edge (axis
    /// 1).
    pub fn is_start_cropped(&self, axis: usize) -> bool {
        self.origin[axis] < 0.0
    }

    /// Returns whether the picture extends at least one dot past the screen's right edge (axis 0)
    /// or bottom edge (axis 1).
    pub fn is_end_cropped(&self, axis: usize) -> bool {
        let end = self.to_dot(axis, self.picture.axes()[axis]);
        end.floor() > self.screen.axes()[axis] as f64
    }

    /// Returns the picture's pixel at the top left corner of a screen dot, or `None` if the dot is
    /// outside the picture.
    pub fn pixel_at(&self, dot_x: usize, dot_y: usize) -> Option<Point> {
        let x = self.to_pixel(0, dot_x);
        let y = self.to_pixel(1, dot_y);
        let pixel = [x as usize, y as usize, 0];
        let is_inside = x >= 0.0 && y >= 0.0 && self.picture.contains(pixel);
        is_inside.then_some(pixel)
    }

    /// Converts a rectangle of the picture's pixels to the screen dots that it covers, clipped to
    /// the screen.
    pub fn dots(&self, pixels: Region) -> Region {
        let mut dots = Region::whole(self.screen);
        for axis in 0..2 {
            let start = self.to_dot(axis, pixels.start[axis]);
            let end = self.to_dot(axis, pixels.end[axis]).ceil();
            let screen_dots = self.screen.axes()[axis];
            dots.start[axis] = (start as usize).min(screen_dots);
            dots.end[axis] = (end as usize).min(screen_dots);
        }
        dots
    }

    /// Scales `picture` to the screen, and returns the colour of every dot, blended over
    /// `backdrop`. When scaling down, a dot gets the mean of its pixels. Dots outside the picture
    /// are transparent.
    pub fn resample(&self, picture: &Raster<Color>, backdrop: Color) -> Raster<Color> {
        let columns = self.samples_along(0);
        // When scaling up, neighbouring dots show the same pixel, so each run of them is looked up
        // once.
        let column_runs: Vec<_> = columns.chunk_by(PartialEq::eq).collect();

        let mut values = Vec::with_capacity(self.screen.count());
        for row_run in self.samples_along(1).chunk_by(PartialEq::eq) {
            let row_start = values.len();
            for column_run in &column_runs {
                let color = dot_color(picture, &column_run[0], &row_run[0], backdrop);
                values.extend(iter::repeat_n(color, column_run.len()));
            }
            for _ in 1..row_run.len() {
                values.extend_from_within(row_start..row_start + self.screen.width);
            }
        }
        Raster {
            size: self.screen,
            values,
        }
    }

    fn samples_along(&self, axis: usize) -> Vec<Vec<usize>> {
        let dots = 0..self.screen.axes()[axis];
        dots.map(|dot| self.samples_under(axis, dot)).collect()
    }

    /// Returns the coordinates along `axis` of the pixels that are averaged for one screen dot. The
    /// list is empty if the dot is outside the picture.
    fn samples_under(&self, axis: usize, dot: usize) -> Vec<usize> {
        let start = self.to_pixel(axis, dot);
        if start < 0.0 {
            return Vec::new();
        }
        let start = start as usize;
        let next_start = self.to_pixel(axis, dot + 1) as usize;
        let end = next_start.max(start + 1).min(self.picture.axes()[axis]);

        let pixels = start..end;
        let stride = pixels.len().div_ceil(MAX_SAMPLES).max(1);
        pixels.step_by(stride).collect()
    }
}

/// Returns the mean colour of the pixels in the given `columns` and `rows`, blended over
/// `backdrop`.
#[inline]
fn dot_color(picture: &Raster<Color>, columns: &[usize], rows: &[usize], backdrop: Color) -> Color {
    let color = match (columns, rows) {
        ([], _) | (_, []) => return Color::CLEAR,
        (&[x], &[y]) => picture[[x, y, 0]],
        _ => {
            let row = |&y| columns.iter().map(move |&x| picture[[x, y, 0]]);
            Color::mean(rows.iter().flat_map(row))
        }
    };
    color.over(backdrop)
}
