//! Locates the tiles in a sprite sheet, and detects margins and spacing between them.

use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;

/// The widest margin or spacing, in pixels, that is tried when guessing the layout of a sheet.
const MAX_SUSPECTED_GAP: usize = 8;

/// The arrangement of the tiles in a sprite sheet. Margin and spacing mean the same as in Tiled.
#[derive(Clone, Copy, Debug)]
pub struct SheetLayout {
    pub tile: Size,
    /// The number of pixels to the left of the first column of tiles, and above the first row.
    pub margin: usize,
    /// The number of pixels between two neighbouring tiles.
    pub spacing: usize,
}

impl SheetLayout {
    /// Returns the number of columns and rows of tiles in a sheet of `size` pixels.
    pub fn grid(self, size: Size) -> Size {
        let count = |axis: usize| {
            let room = (size.axes()[axis] + self.spacing).saturating_sub(self.margin);
            room / self.pitch(axis)
        };
        Size::flat(count(0), count(1))
    }

    /// Returns the rectangle of pixels that the tile in the given column and row covers.
    pub fn region(self, [column, row, _]: Point) -> Region {
        let left = self.margin + column * self.pitch(0);
        let top = self.margin + row * self.pitch(1);
        Region {
            start: [left, top, 0],
            end: [
                left + self.tile.width,
                top + self.tile.height,
                self.tile.depth,
            ],
        }
    }

    /// Returns whether this layout fits a sheet of `size` pixels. The sheet must end right after
    /// its last column and row of tiles, or exactly one margin or one spacing later.
    pub fn fits(self, size: Size) -> bool {
        let grid = self.grid(size);
        grid.count() > 0
            && (0..2).all(|axis| {
                let end = self.margin + grid.axes()[axis] * self.pitch(axis) - self.spacing;
                [0, self.margin, self.spacing].contains(&(size.axes()[axis] - end))
            })
    }

    /// Guesses the margin and spacing of `sheet` from its pixels, given the size of a `tile`.
    /// Returns `None` if the sheet does not seem to have gaps around its tiles.
    pub fn with_gaps_of(sheet: &Raster<Color>, tile: Size) -> Option<Self> {
        let gaps = Size::flat(MAX_SUSPECTED_GAP + 1, MAX_SUSPECTED_GAP + 1).points();
        let layouts = gaps.skip(1).map(|[margin, spacing, _]| Self {
            tile,
            margin,
            spacing,
        });
        let mut fitting = layouts.filter(|layout| layout.fits(sheet.size));
        fitting.find(|layout| {
            layout.grid(sheet.size).count() > 1
                && (layout.has_plain_gaps(sheet) || layout.has_extruded_tiles(sheet))
        })
    }

    fn pitch(self, axis: usize) -> usize {
        self.tile.axes()[axis].saturating_add(self.spacing)
    }

    /// Returns the pixel coordinate along `axis` that is nearest to `position` and lies inside a
    /// tile, rather than in a gap.
    fn nearest_in_tile(self, position: usize, axis: usize, size: Size) -> usize {
        let last = self.grid(size).axes()[axis] - 1;
        let from_first_gap = (position + self.spacing / 2).saturating_sub(self.margin);
        let index = (from_first_gap / self.pitch(axis)).min(last);
        let start = self.margin + index * self.pitch(axis);
        position.clamp(start, start + self.tile.axes()[axis] - 1)
    }

    /// Returns each pixel of the margin and spacing, paired with the nearest pixel inside a tile.
    fn gap_pixels(self, size: Size) -> impl Iterator<Item = [Point; 2]> {
        let nearest = |axis: usize| -> Vec<usize> {
            let positions = 0..size.axes()[axis];
            positions
                .map(|it| self.nearest_in_tile(it, axis, size))
                .collect()
        };
        let [columns, rows] = [0, 1].map(nearest);
        let pairs = size
            .points()
            .map(move |[x, y, z]| [[x, y, z], [columns[x], rows[y], z]]);
        pairs.filter(|[pixel, in_tile]| pixel != in_tile)
    }

    /// Returns whether all the margin and spacing pixels of `sheet` have the same colour. That can
    /// happen by chance in a mostly empty sheet, so most tiles must also contain some other colour.
    fn has_plain_gaps(self, sheet: &Raster<Color>) -> bool {
        let mut colors = self.gap_pixels(sheet.size).map(|[pixel, _]| sheet[pixel]);
        let Some(gap_color) = colors.next() else {
            return false;
        };
        if !colors.all(|color| color == gap_color) {
            return false;
        }
        let grid = self.grid(sheet.size);
        let is_drawn = |&at: &Point| self.region(at).points().any(|it| sheet[it] != gap_color);
        2 * grid.points().filter(is_drawn).count() > grid.count()
    }

    /// Returns whether the gaps of `sheet` repeat the border pixels of each tile. Exporters extrude
    /// tiles in this way to prevent texture bleeding.
    fn has_extruded_tiles(self, sheet: &Raster<Color>) -> bool {
        let mut pairs = self.gap_pixels(sheet.size);
        self.margin > 0
            && self.spacing == 2 * self.margin
            && pairs.all(|[pixel, in_tile]| sheet[pixel] == sheet[in_tile])
    }
}
