//! The methods of `LiveMap` that move it over the unbounded plane and tell where it is.

use std::array;

use super::LiveMap;
use super::generation::Generation;
use crate::grid::Point;
use crate::run::Coordinate;
use crate::settings::Position;

impl LiveMap {
    /// Returns the position on the unbounded plane of the map's top left cell, or `None` if the map
    /// does not show the plane.
    pub fn corner(&self) -> Option<Position> {
        Some(self.generation.plane_window()?.corner())
    }

    pub fn can_fly_along(&self, axis: usize) -> bool {
        self.generation
            .plane_window()
            .is_some_and(|plane| plane.can_move_along(axis))
    }

    #[cfg(test)]
    pub fn chunk_count(&self) -> usize {
        self.generation
            .plane_window()
            .map_or(0, |plane| plane.chunk_count())
    }

    /// Moves the view over the plane by `cells` along x and y. It stops at the limits of an `i64`.
    pub fn fly_by(&mut self, cells: [i64; 2]) {
        if let Some(corner) = self.corner() {
            self.fly_to(array::from_fn(|axis| {
                corner[axis].saturating_add(cells[axis])
            }));
        }
    }

    /// Moves the view back to the position on the plane that the `--at` option names.
    pub fn fly_home(&mut self) {
        if let Some(corner) = self.source().spec.settings.at {
            self.fly_to(corner);
        }
    }

    /// Moves the view to the position on the plane that `old_map` shows, so that a reload keeps the
    /// user's place. It does nothing if the `--at` option has changed.
    pub fn fly_after(&mut self, old_map: &Self) {
        if let Some(corner) = old_map.corner()
            && old_map.source().spec.settings.at == self.source().spec.settings.at
        {
            self.fly_to(corner);
        }
    }

    fn fly_to(&mut self, corner: Position) {
        if let Generation::Plane(plane) = &mut self.generation {
            plane.move_to(corner);
            self.painter.invalidate();
        }
    }

    /// Formats the coordinates of `cell` for a message. On the unbounded plane they are plane
    /// coordinates, and not relative to the window.
    pub fn describe(&self, cell: Point) -> String {
        let Some(corner) = self.corner() else {
            return self.size().describe(cell);
        };
        let [x, y] =
            array::from_fn(|axis| Coordinate::from(corner[axis]) + cell[axis] as Coordinate);
        match self.size().depth {
            1 => format!("({x}, {y})"),
            _ => format!("({x}, {y}, {})", cell[2]),
        }
    }
}
