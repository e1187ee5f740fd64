//! The cells of the unbounded plane that are on screen, and the cache of chunks that fills them.
//!
//! The plane is generated in rectangular *chunks* by other threads, the nearest first. A new chunk
//! fades in: its cells change from fog (the look of undecided cells) to their real symbols over a
//! few steps. Chunks far from the window are dropped.

use std::array;
use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chunk_maker::{ChunkMaker, Place};
use crate::api::Generator;
use crate::error::Result;
use crate::grid::{Point, Raster, Size};
use crate::model::Cell;
use crate::run::{Area, Coordinate, Map, check_rectangle};
use crate::settings::Position;
use crate::solve::Random;
use crate::sorting;

const CHUNK_SIDE: usize = 32;

/// The number of animation steps over which a new chunk fades in.
pub const STAGE_COUNT: u8 = 12;

/// How many chunks beyond each side of the window are generated in advance. Chunks further away
/// than `CHUNKS_KEPT` are dropped.
const CHUNKS_AHEAD: Coordinate = 1;
const CHUNKS_KEPT: Coordinate = 8;

pub struct PlaneWindow {
    window: Map,
    /// The position on the plane of the window's top left cell.
    corner: Position,
    is_side_scroller: bool,
    chunk_size: Size,
    /// The last stage of the fade-in at which each cell of a chunk is still drawn as undecided. The
    /// values are random, so that cells appear in a scattered order.
    fog: Raster<u8>,
    chunks: FxHashMap<Place, Chunk>,
    maker: ChunkMaker,
    step_count: u64,
}

struct Chunk {
    cells: Raster<Cell>,
    /// How far the chunk has faded in, from 0 (no cell shown) to `STAGE_COUNT` (all cells shown).
    stage: u8,
}

impl PlaneWindow {
    pub fn new(generator: &Generator, corner: Position, seed: u64) -> Result<Self> {
        let size = generator.size();
        check_rectangle(size)?;
        let world = generator.world(seed)?.0;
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
        let mut plane = Self {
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
        plane.move_to(corner);
        Ok(plane)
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

    /// Returns whether any chunk in the window is still missing or still fading in.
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

    /// Moves the window's top left cell to this position on the plane, and requests the missing
    /// chunks. Every cell of the window may change.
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
        sorting::sort_by_key(&mut missing, |&place| {
            (
                shown.contains(place),
                Reverse(distance_from_middle(place, places)),
            )
        });
        self.maker.want(missing);
    }

    /// Advances the fade-in of each chunk in the window by one stage, and returns the cells that
    /// appeared. Returns `None` if no chunk is fading in.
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

    /// Returns the range of chunk columns and rows that the window overlaps, widened by `margin`
    /// chunks on each side.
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

    /// Copies the cells of the chunk at `place` that have faded in so far into the window, and
    /// calls `report` for each cell that changes.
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

/// Returns the squared distance from the chunk at `place` to the middle of `places`, in units of
/// half a chunk.
fn distance_from_middle(place: Place, places: Area) -> Coordinate {
    let [x, y] = array::from_fn(|axis| 2 * place[axis] + 1 - places.start[axis] - places.end[axis]);
    x * x + y * y
}
