//! A preference that helps `--connected` over open ground, such as land in a sea.
//!
//! It joins the large areas that the drifts favour with passages, and fills those areas outward from
//! the passages. The ground is kept from starting anywhere else, because each stray cell would need a
//! straight line of its own to reach the rest.

use std::collections::VecDeque;
use std::sync::Arc;

use super::passages::Passages;
use super::tracker::{Answer, Tracker};
use crate::solve::{Choice, Constraint, Context, Drifts, Strategy, Wave};

/// The number of times that the weight of a stray cell is halved.
const STRAY_HALVINGS: f64 = 20.0;

#[derive(Clone)]
pub struct LandBridges {
    members: Tracker,
    passages: Passages,
    has_drifts: bool,
    /// Whether the passages are still to be planned in the present attempt.
    must_plan: bool,
    /// Whether each cell lies in an area that the passages join. It is empty if none were planned.
    is_joined: Vec<bool>,
    /// The cells of those areas that have come to lie beside the ground, oldest first.
    front: VecDeque<usize>,
}

impl LandBridges {
    pub fn new(members: Tracker, passages: Passages) -> Self {
        Self {
            members,
            passages,
            has_drifts: false,
            must_plan: false,
            is_joined: Vec::new(),
            front: VecDeque::new(),
        }
    }
}

impl Constraint for LandBridges {
    fn is_preference(&self) -> bool {
        true
    }

    fn survey(&mut self, drifts: &Drifts<'_>) {
        self.has_drifts = !drifts.is_empty();
        self.passages.survey(&self.members, drifts);
    }

    fn begin_attempt(&mut self, strategy: Strategy) {
        self.must_plan = self.has_drifts && strategy == Strategy::Quick;
        self.passages.clear();
        self.is_joined.clear();
        self.front.clear();
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        if !self.has_drifts {
            return;
        }
        let cells = Arc::clone(&self.members.cells);
        self.members.update_and_report(wave, nodes, |change| {
            if change.new == Answer::Yes && !self.is_joined.is_empty() {
                let neighbours = cells.neighbours_of(change.cell);
                self.front
                    .extend(neighbours.filter(|&it| self.is_joined[it]));
            }
        });
    }

    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        if std::mem::take(&mut self.must_plan) {
            self.is_joined = self.passages.plan_joining(&self.members, context);
        }
        self.passages.next_choice(&self.members, context)
    }

    fn suggest_node(&mut self, _: &mut Context<'_>) -> Option<usize> {
        while let Some(cell) = self.front.pop_front() {
            if self.members.at(cell) == Answer::Maybe {
                return Some(self.members.cells.locate(cell).node);
            }
        }
        None
    }

    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        if self.is_joined.is_empty() || self.members.count(Answer::Yes) == 0 {
            return;
        }
        let cell = self.members.cells.middle_of(node);
        let mut neighbours = self.members.cells.neighbours_of(cell);
        let is_attached = neighbours.any(|it| self.members.at(it) == Answer::Yes);
        if !is_attached {
            self.members
                .property
                .favour(-STRAY_HALVINGS, patterns, biases);
        }
    }
}
