//! Computes where each cell of a map lies in the map's picture, and the order in which cells are
//! drawn.

use std::ops::RangeInclusive;

use super::staggering::Staggering;
use crate::grid::{Point, Size};
use crate::model::Model;
use crate::model::tiled::{Bounds, Projection};

#[derive(Clone, Copy, Debug)]
enum Arrangement {
    Orthogonal,
    Isometric,
    Staggered(Staggering),
}

#[derive(Clone, Debug)]
pub struct Placing {
    arrangement: Arrangement,
    /// The size of one cell, in pixels.
    cell: Size,
    /// The size of the map, in cells.
    map: Size,
    /// Tiled's render order, as two flags. The first is set if each row is drawn from right to
    /// left, and the second if the rows are drawn from the bottom up.
    is_reversed: [bool; 2],
    /// The bounds of the whole picture in pixels. The origin is where the top left corner would be
    /// if no layer had an offset, so a layer that is shifted left or up makes the start negative.
    picture: Bounds,
}

impl Placing {
    /// Lays out a map whose size in cells is `map`, where each cell is drawn at the pixel size
    /// `cell`.
    pub fn new(model: &Model, cell: Size, map: Size) -> Self {
        let full = model.block_size();
        let arrangement = match model.projection() {
            Projection::Orthogonal => Arrangement::Orthogonal,
            Projection::Isometric => Arrangement::Isometric,
            Projection::Staggered {
                stagger,
                side_length,
            } => {
                let side_length =
                    side_length * cell.axes()[stagger.axis] / full.axes()[stagger.axis];
                Arrangement::Staggered(Staggering::new(stagger, side_length, cell))
            }
        };
        let size = match arrangement {
            Arrangement::Staggered(staggering) => staggering.picture_size(map),
            Arrangement::Orthogonal => map.times(cell),
            Arrangement::Isometric => {
                let length = |side: usize| (map.width + map.height).saturating_mul(side) / 2;
                Size::flat(length(cell.width), length(cell.height))
            }
        };
        // Grow the picture to fit layers that have an offset, but not to fit oversized tiles. Tiled
        // sizes its own pictures in the same way.
        let plain = Bounds::of_size(size);
        let design = model.tiled.as_deref();
        let layers = design.into_iter().flat_map(|design| &design.layers);
        let offsets = layers.map(|it| scaled(it.offset, full, cell));
        let order = design
            .and_then(|it| it.map.element.get("renderorder"))
            .unwrap_or_default();
        Self {
            arrangement,
            cell,
            map,
            is_reversed: [order.starts_with("left"), order.ends_with("up")],
            picture: offsets.fold(plain, |all, offset| all.union(plain.moved(offset))),
        }
    }

    pub fn picture_size(&self) -> Size {
        self.picture.size()
    }

    /// Returns the position in the picture of the top left corner of a cell's bounding box.
    pub fn corner(&self, [x, y, _]: Point) -> [isize; 2] {
        let Size { width, height, .. } = self.cell;
        let corner = match self.arrangement {
            Arrangement::Staggered(staggering) => {
                let [left, top] = staggering.corner([x, y, 0]);
                // Tiled may round a staggered cell's height down. It aligns the tile with the bottom,
                // so the tile then starts one pixel higher.
                let rise = height.saturating_sub(staggering.cell_height());
                return [
                    left as isize - self.picture.start[0],
                    top as isize - rise as isize - self.picture.start[1],
                ];
            }
            Arrangement::Orthogonal => [x * width, y * height],
            Arrangement::Isometric => [
                (x + self.map.height - 1 - y) * width / 2,
                (x + y) * height / 2,
            ],
        };
        [0, 1].map(|axis| corner[axis] as isize - self.picture.start[axis])
    }

    /// Returns whether a pixel of a cell's bounding box lies inside the cell's shape, such as its
    /// diamond or hexagon. The pixel is given relative to the top left corner of the box.
    pub fn covers(&self, [x, y, _]: Point) -> bool {
        let Size { width, height, .. } = self.cell;
        let from_middle =
            (2 * x + 1).abs_diff(width) * height + (2 * y + 1).abs_diff(height) * width;
        match self.arrangement {
            Arrangement::Orthogonal => true,
            Arrangement::Isometric => from_middle <= width * height,
            Arrangement::Staggered(staggering) => staggering.covers([x, y, 0]),
        }
    }

    /// Returns the map cell whose shape contains the given pixel of the picture, if there is one.
    pub fn cell_at(&self, [x, y, _]: Point) -> Option<Point> {
        let pixel = [x as isize, y as isize];
        let area = Bounds::of_size(Size::ONE).moved(pixel);
        let near = self.cells_over(area, Bounds::of_size(self.cell));
        near.into_iter().find(|&cell| {
            let corner = self.corner(cell);
            let [x, y] = [0, 1].map(|axis| (pixel[axis] - corner[axis]) as usize);
            self.cell.contains([x, y, 0]) && self.covers([x, y, 0])
        })
    }

    /// Returns the cells whose sprites could overlap `area` of the picture, in the order in which
    /// Tiled draws them. `reach` is the rectangle that one cell can draw in, relative to the cell's
    /// top left corner.
    pub fn cells_over(&self, area: Bounds, reach: Bounds) -> Vec<Point> {
        let area = area.moved(self.picture.start);
        let corners = |axis: usize| {
            area.start[axis] - reach.end[axis] + 1..=area.end[axis] - reach.start[axis] - 1
        };
        match self.arrangement {
            Arrangement::Staggered(staggering) => {
                self.staggered_cells(&staggering, [corners(0), corners(1)])
            }
            Arrangement::Orthogonal => self.orthogonal_cells(corners(0), corners(1)),
            Arrangement::Isometric => self.isometric_cells(corners(0), corners(1)),
        }
    }

    /// Returns the cells of a square grid whose top left corners lie in the pixel ranges `across`
    /// and `down`, in the map's render order.
    fn orthogonal_cells(
        &self,
        across: RangeInclusive<isize>,
        down: RangeInclusive<isize>,
    ) -> Vec<Point> {
        let mut columns = steps_within(across, 2 * self.cell.width, self.map.width);
        let mut rows = steps_within(down, 2 * self.cell.height, self.map.height);
        if self.is_reversed[0] {
            columns.reverse();
        }
        if self.is_reversed[1] {
            rows.reverse();
        }
        let row = |y: usize| columns.iter().map(move |&x| [x, y, 0]);
        rows.into_iter().flat_map(row).collect()
    }

    /// Returns the cells of a staggered or hexagonal map whose top left corners may lie in the x
    /// and y pixel ranges `corners`. They are ordered from the top down, whatever the map's render
    /// order.
    fn staggered_cells(
        &self,
        staggering: &Staggering,
        corners: [RangeInclusive<isize>; 2],
    ) -> Vec<Point> {
        let [columns, rows] = [0, 1].map(|axis| {
            let unshifted =
                corners[axis].start() - staggering.shift[axis] as isize..=corners[axis].end() + 1;
            steps_within(unshifted, 2 * staggering.steps[axis], self.map.axes()[axis])
        });
        let mut cells = Vec::new();
        for y in rows {
            for is_shifted in [false, true] {
                let row = columns.iter().map(|&x| [x, y, 0]);
                cells.extend(row.filter(|&cell| staggering.stagger.is_shifted(cell) == is_shifted));
            }
        }
        cells
    }

    /// Returns the cells of an isometric map whose top left corners lie in the pixel ranges
    /// `across` and `down`. They are ordered from back to front, whatever the map's render order.
    fn isometric_cells(
        &self,
        across: RangeInclusive<isize>,
        down: RangeInclusive<isize>,
    ) -> Vec<Point> {
        let diagonal_count = self.map.width + self.map.height - 1;
        let columns = steps_within(across, self.cell.width, diagonal_count);
        let mut cells = Vec::new();
        for sum in steps_within(down, self.cell.height, diagonal_count) {
            for &column in &columns {
                // Solve for the cell's x and y. `sum` is x + y, and `column` is x - y, shifted so
                // that the leftmost column is 0.
                if let Some(twice_x) = (sum + column).checked_sub(self.map.height - 1)
                    && twice_x.is_multiple_of(2)
                    && let Some(y) = sum.checked_sub(twice_x / 2)
                    && self.map.contains([twice_x / 2, y, 0])
                {
                    cells.push([twice_x / 2, y, 0]);
                }
            }
        }
        cells
    }
}

/// Returns each index below `count` whose position lies in the range `pixels`. Index `i` is at
/// pixel `i * half_pixels / 2`: the spacing is given in half pixels, as isometric cells are half a
/// cell apart.
fn steps_within(pixels: RangeInclusive<isize>, half_pixels: usize, count: usize) -> Vec<usize> {
    let steps_to = |pixel: isize| (2 * pixel.max(0) as usize).div_ceil(half_pixels);
    let end = steps_to(pixels.end() + 1).min(count);
    (steps_to(*pixels.start())..end).collect()
}

/// Scales a pixel offset to match a map whose cells are drawn at the size `cell` instead of their
/// original size, `full`.
pub fn scaled(offset: [f64; 2], full: Size, cell: Size) -> [isize; 2] {
    let scale = |axis: usize| cell.axes()[axis] as f64 / full.axes()[axis] as f64;
    [0, 1].map(|axis| (offset[axis] * scale(axis)).round() as isize)
}
