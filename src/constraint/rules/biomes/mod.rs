//! `--biomes`: weights that drift with position, in shapes much larger than a pattern.
//!
//! A landscape gives each place a *height* from 0 to 1, and each pattern has a *habitat*: the range of heights at
//! which it is favoured. Like the contours of a map, the habitats then follow each other in order.

mod habitats;
mod landscape;

use std::sync::Arc;

use self::habitats::Habitats;
use self::landscape::Landscape;
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::grid::Grid;
use crate::settings::{Declaration, Modes, parse_within};
use crate::solve::{Constraint, Site, Wave};

/// The value of `--biomes`.
#[derive(Debug, Default)]
pub struct BiomesRule {
    /// About how many cells a biome is across. With 0 there are no biomes.
    size: usize,
}

impl Rule for BiomesRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new(
            "biomes",
            "Form large areas, such as seas and plains, about SIZE cells across",
        )
        .details(
            "The weights then drift from place to place. A tileset can list its areas in a \
                 [biomes] table. A SIZE of 0 turns off the setting in a file.",
        )
        .example("terrain --biomes 12")
        .takes(
            "SIZE",
            |text| parse_within(text, 0..=MAX_SIZE),
            |rule: &mut Self, size| rule.size = size,
        );

        RuleDefinition {
            kind: Kind::Drift,
            modes: Modes::ALL,
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let size = self.size;
        if size == 0 {
            return Ok(());
        }
        let biomes = Biomes {
            size,
            nodes: planner.cells.layout.nodes,
            habitats: Arc::new(Habitats::of(planner.model, planner.timer)?),
            landscape: None,
        };
        planner.add("--biomes", biomes);
        Ok(())
    }
}

const MAX_SIZE: usize = 1 << 20;

/// The most halvings of a pattern's weight, which a rule's own bias can still outweigh.
const MAX_HALVINGS: f64 = 14.0;

#[derive(Clone, Debug)]
struct Biomes {
    size: usize,
    nodes: Grid,
    habitats: Arc<Habitats>,
    /// Once the seed is known.
    landscape: Option<Landscape>,
}

impl Constraint for Biomes {
    fn is_preference(&self) -> bool {
        true
    }

    fn suits_lazy_propagation(&self) -> bool {
        true
    }

    fn place(&mut self, site: Site) {
        self.landscape = Some(Landscape::new(site, self.size, self.nodes));
    }

    fn update(&mut self, _: &Wave, _: &[u32]) {}

    fn update_cost(&self) -> u64 {
        0
    }

    /// Distances count from the nearest pattern's, so that a place far from every habitat that its
    /// neighbours allow still heads for its own.
    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        let Some(landscape) = &self.landscape else {
            return;
        };
        let height = landscape.height(self.nodes.size.point(node));
        let distance = |&pattern: &usize| self.habitats.distance(pattern, height);
        let nearest = patterns.iter().filter_map(distance).fold(1.0, f64::min);
        for (bias, pattern) in biases.iter_mut().zip(patterns) {
            if let Some(distance) = distance(pattern) {
                *bias -= (self.habitats.steepness * (distance - nearest)).min(MAX_HALVINGS);
            }
        }
    }
}
