//! One walk that is still possible, which is mended where it is cut.

use super::Ground;
use super::flood::Flood;
use crate::constraint::shared::{Answer, Network, VISIT_COST};
use crate::solve::Context;
use crate::sorting;

const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Route {
    /// From the start to the end. Empty until one is found.
    cells: Vec<usize>,
    /// For each cell of the map, its index in `cells`.
    places: Vec<u32>,
    /// The indices of the cells that have changed since it was last known to be possible.
    suspects: Vec<usize>,
    /// So many cells from the start are sure to be walked on.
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

    /// Of the cell that `first_unlaid` gave.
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

    /// Takes `cells` as the route, without any loop that they make.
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
        // The last cell that stays leads somewhere else now.
        self.laid_count = self.laid_count.min(length.saturating_sub(1));
    }

    /// Makes it a possible walk. If there is none, this fails with a cell near the cause.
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
        // A route that fails is kept, since the undo that follows will most likely restore it.
        self.replace(mended.ok_or(culprit.unwrap_or(0))?);
        Ok(())
    }

    /// Whether the cell at `index` can be reached from the one before. The first must be a start,
    /// and the index past the last stands for arriving at an end.
    fn is_entered(&self, index: usize, ground: &Ground) -> bool {
        let before = index.checked_sub(1).and_then(|it| self.cells.get(it));
        match (before, self.cells.get(index)) {
            (Some(&from), Some(&to)) => may_step(&ground.network, from, to),
            (None, Some(&first)) => ground.ends[0].at(first) != Answer::No,
            (Some(&last), None) => ground.ends[1].at(last) != Answer::No,
            (None, None) => false,
        }
    }

    /// The route with a way round each break, if the first of its cells that is left allows that.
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
            // An end that is only possible would do too, but a long route must not be cut short.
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
        // With sure starts first, the walk is likely to use one.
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
