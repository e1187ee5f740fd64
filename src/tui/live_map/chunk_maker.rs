//! Generates chunks of the unbounded plane on worker threads, which exit when no more chunks are
//! wanted.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::grid::{Raster, Size};
use crate::model::Cell;
use crate::run::{Area, Coordinate, World};

/// The column and row of a chunk in the grid of chunks that covers the plane.
pub type Place = [Coordinate; 2];

pub struct ChunkMaker {
    worker: Worker,
    max_worker_count: usize,
    results: Receiver<(Place, Raster<Cell>)>,
}

#[derive(Clone)]
struct Worker {
    world: World,
    chunk_size: Size,
    queue: Arc<Mutex<Queue>>,
    results: Sender<(Place, Raster<Cell>)>,
}

#[derive(Default)]
struct Queue {
    /// The chunks that are waiting to be generated, with the most urgent at the end.
    wanted: Vec<Place>,
    worker_count: usize,
}

impl ChunkMaker {
    pub fn new(world: World, chunk_size: Size, threads: usize) -> Self {
        let (sender, results) = mpsc::channel();
        let worker = Worker {
            world: world.with_threads(1),
            chunk_size,
            queue: Arc::default(),
            results: sender,
        };
        Self {
            worker,
            max_worker_count: threads,
            results,
        }
    }

    pub fn area([column, row]: Place, size: Size) -> Area {
        let start = [
            column * size.width as Coordinate,
            row * size.height as Coordinate,
        ];
        Area::at(start, [size.width, size.height])
    }

    /// Replaces the queue of chunks to generate with `places`, which has the most urgent at the
    /// end. Chunks that a worker has already begun are still finished.
    pub fn want(&self, places: Vec<Place>) {
        let mut queue = self.worker.queue();
        queue.wanted = places;
        while queue.worker_count < self.max_worker_count.min(queue.wanted.len()) {
            queue.worker_count += 1;
            let worker = self.worker.clone();
            thread::spawn(move || worker.run());
        }
    }

    pub fn finished(&self) -> impl Iterator<Item = (Place, Raster<Cell>)> {
        self.results.try_iter()
    }
}

impl Drop for ChunkMaker {
    fn drop(&mut self) {
        self.want(Vec::new());
    }
}

impl Worker {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(self) {
        while let Some(place) = self.next_or_leave() {
            let chunk = self.world.map_in(ChunkMaker::area(place, self.chunk_size));
            // Sending fails if the view has dropped this map. The queue is then empty, so the loop
            // ends.
            _ = self.results.send((place, chunk.cells));
        }
    }

    fn next_or_leave(&self) -> Option<Place> {
        let mut queue = self.queue();
        let place = queue.wanted.pop();
        if place.is_none() {
            queue.worker_count -= 1;
        }
        place
    }
}
