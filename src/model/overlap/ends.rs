//! `--ground` and `--frame`: the map ends as a sample does.
//!
//! `--frame` is defined by a ring of "outside" round the map and round each sample: every window of
//! the one occurs in one of the others. The ring needs no nodes. A window that lies on it shows,
//! besides the ring, all of an outermost pattern but its innermost slice. So it is enough that this
//! *rim* of the pattern is one that a sample has at the same edge or corner.

use rustc_hash::FxHashSet;

use super::patterns::{Patterns, Placement};
use crate::grid::{Orientation, Region, Side, Size, Topology};
use crate::model::{Boundary, BoundaryKind};
use crate::settings::Settings;
use crate::solve::{Rules, bits};

/// An edge or a corner of the samples, and the patterns that lie there.
pub struct End {
    kind: BoundaryKind,
    sides: Vec<Side>,
    /// Whether a sample that is turned by a quarter has it too.
    survives_quarter_turn: bool,
    survives_half_turn: bool,
    /// Some of them more than once.
    pub patterns: Vec<u32>,
}

impl End {
    /// The ends that `settings` ask for, with no patterns yet.
    pub fn all(topology: &dyn Topology, settings: &Settings) -> Vec<Self> {
        let mut ends = Vec::new();
        if settings.ground {
            // A 3D sample turns about its vertical axis.
            let stays_upright = topology.is_3d();
            for side in topology.top_and_bottom() {
                ends.push(Self {
                    kind: BoundaryKind::Ground,
                    sides: vec![side],
                    survives_quarter_turn: stays_upright,
                    survives_half_turn: stays_upright,
                    patterns: Vec::new(),
                });
            }
        }

        // The ring turns with the sample.
        let [x, y, z] = settings.framed_axes(topology);
        let framed_after_turn = [y, x, z];
        for sides in edges_and_corners(topology, [x, y, z]) {
            ends.push(Self {
                kind: BoundaryKind::Frame,
                survives_quarter_turn: sides.iter().all(|side| framed_after_turn[side.axis()]),
                survives_half_turn: true,
                sides,
                patterns: Vec::new(),
            });
        }
        ends
    }

    /// Takes note of what a sample in `orientation` has here.
    pub fn note(&mut self, placement: &Placement, orientation: Orientation) {
        let has_end = match orientation.turns {
            0 => true,
            2 => self.survives_half_turn,
            _ => self.survives_quarter_turn,
        };
        if has_end {
            let corners = placement.corners.common_boundary(&self.sides);
            let patterns = corners.map(|corner| placement.patterns.values[corner]);
            self.patterns.extend(patterns);
        }
    }

    pub fn boundary(&self, patterns: &Patterns, rules: &Rules) -> Boundary {
        let seen = self.patterns.iter().map(|&pattern| pattern as usize);
        let seen = bits::collect(rules.words, seen);

        // A pattern of one cell has no rim to compare, and follows the sample here as elsewhere.
        let allowed = if self.kind == BoundaryKind::Ground || patterns.size == Size::ONE {
            seen
        } else {
            self.with_rims_of(&seen, patterns, rules)
        };
        Boundary {
            kind: self.kind,
            sides: self.sides.clone(),
            patterns: allowed.into(),
        }
    }

    /// The patterns that have the same rim as one of `seen`.
    fn with_rims_of(&self, seen: &[u64], patterns: &Patterns, rules: &Rules) -> Vec<u64> {
        let size = patterns.size;
        let slots: Vec<usize> = self
            .rim(size)
            .points()
            .map(|slot| size.index(slot))
            .collect();
        if slots.is_empty() {
            return rules.all.clone();
        }

        let rim_of = |pattern: usize| -> Vec<u16> {
            let content = &patterns.contents[pattern * size.count()..];
            slots.iter().map(|&slot| content[slot]).collect()
        };
        let rims: FxHashSet<Vec<u16>> = bits::members(seen).map(rim_of).collect();
        rules.patterns_where(|pattern| rims.contains(&rim_of(pattern)))
    }

    /// What a window of `size` still covers of a pattern after one step out across each side.
    fn rim(&self, size: Size) -> Region {
        let mut outward = [0; 3];
        for side in &self.sides {
            outward[side.axis()] = side.offset()[side.axis()];
        }
        Region::overlap(size, outward)
    }
}

/// Every way to choose one or more sides, each on a different one of the `framed` axes.
fn edges_and_corners(topology: &dyn Topology, framed: [bool; 3]) -> Vec<Vec<Side>> {
    let mut choices = vec![Vec::new()];
    for axis in (0..3).rev().filter(|&axis| framed[axis]) {
        let shorter = choices.clone();
        for &side in topology.sides().iter().filter(|side| side.axis() == axis) {
            choices.extend(shorter.iter().map(|sides| [sides, &[side][..]].concat()));
        }
    }
    choices.retain(|sides| !sides.is_empty());
    choices
}
