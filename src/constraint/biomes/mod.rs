//! `--biomes`: weights that drift with position, in shapes much larger than a pattern.
//!
//! A landscape gives each place a *height* from 0 to 1, and each pattern has a *band* of heights at
//! which it is at home. Like the contours of a map, the bands then follow each other in order.

mod bands;
mod landscape;

use std::sync::Arc;

use self::bands::Bands;
use self::landscape::Landscape;
use super::{Definition, Kind, Planner, Request};
use crate::error::Result;
use crate::grid::Grid;
use crate::settings::{Parsed, parse_within};
use crate::solve::{Constraint, Site, Wave};

pub static DEFINITION: Definition = Definition::new("biomes", Kind::Drift, plan)
    .help("Seas, plains and the like, about SIZE cells across; 0 for none")
    .value("SIZE", |text| parse_feature_size(text).map(drop))
    .in_3d()
    .in_endless_maps()
    .on_the_plane()
    .exported_as_restrictions();

const MAX_SIZE: usize = 1 << 20;

/// The most halvings of a pattern's weight, which a rule's own bias can still outweigh.
const MAX_HALVINGS: f64 = 14.0;

fn parse_feature_size(text: &str) -> Parsed<usize> {
    parse_within(text, 0..=MAX_SIZE)
}

fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    let size = request.parsed(parse_feature_size)[0];
    if size == 0 {
        return Ok(());
    }
    let biomes = Biomes {
        size,
        nodes: planner.cells.layout.nodes,
        bands: Arc::new(Bands::of(planner.model, planner.timer)?),
        landscape: None,
    };
    planner.add("--biomes", biomes);
    Ok(())
}

#[derive(Clone, Debug)]
struct Biomes {
    size: usize,
    nodes: Grid,
    bands: Arc<Bands>,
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

    /// Distances count from the nearest pattern's, so that a place far from every band that its
    /// neighbours allow still heads for its own.
    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        let Some(landscape) = &self.landscape else {
            return;
        };
        let height = landscape.height(self.nodes.size.point(node));
        let distance = |&pattern: &usize| self.bands.distance(pattern, height);
        let nearest = patterns.iter().filter_map(distance).fold(1.0, f64::min);
        for (bias, pattern) in biases.iter_mut().zip(patterns) {
            if let Some(distance) = distance(pattern) {
                *bias -= (self.bands.steepness * (distance - nearest)).min(MAX_HALVINGS);
            }
        }
    }
}
