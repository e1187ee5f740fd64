//! Square and cubic cells. A cube has the sides of a square and two more, and turns as a square
//! does, about the z axis.

use std::array;

use super::side::{SideDefinition, define};
use super::{Offset, Orientation, Region, Side, Size, Topology};

static UP: SideDefinition = define(0, "up", [0, -1, 0], &DOWN);
static RIGHT: SideDefinition = define(1, "right", [1, 0, 0], &LEFT);
static DOWN: SideDefinition = define(2, "down", [0, 1, 0], &UP);
static LEFT: SideDefinition = define(3, "left", [-1, 0, 0], &RIGHT);
static ABOVE: SideDefinition = define(4, "above", [0, 0, 1], &BELOW);
static BELOW: SideDefinition = define(5, "below", [0, 0, -1], &ABOVE);

/// The sides of a square or a cube. They also serve as the sides of a whole map, picture or glyph,
/// which is a box whatever the shape of the cells.
impl Side {
    pub const UP: Self = Self(&UP);
    pub const RIGHT: Self = Self(&RIGHT);
    pub const DOWN: Self = Self(&DOWN);
    pub const LEFT: Self = Self(&LEFT);
    pub const ABOVE: Self = Self(&ABOVE);
    pub const BELOW: Self = Self(&BELOW);

    /// Returns the axis that is perpendicular to this side: 0 for x, 1 for y and 2 for z.
    pub fn axis(self) -> usize {
        match self.offset() {
            [_, 0, 0] => 0,
            [_, _, 0] => 1,
            _ => 2,
        }
    }

    /// Returns the outermost row, column or layer on this side of a box of `size`.
    pub fn face(self, size: Size) -> Region {
        let axis = self.axis();
        let mut face = Region::whole(size);
        if self.offset()[axis] < 0 {
            face.end[axis] = 1;
        } else {
            face.start[axis] = face.end[axis] - 1;
        }
        face
    }
}

/// Returns the cubic topology if `size` has several layers, and the square topology otherwise.
pub fn square_or_cubic(size: Size) -> &'static dyn Topology {
    if size.depth > 1 { &Cubic } else { &Square }
}

#[derive(Debug)]
pub struct Square;

impl Topology for Square {
    fn dimensions(&self) -> usize {
        2
    }

    fn sides(&self) -> &'static [Side] {
        &[Side::UP, Side::RIGHT, Side::DOWN, Side::LEFT]
    }

    fn offsets_within(&self, reach: usize) -> Vec<Offset> {
        offsets_from_middle(self.window(2 * reach + 1))
    }

    fn turn_count(&self) -> u8 {
        4
    }

    fn turn_left(&self, [x, y, z]: Offset) -> Offset {
        [y, -x, z]
    }

    fn mirror(&self, [x, y, z]: Offset) -> Offset {
        [-x, y, z]
    }

    fn reverses(&self, side: Side, orientation: Orientation) -> bool {
        let reading_direction = if side.axis() == 1 {
            Side::RIGHT
        } else {
            Side::DOWN
        };
        let moved = self.orient_side(reading_direction, orientation);
        moved == Side::LEFT || moved == Side::UP
    }
}

#[derive(Debug)]
pub struct Cubic;

impl Topology for Cubic {
    fn dimensions(&self) -> usize {
        3
    }

    fn sides(&self) -> &'static [Side] {
        &[
            Side::UP,
            Side::RIGHT,
            Side::DOWN,
            Side::LEFT,
            Side::ABOVE,
            Side::BELOW,
        ]
    }

    fn offsets_within(&self, reach: usize) -> Vec<Offset> {
        offsets_from_middle(self.window(2 * reach + 1))
    }

    fn turn_count(&self) -> u8 {
        Square.turn_count()
    }

    fn turn_left(&self, offset: Offset) -> Offset {
        Square.turn_left(offset)
    }

    fn mirror(&self, offset: Offset) -> Offset {
        Square.mirror(offset)
    }

    fn reverses(&self, side: Side, orientation: Orientation) -> bool {
        Square.reverses(side, orientation)
    }
}

/// Returns the offsets from the middle of a box of `size` to each of its other points.
fn offsets_from_middle(size: Size) -> Vec<Offset> {
    let middle = size.axes().map(|length| (length / 2) as i32);
    size.points()
        .map(|point| array::from_fn(|axis| point[axis] as i32 - middle[axis]))
        .filter(|offset| *offset != [0; 3])
        .collect()
}
