//! The cells that may belong to a network, and the links that may join them.

use std::iter;

use rustc_hash::FxHashSet;

use super::cells::MapCells;
use super::tracker::{Answer, Tracker};
use crate::grid::Side;
use crate::solve::Wave;

/// The work of following the links of one cell.
pub const VISIT_COST: u64 = 40;

#[derive(Clone, Debug)]
pub struct Network {
    pub members: Tracker,
    /// For each side, whether a cell joins across it. Empty if members join on every side.
    pub arms: Vec<Tracker>,
}

impl Network {
    #[inline]
    pub fn cells(&self) -> &MapCells {
        &self.members.cells
    }

    /// Calls `report` with each cell that became possible or impossible, or one of whose arms did.
    pub fn update(&mut self, wave: &Wave, nodes: &[u32], mut report: impl FnMut(usize)) {
        for tracker in iter::once(&mut self.members).chain(&mut self.arms) {
            tracker.update_and_report(wave, nodes, |change| {
                if change.old == Answer::No || change.new == Answer::No {
                    report(change.cell);
                }
            });
        }
    }

    /// Calls `report` with each cell of which any answer has changed.
    pub fn update_fully(&mut self, wave: &Wave, nodes: &[u32], mut report: impl FnMut(usize)) {
        for tracker in iter::once(&mut self.members).chain(&mut self.arms) {
            tracker.update_and_report(wave, nodes, |change| report(change.cell));
        }
    }

    /// As `Constraint::update_cost`.
    pub fn update_cost(&self) -> u64 {
        Tracker::UPDATE_COST * (1 + self.arms.len() as u64)
    }

    /// Whether `cell` is or may become a member.
    #[inline]
    pub fn may_hold(&self, cell: usize) -> bool {
        self.members.at(cell) != Answer::No
    }

    #[inline]
    pub fn may_have_arm(&self, cell: usize, side: Side) -> bool {
        let arm = self.arms.get(side.index());
        arm.is_none_or(|arm| arm.at(cell) != Answer::No)
    }

    /// The cell across `side` of a possible member, if the two may still be joined.
    #[inline]
    pub fn across(&self, cell: usize, side: Side) -> Option<usize> {
        let other = self.cells().beside(cell, side)?;
        let may_join = self.may_hold(other)
            && self.may_have_arm(cell, side)
            && self.may_have_arm(other, side.opposite());
        may_join.then_some(other)
    }

    /// Whether `cell` is sure to be a member that joins across `side`.
    #[inline]
    pub fn surely_has_arm(&self, cell: usize, side: Side) -> bool {
        self.arms
            .get(side.index())
            .unwrap_or(&self.members)
            .at(cell)
            == Answer::Yes
    }

    /// The cell across `side`, if the two are sure to be joined.
    #[inline]
    pub fn surely_across(&self, cell: usize, side: Side) -> Option<usize> {
        let other = self.cells().beside(cell, side)?;
        let is_joined =
            self.surely_has_arm(cell, side) && self.surely_has_arm(other, side.opposite());
        is_joined.then_some(other)
    }

    /// Narrows the wave so that nothing that may be joined to `origin` is a member.
    pub fn rule_out(&self, origin: usize, wave: &mut Wave) {
        let mut seen = FxHashSet::from_iter([origin]);
        let mut stack = vec![origin];
        while let Some(cell) = stack.pop() {
            self.members.force_no(wave, cell);
            for &side in self.cells().sides {
                let Some(neighbour) = self.across(cell, side) else {
                    continue;
                };
                let is_new = seen.insert(neighbour);
                if is_new {
                    stack.push(neighbour);
                }
            }
        }
    }
}
