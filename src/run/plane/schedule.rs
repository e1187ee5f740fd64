//! Orders the work for one rectangle of the plane from the top down, so that only a few rows of
//! parts must be in memory at a time.
//!
//! Each pass runs one row of blocks behind the pass before it. So the parts that a part depends on
//! were begun a whole row earlier, and threads seldom wait for each other.

use super::cache::Cache;
use super::lattice::{Area, Coordinate, Lattice, Part, Pass};

/// A band of the rectangle is read this many rows of blocks behind the first pass, which is just
/// after the last pass has finished the row below the band.
const BAND_DELAY: Coordinate = Pass::Crossings as Coordinate + 2;

/// The number of rows of parts that the cache must hold. A part is needed until the band below its
/// own has been read. One extra row allows for threads that run ahead, and another for entries that
/// the cache drops early.
const ROWS_HELD: usize = BAND_DELAY as usize + 4;

pub enum Task {
    Make(Part),
    /// The task of reading the finished rows of the rectangle that lie in one row of blocks.
    Read(Area),
}

pub struct Schedule {
    lattice: Lattice,
    area: Area,
    /// The block columns and rows of the parts that the rectangle depends on, with one range for
    /// each pass.
    places: Vec<Area>,
}

impl Schedule {
    pub fn new(lattice: Lattice, area: Area) -> Self {
        let mut needed = area;
        let mut all_places = Vec::new();
        for &pass in lattice.passes().iter().rev() {
            let places = lattice.places_over(pass, needed);
            if !places.lengths().contains(&0) {
                for place in [places.start, places.end.map(|end| end - 1)] {
                    needed = needed.union(lattice.area_with_rim(Part { pass, place }));
                }
            }
            all_places.insert(0, places);
        }
        Self {
            lattice,
            area,
            places: all_places,
        }
    }

    /// Returns the size in bytes of a cache with which no part is made twice.
    pub fn cache_bytes(&self, depth: usize) -> usize {
        let mut bytes = 0;
        for (&pass, places) in self.lattice.passes().iter().zip(&self.places) {
            let [columns, rows] = places.lengths();
            let [width, height] = self.lattice.lengths_with_rim(pass);
            bytes += columns * rows.min(ROWS_HELD) * Cache::bytes_for(width * height * depth);
        }
        bytes
    }

    pub fn tasks(&self) -> impl Iterator<Item = Task> + Send {
        // Visit enough rows of blocks above and below the rectangle to include every part that the
        // rectangle depends on.
        let rows = self.row_of(self.area.start[1]) - 2..=self.row_of(self.area.end[1]) + BAND_DELAY;
        rows.flat_map(|row| {
            self.parts_at(row)
                .map(Task::Make)
                .chain(self.band(row - BAND_DELAY).map(Task::Read))
        })
    }

    fn row_of(&self, y: Coordinate) -> Coordinate {
        if self.lattice.is_unbounded(1) {
            y.div_euclid(self.lattice.spacing as Coordinate)
        } else {
            0
        }
    }

    /// Lists the parts of all passes that are due when the first pass has reached `block_row`.
    fn parts_at(&self, block_row: Coordinate) -> impl Iterator<Item = Part> + Send {
        let passes = self.lattice.passes().iter().zip(&self.places);
        passes.flat_map(move |(&pass, places)| {
            let row = block_row - pass as Coordinate;
            let columns = if places.range(1).contains(&row) {
                places.range(0)
            } else {
                0..0
            };
            columns.map(move |column| Part {
                pass,
                place: [column, row],
            })
        })
    }

    fn band(&self, row: Coordinate) -> Option<Area> {
        if !self.lattice.is_unbounded(1) {
            return (row == 0).then_some(self.area);
        }
        let spacing = self.lattice.spacing as Coordinate;
        let mut band = self.area;
        band.start[1] = band.start[1].max(row * spacing);
        band.end[1] = band.end[1].min((row + 1) * spacing);
        (band.start[1] < band.end[1]).then_some(band)
    }
}
