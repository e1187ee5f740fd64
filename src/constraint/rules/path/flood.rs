//! A breadth-first search for a shortest route through the cells that may still be walkable.

use crate::constraint::shared::Network;
use crate::solve::Context;

const NOWHERE: u32 = u32::MAX;

/// A reusable breadth-first search over the links between cells that are still possible. A search
/// takes time only for the cells that it reaches, however large the map is.
#[derive(Clone, Debug)]
pub struct Flood {
    /// The cell from which the search reached each cell, or `NOWHERE` if it has not. A starting
    /// cell is its own parent.
    parents: Vec<u32>,
    reached: Vec<usize>,
    visit_count: u64,
}

impl Flood {
    pub fn new(cell_count: usize) -> Self {
        Self {
            parents: vec![NOWHERE; cell_count],
            reached: Vec::new(),
            visit_count: 0,
        }
    }

    pub fn take_visit_count(&mut self) -> u64 {
        std::mem::take(&mut self.visit_count)
    }

    /// Returns the cells of a shortest route from any of `origins` to a cell that passes `is_goal`,
    /// or `None` if there is no route.
    pub fn search(
        &mut self,
        network: &Network,
        origins: impl IntoIterator<Item = usize>,
        context: &mut Context<'_>,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<Vec<usize>> {
        self.search_within(network, origins, context, |_| true, is_goal)
    }

    /// Returns a shortest route from any of `origins` to a cell that passes `is_goal`, stepping
    /// only onto cells that pass `is_open`.
    pub fn search_within(
        &mut self,
        network: &Network,
        origins: impl IntoIterator<Item = usize>,
        context: &mut Context<'_>,
        is_open: impl Fn(usize) -> bool,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<Vec<usize>> {
        for cell in self.reached.drain(..) {
            self.parents[cell] = NOWHERE;
        }
        for origin in origins {
            self.parents[origin] = origin as u32;
            self.reached.push(origin);
        }
        // The directions are tried in one random order for the whole search, so ties always break
        // the same way and routes come out straight.
        let sides = network.cells().sides;
        let order: Vec<usize> = context.random.tour(sides.len()).collect();
        let mut head = 0;
        while let Some(&cell) = self.reached.get(head) {
            head += 1;
            self.visit_count += 1;
            if is_goal(cell) {
                return Some(self.way_to(cell));
            }
            for other in order
                .iter()
                .filter_map(|&side| network.across(cell, sides[side]))
            {
                if self.parents[other] == NOWHERE && is_open(other) {
                    self.parents[other] = cell as u32;
                    self.reached.push(other);
                }
            }
        }
        None
    }

    fn way_to(&self, mut cell: usize) -> Vec<usize> {
        let mut way = vec![cell];
        while self.parents[cell] as usize != cell {
            cell = self.parents[cell] as usize;
            way.push(cell);
        }
        way.reverse();
        way
    }
}
