//! Which of a template's pins are to blame when there is no solution.

use super::generator::Pin;
use super::map::Scene;
use super::process::Process;
use super::search::Search;
use crate::solve::{Outcome, Solver, work};
use crate::timer::Timer;

/// More pins than this that clash only together are not worth naming one by one.
const MAX_PINS: usize = 6;
/// Each trial may search twice as long as the proof took, but no more steps than this.
const MAX_TRIAL_STEPS: u64 = 2000;

/// A few pins that fail together, none of which can be left out, as messages write them. Empty if
/// the pins are not to blame, or too many are.
pub fn clashing_pins(run: &Search) -> Vec<String> {
    let Some(template) = &run.generator.source.template else {
        return Vec::new();
    };
    let describe = |pin: Pin| {
        let name = &template.choices[usize::from(pin.choice)].name;
        format!("`{name}` at {}", run.size().describe(pin.cell))
    };
    let pins = minimal_clash(run).unwrap_or_default();
    pins.into_iter().map(describe).collect()
}

/// `None` if more than `MAX_PINS` are needed, or if finding them takes too long.
fn minimal_clash(run: &Search) -> Option<Vec<Pin>> {
    let mut trials = Trials {
        run,
        timer: run.timer.resumed().extended(1.0),
        work_left: work::BASE_BUDGET,
    };
    let mut suspects = &run.generator.pins[..];
    let mut guilty = Vec::new();
    while !trials.refute(&guilty)? {
        let tipping = trials.first_to_tip(&guilty, suspects)?;
        if guilty.len() == MAX_PINS {
            return None;
        }
        // It is needed, and the suspects after it are not.
        guilty.insert(0, suspects[tipping]);
        suspects = &suspects[..tipping];
    }
    Some(guilty)
}

/// Short searches with some of the pins, which share one allowance of work and time.
struct Trials<'a> {
    run: &'a Search,
    timer: Timer,
    work_left: u64,
}

impl Trials<'_> {
    /// The index of the first suspect that fails together with `guilty` and the suspects before it.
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

    /// Whether it is proved that there is no solution with only these pins. `None` once the
    /// allowance is spent.
    fn refute(&mut self, pins: &[Pin]) -> Option<bool> {
        if self.work_left == 0 || self.timer.is_up() {
            return None;
        }
        let mut problem = self.run.generator.problem(pins);
        problem.timer = self.timer;
        let mut solver = Solver::new(problem, self.run.seed);
        for _ in 0..(2 * self.run.steps()).min(MAX_TRIAL_STEPS) {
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
