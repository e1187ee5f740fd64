//! Making a solution better: erase an area, solve it again, and keep the result if the preferences
//! like it more.

use super::contradiction::Tally;
use super::state::State;

/// Each round draws its preference strength from these. At full strength an area is often refilled
/// just as it was, so some rounds take more chances.
const PREFERENCE_STRENGTHS: [f64; 4] = [1.0, 1.0, 0.5, 0.1];

/// Each round draws the radius of its area from 1 up to one of these.
const MAX_RADIUS_2D: usize = 7;
const MAX_RADIUS_3D: usize = 3;
/// Where large areas are tried, one round in this many draws up to one of these instead.
const LARGE_ROUND_PERIOD: usize = 16;
const MAX_LARGE_RADIUS_2D: usize = 32;
const MAX_LARGE_RADIUS_3D: usize = 6;

/// An area that is harder than this is abandoned, since another is likely to be easier.
const MAX_CONTRADICTIONS: u64 = 12;

/// How long to go on improving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounds {
    pub max: u64,
    /// Stop early after this many in a row that found nothing better.
    pub max_without_gain: u64,
    /// Whether some rounds redo a large area, which pays if the cost is about the map as a whole.
    pub tries_large_areas: bool,
}

impl Rounds {
    pub const NONE: Self = Self {
        max: 0,
        max_without_gain: 0,
        tries_large_areas: false,
    };
}

#[derive(Clone, Debug)]
pub struct Improver {
    limits: Rounds,
    round_count: u64,
    /// How many rounds have passed since one found something better.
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

    /// Tries one area of a finished wave, and tells whether that made it better. Either way, the
    /// wave is finished again afterwards.
    pub fn run_round(&mut self, state: &mut State) -> bool {
        state.commit();
        state.is_improving = true;
        state.rejects_poor = false;
        let strength_index = state.random.below(PREFERENCE_STRENGTHS.len());
        state.preference_strength = PREFERENCE_STRENGTHS[strength_index];

        let checkpoint = state.wave.checkpoint();
        let cost_before = state.cost();
        self.erase_random_area(state);
        let is_refilled = refill(state);
        let is_better = is_refilled && state.cost() < cost_before;

        self.round_count += 1;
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

    fn erase_random_area(&self, state: &mut State) {
        let is_3d = state.wave.grid.size.depth > 1;
        let is_large = self.limits.tries_large_areas && state.random.below(LARGE_ROUND_PERIOD) == 0;
        let max_radius = match (is_3d, is_large) {
            (false, false) => MAX_RADIUS_2D,
            (false, true) => MAX_LARGE_RADIUS_2D,
            (true, false) => MAX_RADIUS_3D,
            (true, true) => MAX_LARGE_RADIUS_3D,
        };
        let centre = state.random.below(state.wave.node_count());
        let radius = 1 + state.random.below(max_radius);
        state.wave.erase(state.wave.grid.around(centre, radius));
    }
}

/// Decides the erased nodes by backtracking, and tells whether that finished the wave.
fn refill(state: &mut State) -> bool {
    let settled = state.settle();
    if settled.is_err() {
        return false;
    }

    let mut decisions = Vec::new();
    let mut contradictions = Tally::default();
    while contradictions.count <= MAX_CONTRADICTIONS {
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
