//! Finds which pins are to blame when there is no solution.

use super::failure::NamedPin;
use crate::run::instance::{Instance, Pin};
use crate::solve::{Outcome, Solver, work};
use crate::timer::Timer;

/// If it takes more pins than this to make the clash, they are not worth naming one by one.
const MAX_PINS: usize = 6;
/// The most steps that a trial search with some of the pins may take. Below this cap, a trial may
/// take twice as many steps as the search that failed.
const MAX_TRIAL_STEPS: u64 = 2000;

/// The pins that are to blame for a failure.
#[derive(Default)]
pub struct Clash {
    /// A few pins that cannot all be kept, and each of which is needed for the clash. The list is empty
    /// if the pins are not to blame, or if too many are.
    pub pins: Vec<NamedPin>,
    /// Whether the clash is of one pin that would fit in the middle of the map.
    pub needs_room: bool,
}

/// Finds the pins to blame. `proof_steps` is the number of steps of the search that failed.
pub fn clashing_pins(instance: &Instance, proof_steps: u64, seed: u64, timer: Timer) -> Clash {
    if instance.pins.list.is_empty() {
        return Clash::default();
    }
    let mut trials = Trials {
        instance,
        seed,
        max_steps: (2 * proof_steps).min(MAX_TRIAL_STEPS),
        timer: timer.resumed().extended(1.0),
        work_left: work::BASE_BUDGET,
    };
    let pins = minimal_clash(&mut trials).unwrap_or_default();
    let cell = instance.size().axes().map(|length| length / 2);
    let needs_room = match pins[..] {
        [pin] if !instance.is_hole(cell) => trials.refute(&[Pin { cell, ..pin }]) == Some(false),
        _ => false,
    };
    let named = |pin: Pin| NamedPin {
        cell: pin.cell,
        name: instance.pins.choice(pin).name.clone(),
    };
    let pins = pins.into_iter().map(named).collect();
    Clash { pins, needs_room }
}

/// Finds a set of pins that clash and from which no pin can be left out. Returns `None` if the
/// clash needs more than `MAX_PINS` pins, or if finding them takes too long.
fn minimal_clash(trials: &mut Trials<'_>) -> Option<Vec<Pin>> {
    let mut suspects = &trials.instance.pins.list[..];
    let mut guilty = Vec::new();
    while !trials.refute(&guilty)? {
        let tipping = trials.first_to_tip(&guilty, suspects)?;
        if guilty.len() == MAX_PINS {
            return None;
        }
        // The clash needs the pin at `tipping`, and none of the suspects after it.
        guilty.insert(0, suspects[tipping]);
        suspects = &suspects[..tipping];
    }
    Some(guilty)
}

/// Short searches with some of the pins, which share one allowance of work and time.
struct Trials<'a> {
    instance: &'a Instance,
    seed: u64,
    max_steps: u64,
    timer: Timer,
    work_left: u64,
}

impl Trials<'_> {
    /// Adds the `suspects` to the `guilty` pins in order, and returns the index of the first
    /// suspect with which the pins have no solution.
    fn first_to_tip(&mut self, guilty: &[Pin], suspects: &[Pin]) -> Option<usize> {
        let mut range = 0..suspects.len();
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            if self.refute(&[guilty, &suspects[..=middle]].concat())? {
                range.end = middle;
            } else {
                range.start = middle + 1;
            }
        }
        (range.start < suspects.len()).then_some(range.start)
    }

    /// Returns whether a short search proves that `pins`, without any other pins, leave no
    /// solution. Returns `None` once the trials have used up their work or time.
    fn refute(&mut self, pins: &[Pin]) -> Option<bool> {
        if self.work_left == 0 || self.timer.is_up() {
            return None;
        }
        let mut problem = self.instance.problem_with(pins);
        problem.timer = self.timer;
        let mut solver = Solver::new(problem, self.seed);
        for _ in 0..self.max_steps {
            if solver.wave().work >= self.work_left || self.timer.is_up() {
                return None;
            }
            solver.advance();
        }
        if self.timer.is_up() {
            return None;
        }
        self.work_left = self.work_left.saturating_sub(solver.wave().work);
        Some(matches!(solver.outcome(), Some(Outcome::Impossible(_))))
    }
}
