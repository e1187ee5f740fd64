//! The `--biomes` preference, which varies the pattern weights across the map so that large areas
//! such as seas and plains form.
//!
//! A noise landscape gives each position a *height* from 0 to 1. Each pattern has a *habitat*,
//! which is the range of heights at which it is favoured. The biomes therefore follow each other in
//! order, like the contour lines of a map.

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
    /// The approximate width of a biome, in cells. A size of 0 turns biomes off.
    size: usize,
}

impl Rule for BiomesRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("biomes")
            .summary("Form large areas, such as seas and plains, about SIZE cells across")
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

/// The most times that `--biomes` may halve a pattern's weight. The limit is low enough that the
/// bias of another rule can still outweigh it.
const MAX_HALVINGS: f64 = 14.0;

#[derive(Clone, Debug)]
struct Biomes {
    size: usize,
    nodes: Grid,
    habitats: Arc<Habitats>,
    /// The height map. It is `None` until `place` supplies the seed.
    landscape: Option<Landscape>,
}

impl Constraint for Biomes {
    fn is_preference(&self) -> bool {
        true
    }

    fn is_drift(&self) -> bool {
        true
    }

    fn place(&mut self, site: Site) {
        self.landscape = Some(Landscape::new(site, self.size, self.nodes));
    }

    fn update(&mut self, _: &Wave, _: &[u32]) {}

    fn update_cost(&self) -> u64 {
        0
    }

    /// Lowers the weight of each pattern by how far the node's height is from the pattern's
    /// habitat. Distances are taken relative to the closest of `patterns`. So even if the
    /// neighbours allow only patterns from distant habitats, the draw still leans toward the right
    /// biome.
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
