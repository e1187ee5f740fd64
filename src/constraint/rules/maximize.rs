//! The `--maximize` preference, which favours maps with as many cells of a symbol as possible.

use crate::constraint::shared::{Answer, Tracker};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::settings::{Declaration, Modes, parse_text};
use crate::solve::{Constraint, Rounds, Wave};

/// The value of `--maximize`.
#[derive(Debug, Default)]
pub struct MaximizeRule {
    symbol: String,
}

impl Rule for MaximizeRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("maximize")
            .summary("Place as much of this symbol as possible")
            .details(
                "wavefold favours the symbol, and then improves the map for a while. It does not \
                 prove that no map has more.",
            )
            .example("pipes --size 40x10 --loop pipe --maximize pipe")
            .takes("SYMBOL", parse_text, |rule: &mut Self, symbol| {
                rule.symbol = symbol
            });

        RuleDefinition {
            kind: Kind::Preference,
            modes: Modes::FINITE.and_3d(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let members = planner.track_symbol(&self.symbol)?;
        planner.add("--maximize", Maximize { members });
        planner.improve_for(Rounds {
            max: 4000 + planner.node_count() as u64 / 4,
            max_without_gain: 1000,
            large_count: 0,
        });
        Ok(())
    }
}

/// The number of times that a pattern's weight is doubled if it contains the symbol to maximize.
/// This is enough to fill most of the map at once, but leaves enough randomness for a round of
/// improvement to refill an area differently.
const BIAS: f64 = 4.0;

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

    /// Returns the share of the map's cells that cannot hold the symbol to maximize. Lower is
    /// better.
    fn cost(&self) -> f64 {
        self.members.count(Answer::No) as f64 / self.members.cells.count() as f64
    }
}
