//! Keeps one route from start to end that is still possible for `--path`, and finds a detour
//! whenever the solver blocks it.

use super::Ground;
use super::flood::Flood;
use crate::constraint::shared::{Answer, Network, VISIT_COST};
use crate::solve::Context;
use crate::sorting;

const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Route {
    /// The cells of the route in order from start to end. The list is empty until a route is found.
    cells: Vec<usize>,
    /// The index in `cells` of each cell of the map, or `NOWHERE` for a cell that is not on the
    /// route.
    places: Vec<u32>,
    /// The indices in `cells` of the cells that have changed since the route was last checked.
    suspects: Vec<usize>,
    /// The number of cells at the start of the route that are already certain to be walkable and
    /// joined.
    laid_count: usize,
    flood: Flood,
}

impl Route {
    pub fn new(cell_count: usize) -> Self {
        Self {
            cells: Vec::new(),
            places: vec![NOWHERE; cell_count],
            suspects: Vec::new(),
            laid_count: 0,
            flood: Flood::new(cell_count),
        }
    }

    pub fn cells(&self) -> &[usize] {
        &self.cells
    }

    pub fn holds(&self, cell: usize) -> bool {
        self.places[cell] != NOWHERE
    }

    pub fn first_unlaid(&self) -> Option<usize> {
        (self.laid_count < self.cells.len()).then_some(self.laid_count)
    }

    /// Records that the cell which `first_unlaid` returned is now certain to be walkable and joined
    /// to the route.
    pub fn mark_laid(&mut self) {
        self.laid_count += 1;
    }

    pub fn note_change(&mut self, cell: usize) {
        if self.holds(cell) {
            let index = self.places[cell] as usize;
            self.suspects.push(index);
            self.laid_count = self.laid_count.min(index);
        }
    }

    /// Replaces the route with `cells`. If they visit a cell twice, the loop between the two visits
    /// is cut out.
    pub fn replace(&mut self, cells: Vec<usize>) {
        let pairs = self.cells.iter().zip(&cells);
        let same_count = pairs.take_while(|(old, new)| old == new).count();
        self.cut_to(same_count);
        for &cell in &cells[same_count..] {
            if self.holds(cell) {
                self.cut_to(self.places[cell] as usize);
            }
            self.places[cell] = self.cells.len() as u32;
            self.cells.push(cell);
        }
        self.suspects.clear();
    }

    fn cut_to(&mut self, length: usize) {
        for cell in self.cells.drain(length..) {
            self.places[cell] = NOWHERE;
        }
        // The last remaining cell will get a new successor, so it no longer counts as laid.
        self.laid_count = self.laid_count.min(length.saturating_sub(1));
    }

    /// Repairs the route if it has become blocked. If no route from start to end is possible any
    /// more, this fails with a cell near the blockage.
    pub fn mend(&mut self, ground: &Ground, context: &mut Context<'_>) -> Result<(), usize> {
        let is_sound =
            |&index: &usize| self.is_entered(index, ground) && self.is_entered(index + 1, ground);
        if !self.cells.is_empty() && self.suspects.iter().all(is_sound) {
            self.suspects.clear();
            return Ok(());
        }
        let first_break = (0..=self.cells.len()).find(|&index| !self.is_entered(index, ground));
        let culprit =
            first_break.and_then(|index| self.cells.get(index).or(self.cells.last()).copied());
        let mended = self
            .with_detours(ground, context)
            .or_else(|| self.found_afresh(ground, context));
        context.wave.work += VISIT_COST * self.flood.take_visit_count() + self.cells.len() as u64;
        // If no route was found, the blocked route is kept, because backtracking will most likely
        // open it again.
        self.replace(mended.ok_or(culprit.unwrap_or(0))?);
        Ok(())
    }

    /// Whether the route's cell at `index` can still be entered from the previous cell. For index 0
    /// this checks that the first cell can be a start, and for the index past the last cell, that
    /// the last cell can be an end.
    fn is_entered(&self, index: usize, ground: &Ground) -> bool {
        let before = index.checked_sub(1).and_then(|it| self.cells.get(it));
        match (before, self.cells.get(index)) {
            (Some(&from), Some(&to)) => may_step(&ground.network, from, to),
            (None, Some(&first)) => ground.ends[0].at(first) != Answer::No,
            (Some(&last), None) => ground.ends[1].at(last) != Answer::No,
            (None, None) => false,
        }
    }

    /// Returns the route with a detour around each blockage. Returns `None` if its first cell that
    /// may still be walkable cannot be joined to both a start and an end.
    fn with_detours(&mut self, ground: &Ground, context: &mut Context<'_>) -> Option<Vec<usize>> {
        let network = &ground.network;
        let may_be = |end: usize, cell: usize| ground.ends[end].at(cell) != Answer::No;
        let mut index = self.cells.iter().position(|&cell| network.may_hold(cell))?;
        let first = [self.cells[index]];
        let mut walk = self
            .flood
            .search(network, first, context, |cell| may_be(0, cell))?;
        walk.reverse();
        while index + 1 < self.cells.len() || !may_be(1, self.cells[index]) {
            if self.is_entered(index + 1, ground) {
                index += 1;
                walk.push(self.cells[index]);
                continue;
            }
            let is_later =
                |cell: usize| (index + 1..self.cells.len()).contains(&(self.places[cell] as usize));
            // A detour could stop at any cell that might become an end, but that would cut a long
            // route short. So it may do that only if nothing is left of the route ahead.
            let is_last_piece = !self.cells[index + 1..]
                .iter()
                .any(|&cell| network.may_hold(cell));
            let is_goal = |cell: usize| {
                is_later(cell)
                    || ground.ends[1].is_forced_at(cell)
                    || (is_last_piece && may_be(1, cell))
            };
            let detour = self
                .flood
                .search(network, [self.cells[index]], context, is_goal)?;
            walk.extend(&detour[1..]);
            let goal = *detour.last()?;
            if !is_later(goal) {
                break;
            }
            index = self.places[goal] as usize;
        }
        Some(walk)
    }

    fn found_afresh(&mut self, ground: &Ground, context: &mut Context<'_>) -> Option<Vec<usize>> {
        // Cells that are certain to be starts go first, so that the route is likely to begin at
        // one.
        let mut starts: Vec<usize> = ground.ends[0].candidates().collect();
        sorting::sort_by_key(&mut starts, |&cell| ground.ends[0].at(cell) != Answer::Yes);
        self.flood.search(&ground.network, starts, context, |cell| {
            ground.ends[1].at(cell) != Answer::No
        })
    }
}

fn may_step(network: &Network, from: usize, to: usize) -> bool {
    let mut sides = network.cells().sides.iter();
    network.may_hold(from) && sides.any(|&side| network.across(from, side) == Some(to))
}
