//! Implements `--ground` and `--frame`, which give the map the same kind of edges as the sample.
//!
//! To define `--frame`, imagine a ring of special "outside" cells round the map and round each
//! sample. Every window of the ringed map must then occur in a ringed sample.
//!
//! The solver needs no nodes for the ring. A window that sticks out onto the ring covers all of an
//! outermost pattern except that pattern's innermost row or column. The covered cells are called
//! the pattern's *rim*. So it is enough to require that a pattern at an edge or corner of the map
//! has a rim that some sample has at the same edge or corner.

use rustc_hash::FxHashSet;

use super::patterns::{Patterns, Placement};
use crate::grid::{Orientation, Region, Side, Size, Topology};
use crate::model::{Boundary, BoundaryKind};
use crate::settings::Settings;
use crate::solve::{Rules, bits};

/// One edge or corner of the samples, such as the bottom edge, with the patterns that are found
/// there.
pub struct End {
    kind: BoundaryKind,
    sides: Vec<Side>,
    /// Whether patterns are also collected for this edge or corner from samples that are rotated by
    /// 90 or 270 degrees.
    survives_quarter_turn: bool,
    survives_half_turn: bool,
    /// The patterns that the samples have at this edge or corner. The list may hold duplicates.
    pub patterns: Vec<u32>,
}

impl End {
    /// Returns the edges and corners that `--ground` and `--frame` apply to, with no patterns
    /// collected yet.
    pub fn all(topology: &dyn Topology, settings: &Settings) -> Vec<Self> {
        let mut ends = Vec::new();
        if settings.ground {
            // A 3D sample rotates about its vertical axis, so its ground stays at the bottom.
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

        // The frame rotates with the sample, so a quarter turn swaps the framed x and y axes.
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

    /// Collects the patterns that one sample, rotated and mirrored by `orientation`, has at this
    /// edge or corner.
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

        // A one-cell pattern has no outer cells to compare by themselves. Like `--ground`, it
        // allows only the patterns that were seen at this edge of the sample.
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

    /// Returns the bit set of the patterns whose rim equals the rim of a pattern in `seen`. The rim
    /// is the pattern without its row or column furthest from this edge of the map.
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

    /// Returns the cells of a pattern of `size` that a window still covers after it moves one cell
    /// outward across each side of this edge or corner.
    fn rim(&self, size: Size) -> Region {
        let mut outward = [0; 3];
        for side in &self.sides {
            outward[side.axis()] = side.offset()[side.axis()];
        }
        Region::overlap(size, outward)
    }
}

/// Lists the edges and corners of the map that get a frame. Each is a set of one or more sides,
/// with at most one side for each of the `framed` axes.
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
