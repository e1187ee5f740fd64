//! The heights at which each pattern is at home. A habitat is as wide as its share of the weights.

use std::ops::Range;

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::Walk;
use crate::error::Result;
use crate::model::{Model, ModelKind};
use crate::solve::{Random, Rules};
use crate::sorting;
use crate::timer::Timer;

/// Halvings of a pattern's weight from one end of the heights to the other. A tileset's own biomes
/// have sharp borders, and those that are only guessed are a matter of degree.
const DECLARED_STEEPNESS: f64 = 300.0;
const GUESSED_STEEPNESS: f64 = 24.0;

/// The steps of the walk that finds an order, unless they would take more look-ups than this.
const MAX_STEPS: usize = 400;
const MAX_LOOKUPS: usize = 100_000_000;

#[derive(Debug)]
pub struct Habitats {
    /// For each pattern. One that has none is at home anywhere.
    by_pattern: Vec<Vec<Range<f64>>>,
    pub steepness: f64,
}

impl Habitats {
    pub fn of(model: &Model, timer: Timer) -> Result<Self> {
        if let ModelKind::Tileset { biomes } = &model.kind
            && !biomes.is_empty()
        {
            return Ok(Self::of_groups(biomes, &model.rules, DECLARED_STEEPNESS));
        }
        let groups: Vec<Vec<usize>> = guessed_order(&model.rules, timer)?
            .into_iter()
            .map(|it| vec![it])
            .collect();
        Ok(Self::of_groups(&groups, &model.rules, GUESSED_STEEPNESS))
    }

    /// `groups` of patterns run from the lowest up.
    fn of_groups(groups: &[Vec<usize>], rules: &Rules, steepness: f64) -> Self {
        let mut group_counts = vec![0u32; rules.pattern_count()];
        for &pattern in groups.iter().flatten() {
            group_counts[pattern] += 1;
        }
        let share = |&pattern: &usize| {
            f64::from(rules.scaled_weight(pattern)) / f64::from(group_counts[pattern])
        };
        let total: f64 = groups.iter().flatten().map(share).sum();
        let mut by_pattern = vec![Vec::new(); rules.pattern_count()];
        let mut start = 0.0;
        for group in groups {
            let end = start + group.iter().map(share).sum::<f64>() / total;
            for &pattern in group {
                by_pattern[pattern].push(start..end);
            }
            start = end;
        }
        Self {
            by_pattern,
            steepness,
        }
    }

    /// From `height` to the nearest habitat of `pattern`, if it has any.
    pub fn distance(&self, pattern: usize, height: f64) -> Option<f64> {
        let to_habitat =
            |habitat: &Range<f64>| (habitat.start - height).max(height - habitat.end).max(0.0);
        self.by_pattern[pattern]
            .iter()
            .map(to_habitat)
            .reduce(f64::min)
    }
}

/// The patterns in an order in which those that lie near each other in a map are near each other.
///
/// Random values are averaged with the neighbours' again and again. The difference that lasts
/// longest is the largest-scale one that the rules know, such as that between sea and land.
fn guessed_order(rules: &Rules, timer: Timer) -> Result<Vec<usize>> {
    let patterns = 0..rules.pattern_count();
    let weights: Vec<f32> = patterns
        .clone()
        .map(|it| rules.scaled_weight(it) as f32)
        .collect();
    let total_weight: f32 = weights.iter().sum();
    let walk = Walk::new(rules);
    let mut random = Random::new(0);
    let mut values: Vec<f32> = patterns.clone().map(|_| random.fraction() as f32).collect();
    for _ in 0..MAX_STEPS.min(1 + MAX_LOOKUPS / walk.lookup_count()) {
        timer.check(PLANNING)?;
        // Half of each value stays, or two patterns that alternate would seem far apart.
        let neighbour_means = walk.one_step_on(&values);
        for (value, neighbour_mean) in values.iter_mut().zip(neighbour_means) {
            *value += neighbour_mean;
        }
        let mean = values
            .iter()
            .zip(&weights)
            .map(|(value, weight)| value * weight)
            .sum::<f32>()
            / total_weight;
        let spread = values
            .iter()
            .map(|value| (value - mean).abs())
            .fold(f32::MIN_POSITIVE, f32::max);
        for value in &mut values {
            *value = (*value - mean) / spread;
        }
    }
    let mut order: Vec<usize> = patterns.collect();
    sorting::sort_by(&mut order, |&a, &b| values[a].total_cmp(&values[b]));
    Ok(order)
}
