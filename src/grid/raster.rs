//! A value for every point of a box.

use std::ops::{Index, IndexMut};

use super::{Orientation, Point, Region, Size};

/// A picture, a volume or a map: `size.count()` values in index order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Raster<T> {
    pub size: Size,
    pub values: Vec<T>,
}

impl<T: Copy> Raster<T> {
    pub fn filled(size: Size, value: T) -> Self {
        Self {
            size,
            values: vec![value; size.count()],
        }
    }

    pub fn from_fn(size: Size, value: impl FnMut(Point) -> T) -> Self {
        let mut values = Vec::with_capacity(size.count());
        values.extend(size.points().map(value));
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
        let mut moved = Self {
            size: orientation.size(self.size),
            values: self.values.clone(),
        };
        for (point, &value) in self.size.points().zip(&self.values) {
            moved[orientation.point(point, self.size)] = value;
        }
        moved
    }

    pub fn crop(&self, region: Region) -> Self {
        let size = region.size();
        let mut values = Vec::with_capacity(size.count());
        for start in (Region {
            end: [region.start[0] + 1, region.end[1], region.end[2]],
            ..region
        })
        .points()
        {
            values.extend_from_slice(&self.values[self.size.index(start)..][..size.width]);
        }
        Self { size, values }
    }

    /// Copies `block` in with its first corner at `corner`, and tells whether that changed anything.
    pub fn paste(&mut self, corner: Point, block: &Self) -> bool
    where
        T: PartialEq,
    {
        let mut changed = false;
        for ([_, y, z], row) in (Size {
            width: 1,
            ..block.size
        })
        .points()
        .zip(block.rows())
        {
            let start = self.size.index([corner[0], corner[1] + y, corner[2] + z]);
            let target = &mut self.values[start..start + row.len()];
            changed = changed || target != row;
            target.copy_from_slice(row);
        }
        changed
    }

    /// Stretched or squeezed to `size` by taking the nearest value, which keeps pixel art crisp.
    pub fn resized(&self, size: Size) -> Self {
        let (from, to) = (self.size.axes(), size.axes());
        Self::from_fn(size, |point| {
            self[std::array::from_fn(|axis| point[axis] * from[axis] / to[axis])]
        })
    }

    /// A flat raster with every value repeated `scale` times across and down.
    pub fn enlarged(&self, scale: usize) -> Self {
        let size = self.size.times(Size::flat(scale, scale));
        let mut values = Vec::with_capacity(size.count());
        for row in self.rows() {
            let start = values.len();
            row.iter()
                .for_each(|&value| values.extend(std::iter::repeat_n(value, scale)));
            (1..scale).for_each(|_| values.extend_from_within(start..start + size.width));
        }
        Self { size, values }
    }

    /// The part of this raster that falls on `point` when it is laid over a box of `size`. Never empty.
    pub fn portion(&self, point: Point, size: Size) -> Region {
        let (from, to) = (self.size.axes(), size.axes());
        let start: Point = std::array::from_fn(|axis| point[axis] * from[axis] / to[axis]);
        let end = std::array::from_fn(|axis| {
            ((point[axis] + 1) * from[axis] / to[axis]).max(start[axis] + 1)
        });
        Region { start, end }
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
