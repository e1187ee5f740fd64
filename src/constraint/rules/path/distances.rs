//! Detects shortcuts for `--path-length`. It keeps each cell's distance from the start and from the
//! end, counting only links that are certain to be walkable. The distances are updated as the
//! solver adds and undoes such links.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Ground;
use crate::constraint::shared::{Answer, VISIT_COST};
use crate::solve::Wave;

/// The distance stored for a cell that is too far away to matter, or that cannot be reached over
/// certainly walkable cells.
const FAR: u32 = u32::MAX / 2;

#[derive(Clone, Debug)]
pub struct Distances {
    min_length: u32,
    /// The distance of each cell from the start (index 0) and from the end (index 1), as the number
    /// of cells in a walk that is certain to exist. It is the shortest such walk once `pending` is
    /// empty.
    labels: [Vec<u32>; 2],
    /// The cells whose stored distance, or whose neighbours' distance, may be too high. There is
    /// one list for distances from the start and one for distances from the end.
    pending: [Vec<usize>; 2],
    changed: Vec<usize>,
    /// The cells that may have come too near to one end to be the other end.
    near: Vec<usize>,
}

impl Distances {
    pub fn new(cell_count: usize, min_length: usize) -> Self {
        Self {
            min_length: min_length as u32,
            labels: [vec![FAR; cell_count], vec![FAR; cell_count]],
            pending: [Vec::new(), Vec::new()],
            changed: Vec::new(),
            near: Vec::new(),
        }
    }

    pub fn note_change(&mut self, cell: usize) {
        self.changed.push(cell);
    }

    /// Returns the number of cells in the shortest certain walk from a start to `cell`, or a huge
    /// number if no such walk is known.
    pub fn since_start(&self, cell: usize) -> usize {
        self.labels[0][cell] as usize
    }

    /// Returns the distance from the start that `cell` would have if it were walkable, or `None` if it
    /// neither may be a start nor lies beside a cell whose distance is known.
    pub fn when_joined(&self, cell: usize, ground: &Ground) -> Option<u32> {
        if ground.ends[0].is_forced_at(cell) {
            return Some(1);
        }
        let sides = ground.network.cells().sides.iter();
        let neighbours = sides.filter_map(|&side| ground.network.across(cell, side));
        let nearest = neighbours.map(|other| self.labels[0][other]).min()?;
        (nearest != FAR).then_some(nearest + 1)
    }

    /// Updates the distances after cells have changed, and adds the cost to `work`. Fails as soon
    /// as it finds a certain walk from start to end that is too short, and returns a cell of that
    /// walk.
    pub fn refresh(&mut self, ground: &Ground, work: &mut u64) -> Result<(), usize> {
        let cells = ground.network.cells();
        let mut suspects = Vec::new();
        for cell in self.changed.drain(..) {
            self.near.push(cell);
            suspects.push(cell);
            suspects.extend(
                cells
                    .sides
                    .iter()
                    .filter_map(|&side| cells.beside(cell, side)),
            );
        }
        for end in 0..2 {
            self.drop_unfounded(end, suspects.clone(), ground, work);
        }
        for end in 0..2 {
            self.lower(end, ground, work)?;
        }
        Ok(())
    }

    /// Forbids each end at the cells that are too near to the other end. Call `refresh` first.
    pub fn keep_ends_apart(&mut self, ground: &Ground, wave: &mut Wave) {
        for cell in self.near.drain(..) {
            for (end, from_other) in ground.ends.iter().zip(self.labels.iter().rev()) {
                if from_other[cell] < self.min_length && end.at(cell) == Answer::Maybe {
                    end.members.force_no(wave, cell);
                }
            }
        }
    }

    /// Returns the distance that `cell` should have from the given `end`: 1 if the cell is that
    /// end, and otherwise one more than the distance of its nearest linked neighbour.
    fn offered(&self, end: usize, cell: usize, ground: &Ground) -> u32 {
        if ground.ends[end].at(cell) == Answer::Yes {
            return 1;
        }
        let nearest = sure_neighbours(cell, ground)
            .map(|other| self.labels[end][other])
            .min();
        nearest.unwrap_or(FAR) + 1
    }

    /// Resets each stored distance whose walk no longer exists, as after backtracking, and then the
    /// distances that were derived from it.
    fn drop_unfounded(
        &mut self,
        end: usize,
        mut suspects: Vec<usize>,
        ground: &Ground,
        work: &mut u64,
    ) {
        while let Some(cell) = suspects.pop() {
            *work += VISIT_COST;
            let label = self.labels[end][cell];
            let offered = self.offered(end, cell, ground);
            if label < offered && label != FAR {
                self.labels[end][cell] = FAR;
                suspects.extend(
                    sure_neighbours(cell, ground).filter(|&it| self.labels[end][it] != FAR),
                );
            }
            if offered < self.min_length && offered != label {
                self.pending[end].push(cell);
            }
        }
    }

    /// Lowers the stored distances from the given `end` by running Dijkstra's algorithm from the
    /// pending cells. Fails with a cell that lies on a walk which is too short.
    fn lower(&mut self, end: usize, ground: &Ground, work: &mut u64) -> Result<(), usize> {
        let pending = std::mem::take(&mut self.pending[end]).into_iter();
        let mut queue: BinaryHeap<_> = pending
            .map(|cell| Reverse((self.offered(end, cell, ground), cell)))
            .collect();
        while let Some(Reverse((label, cell))) = queue.pop() {
            *work += VISIT_COST;
            if label >= self.labels[end][cell].min(self.min_length) {
                continue;
            }
            // The distance from the start and the distance from the end both count `cell`, so
            // subtract 1 to get the length of the whole walk.
            if label + self.labels[1 - end][cell] - 1 < self.min_length {
                self.pending[end].push(cell);
                self.pending[end].extend(queue.into_iter().map(|Reverse((_, cell))| cell));
                return Err(cell);
            }
            self.labels[end][cell] = label;
            self.near.push(cell);
            for other in sure_neighbours(cell, ground) {
                if label + 1 < self.labels[end][other] {
                    queue.push(Reverse((label + 1, other)));
                }
            }
        }
        Ok(())
    }
}

fn sure_neighbours(cell: usize, ground: &Ground) -> impl Iterator<Item = usize> {
    let sides = ground.network.cells().sides.iter();
    sides.filter_map(move |&side| ground.network.surely_across(cell, side))
}
