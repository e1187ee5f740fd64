//! A two- or three-dimensional array, with a value for every point.

use std::ops::{Index, IndexMut};
use std::{array, iter};

use super::{Orientation, Point, Region, Size};

/// A picture, a volume or a map. It holds `size.count()` values, row by row and then layer by
/// layer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Raster<T> {
    pub size: Size,
    pub values: Vec<T>,
}

impl<T: Copy> Raster<T> {
    pub fn filled(size: Size, value: T) -> Self {
        let values = vec![value; size.count()];
        Self { size, values }
    }

    pub fn from_fn(size: Size, mut value: impl FnMut(Point) -> T) -> Self {
        let mut values = Vec::with_capacity(size.count());
        for [_, y, z] in size.row_starts() {
            values.extend((0..size.width).map(|x| value([x, y, z])));
        }
        Self { size, values }
    }

    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Raster<U> {
        Raster {
            size: self.size,
            values: self.values.iter().copied().map(convert).collect(),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.values.chunks_exact(self.size.width)
    }

    pub fn oriented(&self, orientation: Orientation) -> Self {
        let mut oriented = Self {
            size: orientation.size(self.size),
            values: self.values.clone(),
        };
        for (point, &value) in self.size.points().zip(&self.values) {
            oriented[orientation.point(point, self.size)] = value;
        }
        oriented
    }

    pub fn crop(&self, region: Region) -> Self {
        let size = region.size();
        let [left, top, bottom] = region.start;
        let mut values = Vec::with_capacity(size.count());
        for [_, y, z] in size.row_starts() {
            let start = self.size.index([left, top + y, bottom + z]);
            values.extend_from_slice(&self.values[start..start + size.width]);
        }
        Self { size, values }
    }

    /// Copies `block` into this raster with its lowest coordinates at `corner`, and returns whether
    /// any value changed.
    pub fn paste(&mut self, corner: Point, block: &Self) -> bool
    where
        T: PartialEq,
    {
        let [left, top, bottom] = corner;
        let mut changed = false;
        for ([_, y, z], row) in block.size.row_starts().zip(block.rows()) {
            let start = self.size.index([left, top + y, bottom + z]);
            let target = &mut self.values[start..start + row.len()];
            changed = changed || target != row;
            target.copy_from_slice(row);
        }
        changed
    }

    /// Returns a copy scaled to `size` by nearest-neighbour sampling, which keeps pixel art crisp.
    pub fn resized(&self, size: Size) -> Self {
        Self::from_fn(size, |point| self[self.point_under(point, size)])
    }

    /// Returns a copy of a flat raster in which every value is repeated `scale` times across and
    /// down.
    pub fn enlarged(&self, scale: usize) -> Self {
        let size = self.size.times(Size::flat(scale, scale));
        let mut values = Vec::with_capacity(size.count());
        for row in self.rows() {
            let start = values.len();
            for &value in row {
                values.extend(iter::repeat_n(value, scale));
            }
            for _ in 1..scale {
                values.extend_from_within(start..start + size.width);
            }
        }
        Self { size, values }
    }

    /// Returns the region of this raster that would fall on `point` if the raster were scaled to
    /// `size`. The region is never empty.
    pub fn portion(&self, point: Point, size: Size) -> Region {
        let start = self.point_under(point, size);
        let next = self.point_under(point.map(|position| position + 1), size);
        let end = array::from_fn(|axis| next[axis].max(start[axis] + 1));
        Region { start, end }
    }

    /// Returns the point of this raster that would fall on `point` if the raster were scaled to
    /// `size`.
    fn point_under(&self, point: Point, size: Size) -> Point {
        array::from_fn(|axis| point[axis] * self.size.axes()[axis] / size.axes()[axis])
    }
}

impl<T> Index<Point> for Raster<T> {
    type Output = T;

    fn index(&self, point: Point) -> &T {
        &self.values[self.size.index(point)]
    }
}

impl<T> IndexMut<Point> for Raster<T> {
    fn index_mut(&mut self, point: Point) -> &mut T {
        &mut self.values[self.size.index(point)]
    }
}
