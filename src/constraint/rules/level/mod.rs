//! The `--level` preference, which makes a map look like the game levels that its samples are.
//!
//! `likeness` is the constraint. It compares each node's surroundings with those in the `atlas` of the
//! samples, and follows the map's `runs` and `heights`. The defaults that the option implies are in
//! `input/defaults.rs`.

mod atlas;
mod heights;
mod likeness;
mod runs;

use self::likeness::Likeness;
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::model::Model;
use crate::settings::{Declaration, Inputs, Modes, VIEWPOINTS, Viewpoint, parse_choice};
use crate::solve::Rounds;

/// The map gets one round of improvement for every this many nodes, unless `--balance` asks for more.
const NODES_PER_ROUND: usize = 256;
const MIN_ROUNDS: u64 = 20;

/// The value of `--level`.
#[derive(Debug, Default)]
pub struct LevelRule {
    pub viewpoint: Viewpoint,
}

impl Rule for LevelRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("level")
            .summary("Treat the sample as a game level: top-down or side-on")
            .details(
                "Objects keep their shapes, and ladders and pipes keep about their lengths. With \
                 side-on, things also stay at about their heights. It changes the defaults to -n \
                 2, --symmetry 1, --no-wrap-input, --balance, --order fewest and the sample's \
                 size, and side-on adds --ground.",
            )
            .example("village.png --tile-size 8 --level top-down -o town.png")
            .only_for(Inputs::Samples)
            .takes(
                "VIEW",
                |text| parse_choice(text, &VIEWPOINTS),
                |rule: &mut Self, viewpoint| rule.viewpoint = viewpoint,
            );

        RuleDefinition {
            kind: Kind::Preference,
            // A program for clingo gets the patterns that follow from the defaults.
            modes: Modes::ALL,
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let Some(samples) = planner.model.samples() else {
            return Ok(());
        };
        let has_heights = self.viewpoint == Viewpoint::SideOn && planner.has_top_and_bottom;
        let nodes = planner.cells.layout.nodes;
        let likeness = Likeness::new(planner.model, &samples.placements, nodes, has_heights);
        planner.add("--level", likeness);
        planner.improve_for(Rounds {
            max: MIN_ROUNDS + (planner.node_count() / NODES_PER_ROUND) as u64,
            max_without_gain: 200,
            large_count: 0,
        });
        Ok(())
    }

    fn bytes_per_cell(&self, _: &Model) -> usize {
        32
    }
}
