//! Maps between voxels, pixels and the grid of triangles that makes up an isometric picture. Voxel
//! coordinates in this file are those after the camera's rotation has been applied.

use crate::grid::{Point, Region, Size};

/// The picture width, in pixels, to aim for. The voxels of a small model are drawn larger, so that
/// its picture is still a few hundred pixels wide.
const PREFERRED_WIDTH: usize = 512;
const MAX_ROW_HEIGHT: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    /// The number of columns and rows of triangles in the picture.
    pub size: Size,
    volume: Size,
    /// The height of one row of the triangle grid, in pixels. A triangle is two rows high.
    row_height: usize,
    column_width: usize,
}

impl Lattice {
    pub fn new(volume: Size) -> Self {
        let columns = volume.width + volume.height;
        let rows = columns + 2 * volume.depth - 1;
        let row_height = (PREFERRED_WIDTH / 2 / columns).clamp(1, MAX_ROW_HEIGHT);
        Self {
            size: Size::flat(columns, rows),
            volume,
            row_height,
            column_width: 2 * row_height,
        }
    }

    pub fn picture_size(&self) -> Size {
        self.pixels_of(Region::whole(self.size)).size()
    }

    /// Returns the columns and rows of all the triangles that a block of voxels can cover in the
    /// picture.
    pub fn triangles_of(&self, block: Region) -> Region {
        let [start_x, start_y, start_z] = block.start;
        let [end_x, end_y, end_z] = block.end;
        let Size { width, depth, .. } = self.volume;

        let left = width + start_y - end_x;
        let right = width + end_y - start_x;
        let top = start_x + start_y + 2 * (depth - end_z);
        let bottom = end_x + end_y + 2 * (depth - start_z) - 1;
        Region {
            start: [left, top, 0],
            end: [right, bottom, 1],
        }
    }

    /// Returns the bounding rectangle, in pixels, of the given columns and rows of triangles.
    pub fn pixels_of(&self, triangles: Region) -> Region {
        let [left, top, _] = triangles.start;
        let [right, bottom, _] = triangles.end;
        Region {
            start: [left * self.column_width, top * self.row_height, 0],
            end: [right * self.column_width, (bottom + 1) * self.row_height, 1],
        }
    }

    /// Returns the column and row of the triangle that contains a pixel, if there is one.
    ///
    /// A triangle is two rows high, so each one-row strip of pixels is split along a diagonal.
    /// Pixels below the diagonal belong to the triangle that starts in this row, and pixels above
    /// it belong to the triangle that starts in the row above.
    #[inline]
    pub fn triangle_at(&self, [x, y, _]: Point) -> Option<Point> {
        let column = x / self.column_width;
        let strip = y / self.row_height;
        let from_left = x % self.column_width;
        let from_top = y % self.row_height;

        let widens_rightward = (column + strip + self.volume.width) % 2 == 1;
        let from_tall_side = if widens_rightward {
            self.column_width - 1 - from_left
        } else {
            from_left
        };
        let is_below_slope = from_tall_side <= 2 * from_top;
        let row = if is_below_slope {
            strip
        } else {
            strip.checked_sub(1)?
        };
        (row < self.size.height).then_some([column, row, 0])
    }
}
