//! The places where the samples have each pattern, and what lies round each of those places.

use std::array;

use crate::grid::{Grid, Offset, Point, Size, Topology};
use crate::model::Placement;

/// The radius of the square of nodes that is compared in full.
const RADIUS: usize = 3;
const RADIUS_3D: usize = 2;
/// How far the rays reach beyond the middle of that square.
const RAY_LENGTH: usize = 10;
const RAY_LENGTH_3D: usize = 5;
/// The cost of a difference right beside the node. It falls with the distance.
const NEAREST_COST: f32 = 2.0;
const RAY_COST: f32 = 0.5;
/// Sightings are compared this many at a time, since a branch after each would often be mispredicted.
const SIGHTINGS_PER_BRANCH: usize = 8;

/// What the atlas holds where a sample has no pattern, such as past its edge.
const NOTHING: u16 = u16::MAX;

/// One offset at which the surroundings of a node are compared with those of a place.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub offset: Offset,
    /// The number of times that a place's weight is halved if it differs at this offset.
    pub cost: f32,
}

/// One position in one sample.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The index of the place in `Atlas::patterns`.
    index: u32,
    /// The index of the place's list in `Atlas::steps`.
    steps: u32,
    /// The place's coordinate along the vertical axis, and the greatest one in its sample.
    pub row: u32,
    pub last_row: u32,
}

#[derive(Debug)]
pub struct Atlas {
    /// The probes, with the nearest first.
    pub probes: Vec<Probe>,
    /// The patterns of every sample, each inside a margin that is as wide as the probes reach.
    patterns: Vec<u16>,
    /// The lists of how far each probe moves an index in `patterns`. A sample has one list, or two
    /// if its rows are staggered.
    steps: Vec<Vec<isize>>,
    /// The places of each pattern, in the order of the samples.
    places: Vec<Vec<Place>>,
}

impl Atlas {
    pub fn new(placements: &[Placement], pattern_count: usize) -> Self {
        let mut atlas = Self {
            probes: probes(placements[0].corners.topology),
            patterns: Vec::new(),
            steps: Vec::new(),
            places: vec![Vec::new(); pattern_count],
        };
        for placement in placements {
            atlas.add(placement);
        }
        atlas
    }

    fn add(&mut self, placement: &Placement) {
        let Grid {
            size,
            wrap,
            topology,
        } = placement.corners;
        let offsets: Vec<Offset> = self.probes.iter().map(|probe| probe.offset).collect();
        let reach = topology.reach(&offsets);
        let margins: Point = array::from_fn(|axis| {
            if axis < topology.dimensions() {
                reach
            } else {
                0
            }
        });
        let lengths = size.axes();
        let padded = Size::from_fn(|axis| lengths[axis] + 2 * margins[axis]);

        let first_steps = self.steps.len();
        let strides = [1, padded.width, padded.width * padded.height];
        for parity in 0..topology.period() {
            let step = |&offset: &Offset| {
                let moved = topology.displacement([parity; 3], offset);
                (0..3)
                    .map(|axis| moved[axis] as isize * strides[axis] as isize)
                    .sum()
            };
            self.steps.push(offsets.iter().map(step).collect());
        }

        let vertical = topology.vertical_axis();
        for point in padded.points() {
            let is_inside =
                |axis: usize| (margins[axis]..margins[axis] + lengths[axis]).contains(&point[axis]);
            let own: Point = array::from_fn(|axis| {
                (point[axis] + lengths[axis] * margins[axis] - margins[axis]) % lengths[axis]
            });
            let is_in_sample = (0..3).all(|axis| wrap[axis] || is_inside(axis));
            let pattern = placement.at(own).filter(|_| is_in_sample);
            if let Some(pattern) = pattern.filter(|_| (0..3).all(is_inside)) {
                let parity = topology.stagger().map_or(0, |it| own[it.axis] % 2);
                self.places[pattern].push(Place {
                    index: self.patterns.len() as u32,
                    steps: (first_steps + parity) as u32,
                    row: own[vertical] as u32,
                    last_row: lengths[vertical] as u32 - 1,
                });
            }
            self.patterns.push(pattern.map_or(NOTHING, |it| it as u16));
        }
    }

    pub fn places(&self, pattern: usize) -> &[Place] {
        &self.places[pattern]
    }

    /// Returns the total cost of the `sightings` that do not hold at `place`. It may stop adding once
    /// the total is past `enough`.
    #[inline]
    pub fn mismatch(&self, place: Place, sightings: &[Sighting], enough: f32) -> f32 {
        let steps = &self.steps[place.steps as usize];
        let mut total = 0.0;
        for chunk in sightings.chunks(SIGHTINGS_PER_BRANCH) {
            if total > enough {
                break;
            }
            for sighting in chunk {
                let step = steps[usize::from(sighting.probe)];
                let index = (place.index as usize).wrapping_add_signed(step);
                let differs = self.patterns[index] != sighting.pattern;
                total += f32::from(u8::from(differs)) * sighting.cost;
            }
        }
        total
    }
}

/// A decided node near the one that is being drawn.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// The index of the probe that leads to the node.
    pub probe: u16,
    pub pattern: u16,
    pub cost: f32,
}

/// Returns the probes: every offset in a small square, and beyond that a ray toward each side. The rays
/// see how far a ladder or a platform has come, and so where the samples would end it.
fn probes(topology: &dyn Topology) -> Vec<Probe> {
    let [radius, ray_length] = if topology.is_3d() {
        [RADIUS_3D, RAY_LENGTH_3D]
    } else {
        [RADIUS, RAY_LENGTH]
    };
    let mut probes: Vec<Probe> = Vec::new();
    for ring in 1..=radius {
        let cost = NEAREST_COST / ring as f32;
        for offset in topology.offsets_within(ring) {
            if probes.iter().all(|probe| probe.offset != offset) {
                probes.push(Probe { offset, cost });
            }
        }
    }
    for length in radius + 1..=ray_length {
        for side in topology.side_offsets() {
            let offset = side.map(|step| step * length as i32);
            probes.push(Probe {
                offset,
                cost: RAY_COST,
            });
        }
    }
    probes
}
