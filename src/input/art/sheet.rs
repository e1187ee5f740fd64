//! Where the tiles of a sprite sheet lie, and noticing gaps between them.

use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;

/// Wider gaps are not looked for.
const MAX_SUSPECTED_GAP: usize = 8;

/// As in Tiled.
#[derive(Clone, Copy, Debug)]
pub struct SheetLayout {
    pub tile: Size,
    /// The pixels to the left of the first tile, and above it.
    pub margin: usize,
    /// The pixels between two tiles.
    pub spacing: usize,
}

impl SheetLayout {
    /// How many tiles a sheet of `size` has across and down.
    pub fn grid(self, size: Size) -> Size {
        let count = |axis: usize| {
            let room = (size.axes()[axis] + self.spacing).saturating_sub(self.margin);
            room / self.pitch(axis)
        };
        Size::flat(count(0), count(1))
    }

    /// The pixels of the tile in a column and row.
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

    /// Whether a sheet of `size` ends with its last tiles, or one margin or spacing after them.
    pub fn fits(self, size: Size) -> bool {
        let grid = self.grid(size);
        grid.count() > 0
            && (0..2).all(|axis| {
                let end = self.margin + grid.axes()[axis] * self.pitch(axis) - self.spacing;
                [0, self.margin, self.spacing].contains(&(size.axes()[axis] - end))
            })
    }

    /// The layout with gaps that `sheet` seems to have, for tiles of this size.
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

    /// The nearest position along `axis` that lies in a tile.
    fn nearest_in_tile(self, position: usize, axis: usize, size: Size) -> usize {
        let last = self.grid(size).axes()[axis] - 1;
        let from_first_gap = (position + self.spacing / 2).saturating_sub(self.margin);
        let index = (from_first_gap / self.pitch(axis)).min(last);
        let start = self.margin + index * self.pitch(axis);
        position.clamp(start, start + self.tile.axes()[axis] - 1)
    }

    /// Each pixel of the gaps, with the nearest pixel of a tile.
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

    /// Whether the gaps have one colour. In a sparse sheet that can be chance, so most tiles must
    /// hold another.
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

    /// Whether each tile's border is repeated outward, as exporters do against bleeding.
    fn has_extruded_tiles(self, sheet: &Raster<Color>) -> bool {
        let mut pairs = self.gap_pixels(sheet.size);
        self.margin > 0
            && self.spacing == 2 * self.margin
            && pairs.all(|[pixel, in_tile]| sheet[pixel] == sheet[in_tile])
    }
}
