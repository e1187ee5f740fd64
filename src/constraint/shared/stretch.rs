//! Stretches a grid of values smoothly over a map.

use std::array;

use crate::grid::{Point, Raster, Size};

/// Returns `values` stretched to `size`. It averages along an axis that gets shorter, and interpolates
/// along one that gets longer.
pub fn stretched(values: &Raster<f32>, size: Size) -> Raster<f32> {
    let shrunk_size = Size::from_fn(|axis| values.size.axes()[axis].min(size.axes()[axis]));
    let shrunk = Raster::from_fn(shrunk_size, |point| {
        let portion = values.portion(point, shrunk_size);
        let sum: f32 = portion.points().map(|it| values[it]).sum();
        sum / portion.size().count() as f32
    });
    Raster::from_fn(size, |point| interpolated(&shrunk, point, size))
}

fn interpolated(values: &Raster<f32>, point: Point, size: Size) -> f32 {
    let lengths = values.size.axes();
    let position: [f32; 3] = array::from_fn(|axis| {
        let middle = (point[axis] as f32 + 0.5) * lengths[axis] as f32 / size.axes()[axis] as f32;
        (middle - 0.5).clamp(0.0, (lengths[axis] - 1) as f32)
    });
    let mut sum = 0.0;
    for corner in Size::from_fn(|axis| lengths[axis].min(2)).points() {
        let near: Point = array::from_fn(|axis| position[axis] as usize + corner[axis]);
        if values.size.contains(near) {
            let shares = (0..3).map(|axis| 1.0 - (near[axis] as f32 - position[axis]).abs());
            sum += values[near] * shares.product::<f32>();
        }
    }
    sum
}
