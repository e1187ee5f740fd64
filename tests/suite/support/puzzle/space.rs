//! Boxes of glyphs in up to three dimensions.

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
    /// Reads rows of equal length, with a form feed between layers.
    pub fn parse(text: &str) -> Self {
        let layers: Vec<&str> = text.split("\x0c\n").collect();
        let rows: Vec<&str> = layers[0].lines().collect();
        let size = [rows[0].chars().count(), rows.len(), layers.len()];
        let cells: Vec<char> = text.chars().filter(|c| !c.is_control()).collect();
        assert_eq!(cells.len(), size.iter().product::<usize>(), "{text:?}");
        Self {
            size: size.map(|length| length as isize),
            cells,
        }
    }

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
