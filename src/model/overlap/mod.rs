//! Builds the overlapping model, in which every small window of the output also occurs in the
//! sample.
//!
//! Patterns and their overlaps are found by hashing, so the work grows linearly with the size of
//! the sample.

mod ends;
mod patterns;
mod relations;
mod staggered;

pub use patterns::Placement;
pub use staggered::Neighbourhoods;

use std::sync::Arc;

use self::patterns::Patterns;
use super::{Boundary, Model, ModelKind, Pool, SampleKind, Samples, symbol};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Offset, Size, Topology};
use crate::limits;
use crate::settings::Settings;
use crate::solve::{Relation, Rules};
use crate::timer::Timer;

/// The patterns and rules that were learnt from the samples. They become the `Model` fields of the
/// same names.
struct Learnt {
    pattern_size: Size,
    contents: Vec<u16>,
    neighbourhoods: Option<Neighbourhoods>,
    rules: Rules,
    boundaries: Vec<Boundary>,
    placements: Vec<Placement>,
}

impl Model {
    /// Builds the overlapping model from the samples in `pool`. It adds to `warnings` if a sample
    /// is too small to give any pattern.
    pub fn from_samples(
        mut pool: Pool,
        settings: &Settings,
        timer: Timer,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let topology = pool.topology;
        let pattern_size = pattern_size(topology, settings)?;
        let symmetry = symmetry(&pool, settings)?;

        let learnt = match topology.stagger() {
            Some(stagger) => {
                let (neighbourhoods, rules, placements) =
                    Neighbourhoods::cut(&pool, stagger, symmetry, settings, timer, warnings)?;
                Learnt {
                    pattern_size: Size::ONE,
                    contents: neighbourhoods.middles(),
                    neighbourhoods: Some(neighbourhoods),
                    rules,
                    boundaries: Vec::new(),
                    placements,
                }
            }
            None => {
                let patterns = Patterns::cut(&mut pool, pattern_size, symmetry, settings, timer)?;
                warnings.extend_from_slice(&patterns.warnings);
                let rules = rules(&patterns, topology, settings, timer)?;
                let ends = patterns.ends.iter();
                let boundaries = ends.map(|end| end.boundary(&patterns, &rules)).collect();
                Learnt {
                    pattern_size,
                    contents: patterns.contents,
                    neighbourhoods: None,
                    rules,
                    boundaries,
                    placements: patterns.placements,
                }
            }
        };

        Ok(Self {
            medium: pool.medium(),
            symbols: symbol::finish(pool.symbols, pool.tiled.as_deref(), topology),
            topology,
            pattern_size: learnt.pattern_size,
            contents: learnt.contents,
            rules: Arc::new(learnt.rules),
            boundaries: learnt.boundaries,
            tiled: pool.tiled,
            kind: ModelKind::Samples(Samples {
                kind: pool.kind,
                grids: pool.samples,
                neighbourhoods: learnt.neighbourhoods,
                symmetry,
                viewpoint: settings.level,
                placements: learnt.placements,
            }),
        })
    }

    /// Counts the allowed combinations of a pattern, an offset and a second pattern at that offset.
    /// A tileset counts only the offsets of direct neighbours. A sample with patterns of side N
    /// counts every offset out to (N + 1) / 2, including zero.
    pub fn transition_count(&self, settings: &Settings) -> u64 {
        let in_rules = self.rules.relations.iter().map(Relation::pair_count).sum();
        if self.is_tileset() {
            return in_rules;
        }

        let at_offset_zero = self.rules.pattern_count() as u64;
        if settings.follows_sample() || self.neighbourhoods().is_some() {
            return at_offset_zero + in_rules;
        }

        // The rules hold only the offsets of direct neighbours, so count every offset afresh.
        let mut total = at_offset_zero;
        for offset in transition_offsets(self.topology, self.pattern_size) {
            total += relations::by_overlap(&self.contents, self.pattern_size, offset).pair_count();
        }
        total
    }
}

fn pattern_size(topology: &dyn Topology, settings: &Settings) -> Result<Size> {
    let asked = settings.asked_pattern_size();
    if !topology.is_3d() {
        if asked.depth.is_some_and(|depth| depth > 1) {
            let message = format!("-n {asked} has a depth, but the sample is flat");
            return Err(Error::new(message));
        }
        return Ok(asked.or_depth(1));
    }

    if asked.longest_side() > limits::VOXEL_PATTERN_SIDE {
        return Err(Error::new(format!(
            "-n {asked} is too large for voxels: the limit is {}",
            limits::VOXEL_PATTERN_SIDE
        )));
    }
    if asked.depth.is_none() && asked.width != asked.height {
        let message = format!("-n {asked} has no depth, but the sample has three dimensions");
        return Err(Error::new(message).hint(format!("add one, as in -n {asked}x2")));
    }
    Ok(asked.or_depth(asked.width))
}

/// Returns the number of orientations (rotations and mirror images) in which to read the samples.
/// It fails if `--symmetry` does not suit them.
fn symmetry(pool: &Pool, settings: &Settings) -> Result<usize> {
    let symmetry = settings
        .symmetry
        .unwrap_or_else(|| default_symmetry(pool, settings));
    let orientation_count = pool.topology.orientations().len();
    if symmetry > orientation_count {
        return Err(Error::new(format!(
            "--symmetry {symmetry} is too high: these cells have {orientation_count} orientations"
        )));
    }
    if symmetry > 1 && pool.kind == SampleKind::TiledMap {
        let error = Error::new("--symmetry would turn the map but not its tiles");
        return Err(
            error.hint("leave out --symmetry, and place turned tiles in the sample in Tiled")
        );
    }
    Ok(symmetry)
}

fn default_symmetry(pool: &Pool, settings: &Settings) -> usize {
    if pool.kind != SampleKind::Image || settings.frame {
        1
    } else if settings.ground && !pool.topology.is_3d() {
        // Use only the original and its mirror image, since a rotation would move the ground away
        // from the bottom.
        2
    } else {
        pool.topology.orientations().len()
    }
}

/// Returns every non-zero offset of at most (N + 1) / 2 cells along each axis, where N is the
/// pattern's length along that axis.
fn transition_offsets(topology: &dyn Topology, pattern_size: Size) -> Vec<Offset> {
    let reaches = pattern_size.axes().map(|side| side.div_ceil(2));
    let longest = reaches.into_iter().max().unwrap_or(1);
    let mut offsets = topology.offsets_within(longest);
    offsets.retain(|offset| {
        let mut steps = offset.iter().zip(reaches);
        steps.all(|(step, reach)| step.unsigned_abs() as usize <= reach)
    });
    offsets
}

/// Builds the solver's adjacency rules for `patterns`. A pattern's weight is the number of times
/// that it occurs in the samples.
fn rules(
    patterns: &Patterns,
    topology: &dyn Topology,
    settings: &Settings,
    timer: Timer,
) -> Result<Rules> {
    let weights = patterns.counts.clone();
    if settings.follows_sample() {
        let offsets = transition_offsets(topology, patterns.size);
        let relations = relations::as_seen(weights.len(), &offsets, timer, |offset| {
            relations::transitions_at(&patterns.placements, offset)
        })?;
        return Ok(Rules::new(weights, offsets, relations));
    }

    let offsets = topology.side_offsets();
    let relations = offsets
        .iter()
        .map(|&offset| relations::by_overlap(&patterns.contents, patterns.size, offset))
        .collect();
    Ok(Rules::new(weights, offsets, relations))
}
