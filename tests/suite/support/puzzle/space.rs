//! Boxes of cells in up to three dimensions, and grids of hexagons.

use std::{array, fmt};

/// `[x, y, z]`, which may lie outside a box.
pub type Point = [isize; 3];

/// Up, right, down, left, above and below.
pub const SIDES: [Point; 6] = [
    [0, -1, 0],
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, 0, 1],
    [0, 0, -1],
];

/// The sides of a hexagon with a corner on top, clockwise, in axial coordinates.
const POINTY_SIDES: [Point; 6] = [
    [1, -1, 0],
    [1, 0, 0],
    [0, 1, 0],
    [-1, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
];
const FLAT_SIDES: [Point; 6] = [
    [0, -1, 0],
    [1, -1, 0],
    [1, 0, 0],
    [0, 1, 0],
    [-1, 1, 0],
    [-1, 0, 0],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Square,
    Cube,
    PointyHexagon,
    FlatHexagon,
}

impl Shape {
    pub fn sides(self) -> &'static [Point] {
        match self {
            Self::Square => &SIDES[..4],
            Self::Cube => &SIDES,
            Self::PointyHexagon => &POINTY_SIDES,
            Self::FlatHexagon => &FLAT_SIDES,
        }
    }

    pub fn side_name(self, side: Point) -> &'static str {
        let names = match self {
            Self::Square | Self::Cube => "up right down left above below",
            Self::PointyHexagon => "up-right right down-right down-left left up-left",
            Self::FlatHexagon => "up up-right down-right down down-left up-left",
        };
        let index = self.sides().iter().position(|&it| it == side).unwrap();
        names.split(' ').nth(index).unwrap()
    }

    /// The axis along which shifted and unshifted lines of hexagons alternate.
    pub fn staggered_axis(self) -> Option<usize> {
        match self {
            Self::Square | Self::Cube => None,
            Self::PointyHexagon => Some(1),
            Self::FlatHexagon => Some(0),
        }
    }

    /// The value of `grid` for a hexagon.
    pub fn grid(self) -> Option<&'static str> {
        self.staggered_axis().map(|axis| ["hex-flat", "hex"][axis])
    }

    /// The column, row and layer that lie `offset` away from `point`.
    pub fn step(self, point: Point, offset: Point) -> Point {
        let mut moved = add(point, offset);
        if let Some(axis) = self.staggered_axis() {
            moved[1 - axis] += moved[axis].div_euclid(2) - point[axis].div_euclid(2);
        }
        moved
    }
}

pub fn add(a: Point, b: Point) -> Point {
    array::from_fn(|axis| a[axis] + b[axis])
}

pub fn opposite(offset: Point) -> Point {
    offset.map(|step| -step)
}

/// Every point of a box, row by row and layer by layer.
pub fn points(size: Point) -> Vec<Point> {
    let mut points = Vec::new();
    for z in 0..size[2] {
        for y in 0..size[1] {
            points.extend((0..size[0]).map(|x| [x, y, z]));
        }
    }
    points
}

#[derive(Clone, Copy, Debug)]
pub struct Space {
    pub size: Point,
    pub wrap: [bool; 3],
}

impl Space {
    /// The index of the place at `point`, unless that is past an open edge.
    pub fn index(&self, point: Point) -> Option<usize> {
        let mut index = 0;
        for axis in [2, 1, 0] {
            if !self.wrap[axis] && !(0..self.size[axis]).contains(&point[axis]) {
                return None;
            }
            index = index * self.size[axis] + point[axis].rem_euclid(self.size[axis]);
        }
        Some(index as usize)
    }

    /// The first corners of the boxes of `size` that fit.
    pub fn corners(&self, size: Point) -> Self {
        let fitting = |axis: usize| {
            if self.wrap[axis] {
                self.size[axis]
            } else {
                (self.size[axis] - size[axis] + 1).max(0)
            }
        };
        Self {
            size: array::from_fn(fitting),
            wrap: self.wrap,
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Block {
    pub size: Point,
    pub cells: Vec<char>,
}

impl Block {
    pub fn text(&self) -> String {
        let mut text = String::new();
        for ([x, y, z], &cell) in points(self.size).into_iter().zip(&self.cells) {
            if x == 0 && y == 0 && z > 0 {
                text.push_str("\x0c\n");
            }
            text.push(cell);
            if x + 1 == self.size[0] {
                text.push('\n');
            }
        }
        text
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.text())
    }
}
