//! `--maximize`: prefer as many cells of a symbol as possible.

use super::parts::{Answer, Tracker};
use super::{Definition, Kind, Planner, Request};
use crate::error::Result;
use crate::settings::check_not_empty;
use crate::solve::{Constraint, Rounds, Wave};

pub static DEFINITION: Definition = Definition::new("maximize", Kind::Preference, plan)
    .help("As much of it as possible")
    .value("SYMBOL", check_not_empty)
    .in_3d();

/// Enough to fill most of a map at the first go, but not so much that every area is refilled the
/// same way.
const BIAS: f64 = 4.0;

fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    let members = planner.track_symbol(request.value())?;
    planner.add("--maximize", Maximize { members });
    planner.improve_for(Rounds {
        max: 4000 + planner.node_count() as u64 / 4,
        max_without_gain: 1000,
        large_count: 0,
    });
    Ok(())
}

#[derive(Clone, Debug)]
struct Maximize {
    members: Tracker,
}

impl Constraint for Maximize {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.members.update(wave, nodes);
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        self.members.property.favour(BIAS, patterns, biases);
    }

    /// The part of the map that holds something else.
    fn cost(&self) -> f64 {
        self.members.count(Answer::No) as f64 / self.members.cells.count() as f64
    }
}
