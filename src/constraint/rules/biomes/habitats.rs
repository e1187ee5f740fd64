//! Gives each pattern a *habitat* for `--biomes`: the range of terrain heights, between 0 and 1, at
//! which the pattern is favoured. A habitat's width is its patterns' share of the total weight.

use std::ops::Range;

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::Walk;
use crate::error::Result;
use crate::model::{Model, ModelKind};
use crate::solve::{Random, Rules};
use crate::sorting;
use crate::timer::Timer;

/// How sharply a pattern's weight falls outside its habitat, as the number of times that it is
/// halved over the full range of heights. Biomes that a tileset declares get sharp borders, and
/// biomes that wavefold guesses blend gradually.
const DECLARED_STEEPNESS: f64 = 300.0;
const GUESSED_STEEPNESS: f64 = 24.0;

/// The number of averaging steps that `guessed_order` takes. It takes fewer if they would need more
/// than `MAX_LOOKUPS` look-ups in all.
const MAX_STEPS: usize = 400;
const MAX_LOOKUPS: usize = 100_000_000;

#[derive(Debug)]
pub struct Habitats {
    /// The height ranges in which each pattern is favoured. A pattern with no range is equally
    /// welcome at every height.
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

    /// Divides the heights from 0 to 1 among `groups` of patterns, in proportion to their weights.
    /// The first group gets the lowest heights.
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

    /// Returns how far `height` is from the nearest height range in which `pattern` is favoured, or
    /// `None` if the pattern has no such range.
    pub fn distance(&self, pattern: usize, height: f64) -> Option<f64> {
        let to_habitat =
            |habitat: &Range<f64>| (habitat.start - height).max(height - habitat.end).max(0.0);
        self.by_pattern[pattern]
            .iter()
            .map(to_habitat)
            .reduce(f64::min)
    }
}

/// Sorts the patterns so that patterns which tend to lie near each other in a map are near each
/// other in the list, such as sea, beach, grass, forest.
///
/// Each pattern starts with a random value, which is repeatedly averaged with the values of its
/// allowed neighbours. Local differences fade first. What remains is the broadest contrast in the
/// rules, such as sea against land, and the patterns are sorted by it.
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
        // A pattern keeps half of its own value. Otherwise two patterns that alternate, as on a
        // chessboard, would swap values at every step and seem far apart.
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
