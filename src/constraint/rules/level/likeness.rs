//! The constraint behind `--level`, which favours a pattern where the samples have it in similar
//! surroundings.
//!
//! A pattern's weight is the number of places where the samples have it. Here each place counts for
//! less the more its surroundings differ from the node's. So an object that has been begun is finished
//! as the samples have it, whereas in open ground all places tie, and the level goes its own way.

use std::sync::Arc;

use super::atlas::{Atlas, Sighting};
use super::heights::Heights;
use super::runs::Runs;
use crate::grid::Grid;
use crate::model::{Model, Placement};
use crate::solve::{Constraint, Random, Wave};

/// A pattern with more places than this is judged by an even selection of them.
const MAX_PLACES: usize = 128;
/// A place is not compared any further once its weight has been halved this many times more than that
/// of the best place.
const HOPELESS_COST: f32 = 16.0;
/// The cost of a finished map rises by this much if every node lies in excess on a stretched run.
const STRETCH_WEIGHT: f64 = 8.0;
/// The share of the rounds of improvement that redo a stretched run, while there is one.
const STRETCH_ROUND_SHARE: f64 = 0.3;
/// The work that comparing surroundings takes, spread over the nodes that change.
const UPDATE_COST: u64 = 300;

#[derive(Clone, Debug)]
pub struct Likeness {
    atlas: Arc<Atlas>,
    grid: Grid,
    /// The symbol that stands for each pattern, which is that of its first cell.
    symbol_of: Arc<[u16]>,
    /// The pattern of each decided node.
    held: Vec<Option<u16>>,
    /// The decided nodes round the one that is being drawn.
    sightings: Vec<Sighting>,
    runs: Runs,
    heights: Option<Heights>,
}

impl Likeness {
    /// Creates the constraint for a wave on `grid`. Heights count only if `has_heights`.
    pub fn new(model: &Model, placements: &[Placement], grid: Grid, has_heights: bool) -> Self {
        let pattern_count = model.rules.pattern_count();
        let symbol_of: Arc<[u16]> = (0..pattern_count).map(|it| model.pattern(it)[0]).collect();
        Self {
            atlas: Arc::new(Atlas::new(placements, pattern_count)),
            grid,
            held: vec![None; grid.size.count()],
            sightings: Vec::new(),
            runs: Runs::new(placements, &symbol_of, grid),
            heights: has_heights
                .then(|| Heights::new(placements, &symbol_of, model.symbols.len(), grid)),
            symbol_of,
        }
    }

    fn symbol(&self, pattern: Option<u16>) -> Option<u16> {
        pattern.map(|pattern| self.symbol_of[usize::from(pattern)])
    }

    /// Returns log2 of the mean weight of the places of `pattern`, for `node`. `least_cost` is the cost
    /// of the best place that any pattern has had for this node so far.
    fn fit(&self, node: usize, pattern: usize, least_cost: &mut f32) -> f32 {
        let places = self.atlas.places(pattern);
        if places.is_empty() {
            // Only a turned copy of a sample of hexagons has this pattern.
            return -self.sightings.iter().map(|it| it.cost).sum::<f32>() / 2.0;
        }
        let heights = self.heights.as_ref().map(|it| (it, it.row_of(node)));
        let stride = places.len().div_ceil(MAX_PLACES);
        let chosen = places.iter().skip(node % stride).step_by(stride);
        let count = chosen.len();

        // The sum is kept relative to the pattern's best place, since the weights themselves underflow.
        let mut own_least = f32::MAX;
        let mut sum = 0.0;
        for &place in chosen {
            let mut cost = heights.map_or(0.0, |(it, row)| it.mismatch(row, place));
            let enough = *least_cost + HOPELESS_COST - cost;
            cost += self.atlas.mismatch(place, &self.sightings, enough);
            *least_cost = least_cost.min(cost);
            if cost < own_least {
                sum = sum * libm::exp2f(cost - own_least) + 1.0;
                own_least = cost;
            } else if cost < own_least + HOPELESS_COST {
                sum += libm::exp2f(own_least - cost);
            }
        }
        libm::log2f(sum / count as f32) - own_least
    }
}

impl Constraint for Likeness {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        for &node in nodes {
            let node = node as usize;
            let pattern = wave.pattern(node).map(|pattern| pattern as u16);
            if pattern == self.held[node] {
                continue;
            }
            let [old, new] = [self.held[node], pattern].map(|it| self.symbol(it));
            self.held[node] = pattern;
            self.runs.set(node, new);
            if let Some(heights) = &mut self.heights {
                heights.replace(node, old, new);
            }
        }
    }

    fn update_cost(&self) -> u64 {
        UPDATE_COST
    }

    fn prepare_draw(&mut self, node: usize) {
        self.sightings.clear();
        let point = self.grid.size.point(node);
        for (index, probe) in self.atlas.probes.iter().enumerate() {
            if let Some(other) = self.grid.shift(point, probe.offset)
                && let Some(pattern) = self.held[self.grid.size.index(other)]
            {
                self.sightings.push(Sighting {
                    probe: index as u16,
                    pattern,
                    cost: probe.cost,
                });
            }
        }
    }

    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        let mut least_cost = f32::MAX;
        for (bias, &pattern) in biases.iter_mut().zip(patterns) {
            *bias += f64::from(self.fit(node, pattern, &mut least_cost));
            if let Some(heights) = &self.heights {
                *bias += heights.bias(heights.row_of(node), self.symbol_of[pattern]);
            }
        }
    }

    fn suggest_area(&mut self, random: &mut Random) -> Option<Vec<usize>> {
        if random.fraction() >= STRETCH_ROUND_SHARE {
            return None;
        }
        self.runs.stretched_area(random)
    }

    fn cost(&self) -> f64 {
        let stretched_share = self.runs.excess() as f64 / self.held.len() as f64;
        STRETCH_WEIGHT * stretched_share + self.heights.as_ref().map_or(0.0, Heights::distance)
    }
}
