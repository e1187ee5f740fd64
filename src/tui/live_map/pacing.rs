//! How many steps to take in a frame, so that a map takes about the same time whatever its size.
//!
//! Time earns credit and steps spend it. The unit of work is a node decided, or a row of an endless
//! map. On the plane, and at one step a second it is a step.

use std::time::Duration;

use super::flight::STAGE_COUNT;
use super::generation::Generation;

/// How long a map takes at the default speed.
const SECONDS_PER_MAP: f64 = 6.0;
/// An endless map scrolls by this many windows in the time that another takes to finish.
const WINDOWS_PER_MAP: usize = 3;
/// So many chunks of the plane could come out of the fog, one after the other, in that time.
const CHUNKS_PER_MAP: usize = 16;

/// What "flat out" means for an endless map.
const MAX_ENDLESS_MAPS_PER_SECOND: f64 = 32.0;
/// Any more of a delay between two frames is not made up for.
const MAX_FRAME_SECONDS: f64 = 0.1;
/// What a step costs even if it decides nothing, or undoes something.
const MIN_STEP_COST: f64 = 0.5;
/// However much one step decides, it costs no more than one such part of a map.
const MIN_STEPS_PER_MAP: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    OneStepASecond,
    /// A multiple of the default speed.
    Times(f64),
    FlatOut,
}

/// Time to make up for, and the speed at which to play it.
#[derive(Clone, Copy, Debug)]
pub struct PlayTime {
    pub speed: Speed,
    pub elapsed: Duration,
}

#[derive(Default)]
pub struct Pacer {
    /// How much work may still be done. It is negative after a step that cost more than there was.
    credit: f64,
}

impl Pacer {
    pub fn has_credit(&self) -> bool {
        self.credit > 0.0
    }

    pub fn reset(&mut self) {
        self.credit = 0.0;
    }

    /// Begins a frame. A debt is carried over from the last one, but credit left unspent is not.
    pub fn earn(&mut self, play_time: PlayTime, generation: &Generation) {
        let seconds = play_time.elapsed.as_secs_f64().min(MAX_FRAME_SECONDS);
        let earned = work_per_second(play_time.speed, generation) * seconds;
        self.credit = self.credit.min(0.0) + earned;
    }

    /// Pays for the step that `generation` has just taken.
    pub fn pay_for_step(&mut self, speed: Speed, generation: &Generation, undecided_before: usize) {
        let is_finite = matches!(generation, Generation::Finite(_));
        if speed == Speed::OneStepASecond || !is_finite {
            self.credit -= 1.0;
            return;
        }
        let decided = undecided_before as f64 - generation.undecided_count() as f64;
        let max_cost = (work_per_map(generation) / MIN_STEPS_PER_MAP).max(1.0);
        self.credit -= decided.clamp(MIN_STEP_COST, max_cost);
    }
}

fn work_per_second(speed: Speed, generation: &Generation) -> f64 {
    match speed {
        Speed::OneStepASecond => 1.0,
        Speed::Times(times) => times * work_per_map(generation) / SECONDS_PER_MAP,
        Speed::FlatOut => match generation {
            Generation::Finite(_) | Generation::Plane(_) => f64::MAX,
            Generation::Endless(_) => MAX_ENDLESS_MAPS_PER_SECOND * work_per_map(generation),
        },
    }
}

fn work_per_map(generation: &Generation) -> f64 {
    let work = match generation {
        Generation::Finite(timeline) => timeline.run().solver.wave().node_count(),
        Generation::Endless(scroll) => scroll.window().size().height * WINDOWS_PER_MAP,
        Generation::Plane(_) => usize::from(STAGE_COUNT) * CHUNKS_PER_MAP,
    };
    work as f64
}
