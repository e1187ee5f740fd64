//! How far each cell is from each end over sure links, kept up to date as those come and go.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Ground;
use crate::constraint::shared::{Answer, VISIT_COST};

/// The label of a cell that is too far to matter, or that no sure walk reaches.
const FAR: u32 = u32::MAX / 2;

#[derive(Clone, Debug)]
pub struct Distances {
    min_length: u32,
    /// For each end and cell, the cells that some sure walk from that end to the cell visits. It is
    /// a shortest one once nothing is pending.
    labels: [Vec<u32>; 2],
    /// For each end, the cells whose labels, or whose neighbours', may be too high.
    pending: [Vec<usize>; 2],
    changed: Vec<usize>,
}

impl Distances {
    pub fn new(cell_count: usize, min_length: usize) -> Self {
        Self {
            min_length: min_length as u32,
            labels: [vec![FAR; cell_count], vec![FAR; cell_count]],
            pending: [Vec::new(), Vec::new()],
            changed: Vec::new(),
        }
    }

    pub fn note_change(&mut self, cell: usize) {
        self.changed.push(cell);
    }

    /// The cells of the shortest sure walk from a start to `cell`, or else a great many.
    pub fn since_start(&self, cell: usize) -> usize {
        self.labels[0][cell] as usize
    }

    /// Catches up with the changes, and adds that to `work`. Fails with a cell of a sure walk that
    /// is too short, as soon as the labels from the two ends show one.
    pub fn refresh(&mut self, ground: &Ground, work: &mut u64) -> Result<(), usize> {
        let cells = ground.network.cells();
        let mut suspects = Vec::new();
        for cell in self.changed.drain(..) {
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

    /// The least label that `cell` can have, by its neighbours' or as an end itself.
    fn offered(&self, end: usize, cell: usize, ground: &Ground) -> u32 {
        if ground.ends[end].at(cell) == Answer::Yes {
            return 1;
        }
        let nearest = sure_neighbours(cell, ground)
            .map(|other| self.labels[end][other])
            .min();
        nearest.unwrap_or(FAR) + 1
    }

    /// Clears each label that no walk bears out any more, and those that rested on it.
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

    /// Dijkstra's algorithm, from the pending cells.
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
            // The cell counts in both labels.
            if label + self.labels[1 - end][cell] - 1 < self.min_length {
                self.pending[end].push(cell);
                self.pending[end].extend(queue.into_iter().map(|Reverse((_, cell))| cell));
                return Err(cell);
            }
            self.labels[end][cell] = label;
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
