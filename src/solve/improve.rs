//! Making a solution better: erase an area, solve it again, and keep the result if the preferences like it more.

use super::state::{State, Tally};

/// How long to go on improving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounds {
    pub max: u64,
    /// Stop early after this many in a row that found nothing better.
    pub max_in_vain: u64,
}

impl Rounds {
    pub const NONE: Self = Self {
        max: 0,
        max_in_vain: 0,
    };
}

/// An area that is this hard is abandoned, since another is likely to be easier.
const MAX_CONTRADICTIONS: u64 = 12;

#[derive(Clone, Debug)]
pub struct Improver {
    rounds: Rounds,
    done: u64,
    in_vain: u64,
}

impl Improver {
    pub fn new(rounds: Rounds) -> Self {
        Self {
            rounds,
            done: 0,
            in_vain: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.done >= self.rounds.max || self.in_vain >= self.rounds.max_in_vain
    }

    /// Tries one area of a finished wave, and tells whether that made it better. The wave is finished again after.
    pub fn round(&mut self, state: &mut State) -> bool {
        state.commit();
        // At full zeal an area is often refilled just as it was, so some rounds take more chances.
        (state.rejects_poor, state.preference_strength) =
            (false, [1.0, 1.0, 0.5, 0.1][state.random.below(4)]);
        let before = state.cost();
        let centre = state.random.below(state.wave.node_count());
        let radius = 1 + state
            .random
            .below(if state.wave.grid.size.depth > 1 { 3 } else { 7 });
        state.wave.erase(centre, radius);
        let better = state.settle().is_ok() && refill(state) && state.cost() < before;
        if !better {
            state.undo(0);
            state.rank();
            state.changed.clear();
        }
        self.done += 1;
        self.in_vain = if better { 0 } else { self.in_vain + 1 };
        better
    }
}

fn refill(state: &mut State) -> bool {
    let (mut decisions, mut contradictions) = (Vec::new(), Tally::default());
    while contradictions.count <= MAX_CONTRADICTIONS {
        state.rank();
        let Some(choice) = state.choose() else {
            return true;
        };
        if state
            .decide(choice, &mut decisions, &mut contradictions)
            .is_err()
        {
            break;
        }
    }
    false
}
