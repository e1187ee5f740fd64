//! Moving a live map over the unbounded plane.

use std::array;

use super::LiveMap;
use super::generation::Generation;
use crate::grid::Point;
use crate::run::Coordinate;
use crate::settings::Position;

impl LiveMap {
    /// Where its top left cell lies, if it shows the plane.
    pub fn corner(&self) -> Option<Position> {
        Some(self.generation.flight()?.corner())
    }

    pub fn can_fly_along(&self, axis: usize) -> bool {
        self.generation
            .flight()
            .is_some_and(|flight| flight.can_move_along(axis))
    }

    #[cfg(test)]
    pub fn chunk_count(&self) -> usize {
        self.generation
            .flight()
            .map_or(0, |flight| flight.chunk_count())
    }

    /// Moves it by so many cells, as far as positions go.
    pub fn fly_by(&mut self, cells: [i64; 2]) {
        if let Some(corner) = self.corner() {
            self.fly_to(array::from_fn(|axis| {
                corner[axis].saturating_add(cells[axis])
            }));
        }
    }

    /// Moves it to where its options put it.
    pub fn fly_home(&mut self) {
        if let Some(corner) = self.source().settings.at {
            self.fly_to(corner);
        }
    }

    /// Moves it to where the user has taken `old_map`, unless the options now name another place.
    pub fn fly_after(&mut self, old_map: &Self) {
        if let Some(corner) = old_map.corner()
            && old_map.source().settings.at == self.source().settings.at
        {
            self.fly_to(corner);
        }
    }

    fn fly_to(&mut self, corner: Position) {
        if let Generation::Plane(flight) = &mut self.generation {
            flight.move_to(corner);
            self.painter.invalidate();
        }
    }

    /// A cell as messages write it. On the plane, that is by its place there.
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
