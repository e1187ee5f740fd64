//! Keeps things in a side-on level at about the heights where the samples have them.

use super::atlas::Place;
use crate::constraint::shared::Tally;
use crate::grid::Grid;
use crate::model::Placement;

/// The number of times that a place's weight is halved for each row by which it lies out of reach. A
/// place is *in reach* if lining up the tops, the bottoms or anything between puts it at the node's row.
const OUT_OF_REACH_COST: f32 = 3.0;
/// The same for each row by which a place is off when the sample is scaled to the map's height.
const OFF_SCALE_COST: f32 = 0.5;
/// In a sample with more rows than this, such as a tower, both costs are spread over more rows.
const MAX_EXACT_ROWS: f32 = 48.0;
/// The doublings of a symbol's weight for each factor of two by which its row has too little of it.
const ROW_GAIN: f64 = 2.0;
/// The rows of a taller map are counted in groups, so that there are this many tallies at most.
const MAX_TALLIES: usize = 64;

#[derive(Clone, Debug)]
pub struct Heights {
    grid: Grid,
    row_count: usize,
    /// How often each symbol appears in each row, against how often the samples have it there.
    tallies: Vec<Tally>,
}

impl Heights {
    /// `symbol_of` gives the symbol that stands for each pattern.
    pub fn new(
        placements: &[Placement],
        symbol_of: &[u16],
        symbol_count: usize,
        grid: Grid,
    ) -> Self {
        let vertical = grid.topology.vertical_axis();
        let row_count = grid.size.axes()[vertical];
        let tally_count = row_count.min(MAX_TALLIES);
        // A trace of every symbol keeps the shares defined for a row in which no pattern fits.
        let mut counts = vec![vec![f64::EPSILON; symbol_count]; tally_count];
        for placement in placements {
            let size = placement.corners.size;
            let own_row_count = size.axes()[vertical];
            for point in size.points() {
                let Some(pattern) = placement.at(point) else {
                    continue;
                };
                let first = point[vertical] * tally_count / own_row_count;
                let end = ((point[vertical] + 1) * tally_count).div_ceil(own_row_count);
                for row_counts in &mut counts[first..end] {
                    row_counts[usize::from(symbol_of[pattern])] += 1.0;
                }
            }
        }
        let tallies = counts.iter().map(|it| Tally::new(it)).collect();
        Self {
            grid,
            row_count,
            tallies,
        }
    }

    pub fn row_of(&self, node: usize) -> usize {
        self.grid.size.point(node)[self.grid.topology.vertical_axis()]
    }

    fn tally_index(&self, row: usize) -> usize {
        row * self.tallies.len() / self.row_count
    }

    /// Notes that the symbol of `node` has changed. `None` stands for an undecided node.
    pub fn replace(&mut self, node: usize, old: Option<u16>, new: Option<u16>) {
        let index = self.tally_index(self.row_of(node));
        if let Some(old) = old {
            self.tallies[index].remove(old.into());
        }
        if let Some(new) = new {
            self.tallies[index].add(new.into());
        }
    }

    /// Returns how many times the weight of `place` is halved for a node in `row`.
    #[inline]
    pub fn mismatch(&self, row: usize, place: Place) -> f32 {
        let (row, last_row) = (row as f32, (self.row_count - 1) as f32);
        let (own_row, own_last_row) = (place.row as f32, place.last_row as f32);
        let from_other_end = own_row + last_row - own_last_row;
        let in_reach = row.clamp(own_row.min(from_other_end), own_row.max(from_other_end));
        let scaled = row * own_last_row / last_row.max(1.0);
        let cost =
            OUT_OF_REACH_COST * (row - in_reach).abs() + OFF_SCALE_COST * (scaled - own_row).abs();
        cost * MAX_EXACT_ROWS / own_last_row.max(MAX_EXACT_ROWS)
    }

    /// Returns the doublings of weight that `symbol` gets for being too rare in `row`.
    pub fn bias(&self, row: usize, symbol: u16) -> f64 {
        ROW_GAIN * self.tallies[self.tally_index(row)].shortfall(symbol.into())
    }

    /// Returns how far the rows' symbols are from the samples' on average, from 0 to 1.
    pub fn distance(&self) -> f64 {
        let total: f64 = self.tallies.iter().map(Tally::distance).sum();
        total / self.tallies.len() as f64
    }
}
