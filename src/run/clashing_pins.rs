//! Which of a template's pins are to blame when there is no solution.

use super::generator::Pin;
use super::map::Scene;
use super::stepper::Run;
use crate::solve::{Outcome, Solver};

/// More pins than this that clash only together are not worth naming one by one.
const MAX_PINS: usize = 6;
/// Each trial may search twice as long as the proof took, but no more steps than this.
const MAX_TRIAL_STEPS: u64 = 2000;

/// A few pins that fail together, none of which can be left out, as messages write them. Empty if
/// the pins are not to blame.
pub fn clashing_pins(run: &Run) -> Vec<String> {
    let Some(template) = &run.generator.source.template else {
        return Vec::new();
    };
    let describe = |pin: Pin| {
        let name = &template.choices[usize::from(pin.choice)].name;
        format!("`{name}` at {}", run.size().describe(pin.cell))
    };
    minimal_clash(run).into_iter().map(describe).collect()
}

fn minimal_clash(run: &Run) -> Vec<Pin> {
    let mut suspects = &run.generator.pins[..];
    let mut guilty = Vec::new();
    while !is_refuted(run, &guilty) {
        // The first suspect that tips those before it into failure is needed, and those after it
        // are not.
        let indices: Vec<usize> = (0..suspects.len()).collect();
        let tipping = indices.partition_point(|&last| {
            let pins = [&guilty[..], &suspects[..=last]].concat();
            !is_refuted(run, &pins)
        });
        if tipping == suspects.len() || guilty.len() == MAX_PINS {
            return Vec::new();
        }
        guilty.insert(0, suspects[tipping]);
        suspects = &suspects[..tipping];
    }
    guilty
}

/// Whether a short search proves that there is no solution with only these pins.
fn is_refuted(run: &Run, pins: &[Pin]) -> bool {
    let mut solver = Solver::new(run.generator.problem(pins), run.seed);
    for _ in 0..(2 * run.steps()).min(MAX_TRIAL_STEPS) {
        solver.advance();
    }
    matches!(solver.outcome(), Some(Outcome::Impossible(_)))
}
