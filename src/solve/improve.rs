//! Improves a finished solution. Each round erases an area, solves it again, and keeps the result
//! if it meets the preferences better.

use super::attempt::MAX_HISTORY_BYTES;
use super::contradiction::{Halt, Tally};
use super::repair::Repairs;
use super::state::State;
use crate::grid::Size;

/// Each round that redoes a small area picks its preference strength from this list at random. At
/// full strength an area is often refilled just as it was, so some rounds are more random.
const PREFERENCE_STRENGTHS: [f64; 4] = [1.0, 1.0, 0.5, 0.1];

/// The largest radius of a small area on a flat map. Each round of improvement that redoes a small
/// area picks a random radius from 1 up to this.
const MAX_RADIUS_2D: usize = 7;
const MAX_RADIUS_3D: usize = 3;
/// The radius of the area that a large round of improvement redoes on a flat map. It covers the
/// whole of a typical game level.
const LARGE_RADIUS_2D: usize = 64;
const LARGE_RADIUS_3D: usize = 8;

/// A round of improvement abandons its area after more contradictions than this, since another area
/// is likely to be easier.
const MAX_CONTRADICTIONS: u64 = 12;
/// A round that redoes a large area is allowed one extra contradiction for every this many nodes.
const NODES_PER_CONTRADICTION: usize = 8;
/// A round that redoes a large area is also abandoned when its repairs have erased one node for every
/// this many nodes of the area.
const NODES_PER_ERASED: usize = 2;

/// The limits on how many rounds are spent improving a finished solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounds {
    pub max: u64,
    /// Improvement stops early after this many rounds in a row that found nothing better.
    pub max_without_gain: u64,
    /// The number of rounds at the start that redo a large area instead of a small one. Large areas
    /// pay off when a preference judges the map as a whole.
    pub large_count: u64,
}

impl Rounds {
    pub const NONE: Self = Self {
        max: 0,
        max_without_gain: 0,
        large_count: 0,
    };

    /// Returns these limits with at most `count` rounds that redo a large area.
    pub fn with_large_at_most(self, count: u64) -> Self {
        let large_count = self.large_count.min(count);
        Self {
            max: self.max.saturating_sub(self.large_count - large_count),
            large_count,
            ..self
        }
    }

    /// Returns how many of the large areas that a round redoes are needed to cover a grid of
    /// `size`.
    pub fn large_areas_in(size: Size) -> u64 {
        let side = 2 * large_radius(size) + 1;
        size.axes()
            .iter()
            .map(|length| length.div_ceil(side) as u64)
            .product()
    }
}

#[derive(Clone, Debug)]
pub struct Improver {
    limits: Rounds,
    round_count: u64,
    /// The number of rounds since the last round that found a better solution.
    in_vain_count: u64,
}

impl Improver {
    pub fn new(limits: Rounds) -> Self {
        Self {
            limits,
            round_count: 0,
            in_vain_count: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.round_count >= self.limits.max || self.in_vain_count >= self.limits.max_without_gain
    }

    /// Erases and solves one area of a finished wave, and returns whether that made the wave
    /// better. If it did not, the change is undone, so the wave is always finished afterwards.
    pub fn run_round(&mut self, state: &mut State) -> bool {
        state.commit();
        state.is_improving = true;
        state.rejects_poor = false;

        let checkpoint = state.wave.checkpoint();
        let cost_before = state.cost();
        let is_refilled = if self.round_count < self.limits.large_count {
            let area = random_area(state, large_radius(state.wave.grid.size));
            redo_with_repairs(state, &area)
        } else if let Some(area) = state.suggested_area() {
            redo_with_repairs(state, &area)
        } else {
            redo_small_area(state)
        };
        let is_better = is_refilled && state.cost() < cost_before;

        self.round_count += 1;
        // A large area that cannot be refilled is bound by structures that cross its rim. On a large
        // grid the other areas are too, and each failure is costly.
        if !is_refilled && state.wave.is_large() {
            self.limits = self.limits.with_large_at_most(self.round_count);
        }
        if is_better {
            self.in_vain_count = 0;
        } else {
            self.in_vain_count += 1;
            state.undo(checkpoint);
            state.update_agenda();
            state.changed.clear();
        }
        is_better
    }
}

fn large_radius(size: Size) -> usize {
    if size.depth > 1 {
        LARGE_RADIUS_3D
    } else {
        LARGE_RADIUS_2D
    }
}

/// Returns the nodes within `radius` of a random node.
fn random_area(state: &mut State, radius: usize) -> Vec<usize> {
    let centre = state.random.below(state.wave.node_count());
    state.wave.grid.around(centre, radius).collect()
}

/// Erases a small random area and solves it again by backtracking. Returns whether every node is
/// decided afterwards.
fn redo_small_area(state: &mut State) -> bool {
    let strength_index = state.random.below(PREFERENCE_STRENGTHS.len());
    state.preference_strength = PREFERENCE_STRENGTHS[strength_index];
    state.preferences_may_suggest = state.preference_strength == 1.0;
    let is_3d = state.wave.grid.size.depth > 1;
    let max_radius = if is_3d { MAX_RADIUS_3D } else { MAX_RADIUS_2D };
    let radius = 1 + state.random.below(max_radius);
    let area = random_area(state, radius);
    state.erase(area.into_iter());
    refill(state, MAX_CONTRADICTIONS)
}

/// Decides the erased nodes by backtracking, and tells whether that finished the wave.
pub fn refill(state: &mut State, max_contradictions: u64) -> bool {
    let settled = state.settle();
    if settled.is_err() {
        return false;
    }

    let mut decisions = Vec::new();
    let mut contradictions = Tally::default();
    while contradictions.count <= max_contradictions && state.wave.check_time().is_ok() {
        state.update_agenda();
        let Some(choice) = state.choose() else {
            return true;
        };
        let decided = state.decide(choice, &mut decisions, &mut contradictions);
        if decided.is_err() {
            return false;
        }
    }
    false
}

/// Erases an area that may be large, and solves it again. Returns whether every node is decided
/// afterwards. It uses local repairs, since backtracking would never get back to an early mistake.
fn redo_with_repairs(state: &mut State, area: &[usize]) -> bool {
    state.preferences_may_suggest = true;
    state.erase(area.iter().copied());
    let node_count = area.len();
    let max_contradictions = MAX_CONTRADICTIONS + (node_count / NODES_PER_CONTRADICTION) as u64;
    let settled = state.settle();
    if settled.is_err() {
        return false;
    }

    let mut repairs = Repairs::default();
    let mut contradictions = Tally::default();
    while contradictions.count <= max_contradictions
        && repairs.erased_count <= node_count / NODES_PER_ERASED
        && state.wave.history_bytes() <= MAX_HISTORY_BYTES
        && state.wave.check_time().is_ok()
    {
        state.update_agenda();
        state.preference_strength = repairs.weakening(state);
        let Some(choice) = state.choose() else {
            return true;
        };
        let checkpoint = state.wave.checkpoint();
        match state.decide(choice, &mut Vec::new(), &mut contradictions) {
            Ok(()) => {}
            Err(Halt::OutOfTime) => return false,
            Err(Halt::Contradiction(contradiction)) => {
                state.undo(checkpoint);
                repairs.make(state, contradiction, choice.node, None);
            }
        }
    }
    false
}
