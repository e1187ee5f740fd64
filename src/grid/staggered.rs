//! Grids in which every other row, or column, is shifted by half a cell: hexagons, and the diamonds
//! of Tiled's staggered isometric maps.
//!
//! A *point* counts plain columns and rows, as Tiled does. An *offset* must be the same from every
//! cell, so it counts along two of the cell's own axes, and `displacement` turns it into columns
//! and rows.

use super::side::{SideDefinition, define};
use super::{Offset, Orientation, Point, Side, Size, Square, Topology};
use crate::sorting;

/// Defines the sides of one shape, each with its index, name, offset and opposite.
macro_rules! sides {
    ($all:ident: $($side:ident = $index:literal $name:literal $offset:tt $opposite:ident,)*) => {
        $(static $side: SideDefinition = define($index, $name, $offset, &$opposite);)*
        static $all: &[Side] = &[$(Side(&$side)),*];
    };
}

sides! { POINTY:
    POINTY_UP_RIGHT = 0 "up-right" [1, -1, 0] POINTY_DOWN_LEFT,
    POINTY_RIGHT = 1 "right" [1, 0, 0] POINTY_LEFT,
    POINTY_DOWN_RIGHT = 2 "down-right" [0, 1, 0] POINTY_UP_LEFT,
    POINTY_DOWN_LEFT = 3 "down-left" [-1, 1, 0] POINTY_UP_RIGHT,
    POINTY_LEFT = 4 "left" [-1, 0, 0] POINTY_RIGHT,
    POINTY_UP_LEFT = 5 "up-left" [0, -1, 0] POINTY_DOWN_RIGHT,
}

sides! { FLAT:
    FLAT_UP = 0 "up" [0, -1, 0] FLAT_DOWN,
    FLAT_UP_RIGHT = 1 "up-right" [1, -1, 0] FLAT_DOWN_LEFT,
    FLAT_DOWN_RIGHT = 2 "down-right" [1, 0, 0] FLAT_UP_LEFT,
    FLAT_DOWN = 3 "down" [0, 1, 0] FLAT_UP,
    FLAT_DOWN_LEFT = 4 "down-left" [-1, 1, 0] FLAT_UP_RIGHT,
    FLAT_UP_LEFT = 5 "up-left" [-1, 0, 0] FLAT_DOWN_RIGHT,
}

sides! { DIAMOND:
    DIAMOND_UP_RIGHT = 0 "up-right" [0, -1, 0] DIAMOND_DOWN_LEFT,
    DIAMOND_DOWN_RIGHT = 1 "down-right" [1, 0, 0] DIAMOND_UP_LEFT,
    DIAMOND_DOWN_LEFT = 2 "down-left" [0, 1, 0] DIAMOND_UP_RIGHT,
    DIAMOND_UP_LEFT = 3 "up-left" [-1, 0, 0] DIAMOND_DOWN_RIGHT,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stagger {
    pub is_hexagonal: bool,
    /// The axis along which shifted and unshifted cells alternate: y if rows are shifted to the
    /// right, and x if columns are shifted down.
    pub axis: usize,
    /// Whether the odd-numbered rows or columns are the shifted ones, rather than the
    /// even-numbered.
    pub shifts_odd: bool,
}

impl Stagger {
    /// The layout of pointy-top hexagons, in which the odd rows are shifted to the right.
    pub const POINTY: Self = Self {
        is_hexagonal: true,
        axis: 1,
        shifts_odd: true,
    };
    pub const FLAT: Self = Self {
        axis: 0,
        ..Self::POINTY
    };

    pub fn topology(self) -> &'static dyn Topology {
        const fn with_bits(bits: usize) -> Stagger {
            Stagger {
                is_hexagonal: bits & 4 != 0,
                axis: bits >> 1 & 1,
                shifts_odd: bits & 1 != 0,
            }
        }
        static ALL: [Stagger; 8] = [
            with_bits(0),
            with_bits(1),
            with_bits(2),
            with_bits(3),
            with_bits(4),
            with_bits(5),
            with_bits(6),
            with_bits(7),
        ];
        ALL.iter()
            .find(|&&it| it == self)
            .expect("the table has every one")
    }

    pub fn is_shifted(self, point: Point) -> bool {
        (point[self.axis] % 2 == 1) == self.shifts_odd
    }

    /// Returns the plural name of the cells' shape, for use in messages.
    pub fn noun(self) -> &'static str {
        if self.is_hexagonal {
            "hexagons"
        } else {
            "staggered diamonds"
        }
    }

    /// Returns the name that JSON maps use for the cells' shape.
    pub fn shape_name(self) -> &'static str {
        if self.is_hexagonal { "hex" } else { "diamond" }
    }

    /// Returns the values of Tiled's `staggeraxis` and `staggerindex` attributes for this layout.
    pub fn tiled_names(self) -> [&'static str; 2] {
        [
            ["x", "y"][self.axis],
            if self.shifts_odd { "odd" } else { "even" },
        ]
    }

    /// Returns how far `offset` goes to the right and down. The distance is in whole rows or
    /// columns along `self.axis`, and in half cells along the other axis.
    fn in_half_cells(self, [x, y, _]: Offset) -> [i32; 2] {
        match (self.is_hexagonal, self.axis) {
            (true, 1) => [2 * x + y, y],
            (true, _) => [x, 2 * y + x],
            (false, _) => [x - y, x + y],
        }
    }

    /// Returns whether reading along `side` goes clockwise round the cell. A side is read from left
    /// to right, or from top to bottom if it is vertical.
    fn reads_clockwise(self, side: Side) -> bool {
        let [right, down] = self.in_half_cells(side.offset());
        down < 0 || (down == 0 && right > 0)
    }

    /// Returns whether `pixel` lies inside the hexagon or diamond that fills a tile image of
    /// `size`. The shape has two sides of `side_length` that run along `self.axis`, and a corner at
    /// each end of that axis.
    pub fn covers(self, size: Size, side_length: usize, pixel: Point) -> bool {
        let length = size.axes()[self.axis];
        let width = size.axes()[1 - self.axis];
        let along = (2 * pixel[self.axis] + 1).abs_diff(length);
        let across = (2 * pixel[1 - self.axis] + 1).abs_diff(width);
        along * width + across * length.saturating_sub(side_length) <= length * width
    }

    /// Returns the offsets from the middle cell of a pattern of `size` to each of its cells, with
    /// the middle cell first. A pattern of hexagons is equally wide in all three directions, so
    /// sizes 1 to 5 have 1, 3, 7, 12 and 19 cells.
    pub fn window_offsets(self, size: Size) -> Vec<Offset> {
        let middle = size.axes().map(|length| (length as i32 - 1) / 2);
        let from_middle = |[x, y, _]: Point| [x as i32 - middle[0], y as i32 - middle[1], 0];
        let mut offsets: Vec<Offset> = size.points().map(from_middle).collect();
        if self.is_hexagonal {
            let diagonals = -middle[0]..size.width as i32 - middle[0];
            offsets.retain(|[x, y, _]| diagonals.contains(&(x + y)));
        }
        sorting::sort_by_key(&mut offsets, |&offset| offset != [0; 3]);
        offsets
    }
}

impl Topology for Stagger {
    fn dimensions(&self) -> usize {
        2
    }

    fn sides(&self) -> &'static [Side] {
        match (self.is_hexagonal, self.axis) {
            (true, 1) => POINTY,
            (true, _) => FLAT,
            (false, _) => DIAMOND,
        }
    }

    fn offsets_within(&self, reach: usize) -> Vec<Offset> {
        let mut offsets = Square.offsets_within(reach);
        if self.is_hexagonal {
            offsets.retain(|[x, y, _]| (x + y).unsigned_abs() as usize <= reach);
        }
        offsets
    }

    fn turn_count(&self) -> u8 {
        self.sides().len() as u8
    }

    fn turn_left(&self, [x, y, z]: Offset) -> Offset {
        if self.is_hexagonal {
            [x + y, -x, z]
        } else {
            [y, -x, z]
        }
    }

    fn mirror(&self, [x, y, z]: Offset) -> Offset {
        match (self.is_hexagonal, self.axis) {
            (true, 1) => [-x - y, y, z],
            (true, _) => [-x, x + y, z],
            (false, _) => [y, x, z],
        }
    }

    fn reverses(&self, side: Side, orientation: Orientation) -> bool {
        let moved = self.orient_side(side, orientation);
        (self.reads_clockwise(side) != self.reads_clockwise(moved)) != orientation.mirrored
    }

    fn displacement(&self, from: Point, offset: Offset) -> Offset {
        let mut steps = self.in_half_cells(offset);
        let halves = &mut steps[1 - self.axis];
        *halves = (*halves + i32::from(self.is_shifted(from))).div_euclid(2);
        [steps[0], steps[1], offset[2]]
    }

    fn stagger(&self) -> Option<Stagger> {
        Some(*self)
    }
}
