//! Tracks which cells may still belong to a network, such as a system of roads, and which
//! neighbouring cells may still be linked. A cell in the network is a *member*, and a side on which
//! it connects is an *arm*.

use std::iter;

use rustc_hash::FxHashSet;

use super::cells::MapCells;
use super::tracker::{Answer, Tracker};
use crate::grid::Side;
use crate::solve::Wave;

/// The cost of visiting one cell and following its links during a search, in the units of
/// `Wave::work`.
pub const VISIT_COST: u64 = 40;

#[derive(Clone, Debug)]
pub struct Network {
    pub members: Tracker,
    /// One tracker for each side, which says whether each cell connects on that side. The list is
    /// empty if members of the network connect on every side.
    pub arms: Vec<Tracker>,
}

impl Network {
    #[inline]
    pub fn cells(&self) -> &MapCells {
        &self.members.cells
    }

    /// Updates the network after `nodes` have changed. Calls `report` with each cell whose
    /// membership, or one of whose arms, has gone from possible to impossible or back.
    pub fn update(&mut self, wave: &Wave, nodes: &[u32], mut report: impl FnMut(usize)) {
        for tracker in iter::once(&mut self.members).chain(&mut self.arms) {
            tracker.update_and_report(wave, nodes, |change| {
                if change.old == Answer::No || change.new == Answer::No {
                    report(change.cell);
                }
            });
        }
    }

    /// Updates the network after `nodes` have changed. Calls `report` with each cell whose
    /// membership or arms have changed in any way, including from "maybe" to "yes", which `update`
    /// does not report.
    pub fn update_fully(&mut self, wave: &Wave, nodes: &[u32], mut report: impl FnMut(usize)) {
        for tracker in iter::once(&mut self.members).chain(&mut self.arms) {
            tracker.update_and_report(wave, nodes, |change| report(change.cell));
        }
    }

    /// Returns the cost of updating the network for one changed node, in the units of `Wave::work`.
    /// Constraints return this from `Constraint::update_cost`.
    pub fn update_cost(&self) -> u64 {
        Tracker::UPDATE_COST * (1 + self.arms.len() as u64)
    }

    /// Returns whether `cell` is in the network, or could still end up in it.
    #[inline]
    pub fn may_hold(&self, cell: usize) -> bool {
        self.members.at(cell) != Answer::No
    }

    #[inline]
    pub fn may_have_arm(&self, cell: usize, side: Side) -> bool {
        let arm = self.arms.get(side.index());
        arm.is_none_or(|arm| arm.at(cell) != Answer::No)
    }

    /// Returns the neighbour on `side` of `cell`, if the two cells could still be linked in the
    /// network. It assumes that `cell` itself may be in the network.
    #[inline]
    pub fn across(&self, cell: usize, side: Side) -> Option<usize> {
        let other = self.cells().beside(cell, side)?;
        let may_join = self.may_hold(other)
            && self.may_have_arm(cell, side)
            && self.may_have_arm(other, side.opposite());
        may_join.then_some(other)
    }

    /// Returns whether `cell` is certain to be in the network and to connect on `side`.
    #[inline]
    pub fn surely_has_arm(&self, cell: usize, side: Side) -> bool {
        self.arms
            .get(side.index())
            .unwrap_or(&self.members)
            .at(cell)
            == Answer::Yes
    }

    /// Returns the neighbour on `side` of `cell`, if the two cells are certain to be linked in the
    /// network.
    #[inline]
    pub fn surely_across(&self, cell: usize, side: Side) -> Option<usize> {
        let other = self.cells().beside(cell, side)?;
        let is_joined =
            self.surely_has_arm(cell, side) && self.surely_has_arm(other, side.opposite());
        is_joined.then_some(other)
    }

    /// Removes a whole connected component from the network. It narrows the wave so that neither
    /// `origin` nor any cell that could be connected to it can be a member.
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
