//! Decides how many steps to take in each frame, so that a map takes about the same time to appear
//! whatever its size.
//!
//! Elapsed time earns credit, and each step spends some. One unit of credit pays for one decided
//! node of a finite map, or one row of an endless map. On the plane, and at the speed of one step a
//! second, one unit pays for one step.

use std::time::Duration;

use super::generation::Generation;
use super::plane_window::STAGE_COUNT;

/// How many seconds a finite map takes to appear at the default speed.
const SECONDS_PER_MAP: f64 = 6.0;
/// How many window heights an endless map scrolls in the time that a finite map takes to appear.
const WINDOWS_PER_MAP: usize = 3;
/// How many chunks of the plane could fade in, one after another, in the time that a finite map
/// takes to appear.
const CHUNKS_PER_MAP: usize = 16;

/// The top speed of an endless map, in maps a second, where one map is `WINDOWS_PER_MAP` window
/// heights.
const MAX_ENDLESS_MAPS_PER_SECOND: f64 = 32.0;
/// The most elapsed time that one frame earns credit for, so that a long stall causes no burst of
/// steps.
const MAX_FRAME_SECONDS: f64 = 0.1;
/// The least credit that a step costs, even if it decides nothing or backtracks.
const MIN_STEP_COST: f64 = 0.5;
/// The limit on the cost of one step, as a divisor: with 20, no step costs more than a twentieth of
/// the whole map, however many nodes it decides.
const MIN_STEPS_PER_MAP: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    OneStepASecond,
    /// The map plays at this multiple of the default speed.
    Times(f64),
    FlatOut,
}

/// The time that has passed since the previous frame, and the speed at which the map plays.
#[derive(Clone, Copy, Debug)]
pub struct PlayTime {
    pub speed: Speed,
    pub elapsed: Duration,
}

#[derive(Default)]
pub struct Pacer {
    /// How many units of work may still be done in this frame. It goes negative when a step costs
    /// more than was left.
    credit: f64,
}

impl Pacer {
    pub fn has_credit(&self) -> bool {
        self.credit > 0.0
    }

    pub fn reset(&mut self) {
        self.credit = 0.0;
    }

    /// Adds the credit for a new frame. Debt from the previous frame is carried over, but unspent
    /// credit is not.
    pub fn earn(&mut self, play_time: PlayTime, generation: &Generation) {
        let seconds = play_time.elapsed.as_secs_f64().min(MAX_FRAME_SECONDS);
        let earned = work_per_second(play_time.speed, generation) * seconds;
        self.credit = self.credit.min(0.0) + earned;
    }

    /// Subtracts from the credit the cost of the step that `generation` has just taken.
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
        Generation::Finite(timeline) => timeline.run().node_count(),
        Generation::Endless(scroll) => scroll.window().size().height * WINDOWS_PER_MAP,
        Generation::Plane(_) => usize::from(STAGE_COUNT) * CHUNKS_PER_MAP,
    };
    work as f64
}
