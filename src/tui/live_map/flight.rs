//! A window that moves over the unbounded plane.
//!
//! The plane comes in *chunks*, which other threads make, the nearest first. A chunk that has
//! arrived comes out of the fog in a few steps. Those far from the window are forgotten.

use std::array;
use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chunk_maker::{ChunkMaker, Place};
use crate::error::Result;
use crate::grid::{Point, Raster, Size};
use crate::model::Cell;
use crate::run::{Area, Coordinate, Generator, Map, check_rectangle};
use crate::settings::Position;
use crate::solve::Random;

const CHUNK_SIDE: usize = 32;

/// The steps in which a chunk comes out of the fog.
pub const STAGE_COUNT: u8 = 12;

/// Chunks are made this many ahead of the window on each side, and kept for this many.
const CHUNKS_AHEAD: Coordinate = 1;
const CHUNKS_KEPT: Coordinate = 8;

pub struct Flight {
    window: Map,
    /// The window's top left cell.
    corner: Position,
    is_side_scroller: bool,
    chunk_size: Size,
    /// For each cell of a chunk, the last stage at which it is still in the fog.
    fog: Raster<u8>,
    chunks: FxHashMap<Place, Chunk>,
    maker: ChunkMaker,
    step_count: u64,
}

struct Chunk {
    cells: Raster<Cell>,
    /// From 0, all fog, to `STAGE_COUNT`.
    stage: u8,
}

impl Flight {
    pub fn new(generator: &Generator, corner: Position, seed: u64) -> Result<Self> {
        let size = generator.size();
        check_rectangle(size)?;
        let world = generator.world(seed)?;
        let is_side_scroller = world.is_side_scroller();
        let chunk_size = Size {
            width: CHUNK_SIDE,
            height: if is_side_scroller {
                size.height
            } else {
                CHUNK_SIDE
            },
            depth: size.depth,
        };
        let mut random = Random::new(seed);
        let mut flight = Self {
            window: Map {
                model: Arc::clone(generator.model()),
                cells: Raster::filled(size, Cell::Undecided),
                seed,
            },
            corner,
            is_side_scroller,
            chunk_size,
            fog: Raster::from_fn(chunk_size, |_| random.below(STAGE_COUNT.into()) as u8),
            chunks: FxHashMap::default(),
            maker: ChunkMaker::new(world, chunk_size, generator.threads),
            step_count: 0,
        };
        flight.move_to(corner);
        Ok(flight)
    }

    pub fn window(&self) -> &Map {
        &self.window
    }

    pub fn corner(&self) -> Position {
        self.corner
    }

    pub fn step_count(&self) -> u64 {
        self.step_count
    }

    pub fn can_move_along(&self, axis: usize) -> bool {
        axis == 0 || !self.is_side_scroller
    }

    /// Whether any of the window is in the fog.
    pub fn is_foggy(&self) -> bool {
        let is_clear = |place: Place| {
            self.chunks
                .get(&place)
                .is_some_and(|it| it.stage == STAGE_COUNT)
        };
        !self.places(0).points().all(is_clear)
    }

    #[cfg(test)]
    pub fn chunk_count(&self) -> usize {
        self.chunks.len()
    }

    /// Every cell of the window may change.
    pub fn move_to(&mut self, [x, y]: Position) {
        self.corner = [x, if self.is_side_scroller { 0 } else { y }];
        if let Some(stagger) = self.window.model.topology.stagger() {
            self.corner[stagger.axis] &= !1;
        }
        self.receive();
        self.window.cells.values.fill(Cell::Undecided);
        for place in self.places(0).points() {
            self.show(place, |_| {});
        }
        let places = self.places(CHUNKS_AHEAD);
        let mut missing: Vec<Place> = places.points().collect();
        missing.retain(|place| !self.chunks.contains_key(place));
        let shown = self.places(0);
        missing.sort_by_key(|&place| {
            (
                shown.contains(place),
                Reverse(distance_from_middle(place, places)),
            )
        });
        self.maker.want(missing);
    }

    /// Lifts some of the fog from each chunk that has arrived, and returns the cells that have come
    /// out of it, or `None` if there was no such chunk.
    pub fn advance(&mut self) -> Option<Vec<Point>> {
        self.receive();
        let mut changed = None;
        for place in self.places(0).points() {
            if let Some(chunk) = self.chunks.get_mut(&place)
                && chunk.stage < STAGE_COUNT
            {
                chunk.stage += 1;
                let changed = changed.get_or_insert_with(Vec::new);
                self.show(place, |cell| changed.push(cell));
            }
        }
        self.step_count += u64::from(changed.is_some());
        changed
    }

    fn receive(&mut self) {
        for (place, cells) in self.maker.finished() {
            self.chunks
                .entry(place)
                .or_insert(Chunk { cells, stage: 0 });
        }
        let kept = self.places(CHUNKS_KEPT);
        self.chunks.retain(|&place, _| kept.contains(place));
    }

    fn area(&self) -> Area {
        let Size { width, height, .. } = self.window.size();
        Area::at(self.corner.map(Coordinate::from), [width, height])
    }

    /// The places of the chunks under the window, and of `margin` more on each side.
    fn places(&self, margin: Coordinate) -> Area {
        let area = self.area();
        let mut places = Area::at([0, 0], [1, 1]);
        for axis in (0..2).filter(|&axis| self.can_move_along(axis)) {
            let side = CHUNK_SIDE as Coordinate;
            places.start[axis] = area.start[axis].div_euclid(side) - margin;
            places.end[axis] = (area.end[axis] - 1).div_euclid(side) + 1 + margin;
        }
        places
    }

    /// Copies what is out of the fog at `place` into the window, and reports the cells that change.
    fn show(&mut self, place: Place, mut report: impl FnMut(Point)) {
        let Some(chunk) = self.chunks.get(&place) else {
            return;
        };
        let own_area = ChunkMaker::area(place, self.chunk_size);
        let depth = self.chunk_size.depth;
        let in_chunk = own_area.region_of(self.area(), depth).points();
        let in_window = self.area().region_of(own_area, depth).points();
        for (from, to) in in_chunk.zip(in_window) {
            if self.fog[from] < chunk.stage && self.window.cells[to] == Cell::Undecided {
                self.window.cells[to] = chunk.cells[from];
                report(to);
            }
        }
    }
}

/// Squared, and in half chunks.
fn distance_from_middle(place: Place, places: Area) -> Coordinate {
    let [x, y] = array::from_fn(|axis| 2 * place[axis] + 1 - places.start[axis] - places.end[axis]);
    x * x + y * y
}
