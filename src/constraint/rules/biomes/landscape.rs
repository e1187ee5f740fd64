//! Heights that the seed and the position alone decide: gradient noise in several octaves.
//!
//! Each octave's lattice is turned by another angle, so that no direction is favoured. Those angles
//! have whole sines and cosines over a common divisor, which keeps positions exact at any distance.

use std::array;
use std::f64::consts::SQRT_2;

use crate::grid::{Grid, Point};
use crate::solve::{Random, Site};

/// The sides of right triangles, one for each octave.
const TRIANGLES: [[i128; 3]; 6] = [
    [12, 5, 13],
    [20, 21, 29],
    [8, 15, 17],
    [24, 7, 25],
    [3, 4, 5],
    [9, 40, 41],
];

/// The first lattice is this many features wide, and each is half as wide as the one before.
const FEATURES_PER_LATTICE_CELL: i128 = 2;

/// Each octave is this much as strong as the one before, which is about as rough as a real coast.
const ROUGHNESS: f64 = 0.58;

/// Octaves whose lattice would be finer than this many cells are left out.
const MIN_LATTICE_CELLS: usize = 2;

/// The standard deviation of one octave, whose gradients have unit length.
const OCTAVE_DEVIATION: f64 = 0.215;

/// The number of directions that a gradient may have.
const DIRECTION_COUNT: usize = 32;

#[derive(Clone, Debug)]
pub struct Landscape {
    octaves: Vec<Octave>,
    gradients: [[f64; 2]; DIRECTION_COUNT],
    /// Of the sum of the octaves.
    deviation: f64,
    nodes: Grid,
}

#[derive(Clone, Debug)]
struct Octave {
    seed: u64,
    strength: f64,
    /// The lattice cell in which the first node lies, and where in it.
    first_cell: [u64; 2],
    first_fraction: [f64; 2],
    /// How far one node along x, and along y, goes along each axis of the lattice.
    steps: [[f64; 2]; 2],
}

impl Landscape {
    pub fn new(site: Site, feature_size: usize, nodes: Grid) -> Self {
        let widest = FEATURES_PER_LATTICE_CELL as usize * feature_size;
        let mut octaves = Vec::new();
        let mut strength = 1.0;
        for index in
            (0..TRIANGLES.len()).filter(|&index| index == 0 || widest >> index >= MIN_LATTICE_CELLS)
        {
            octaves.push(Octave::new(
                site,
                index,
                feature_size,
                spacing(nodes),
                strength,
            ));
            strength *= ROUGHNESS;
        }
        let variance: f64 = octaves.iter().map(|it| it.strength * it.strength).sum();
        Self {
            octaves,
            gradients: array::from_fn(|index| {
                let angle = std::f64::consts::TAU * index as f64 / DIRECTION_COUNT as f64;
                [libm::cos(angle), libm::sin(angle)]
            }),
            deviation: OCTAVE_DEVIATION * variance.sqrt(),
            nodes,
        }
    }

    /// From 0 to 1, with all heights about equally common. Where the map wraps, so does this.
    pub fn height(&self, node: Point) -> f64 {
        let mut sum = 0.0;
        let mut squared_weights = 0.0;
        for (x, x_weight) in self.copies(node, 0) {
            for (y, y_weight) in self.copies(node, 1) {
                let weight = x_weight * y_weight;
                let octaves = self.octaves.iter();
                sum += weight
                    * octaves
                        .map(|it| it.noise([x, y], &self.gradients))
                        .sum::<f64>();
                squared_weights += weight * weight;
            }
        }
        let deviations = sum / (self.deviation * squared_weights.sqrt());
        (1.0 + libm::erf(deviations / SQRT_2)) / 2.0
    }

    /// The positions to blend, each with its weight. Along an axis that wraps, the landscape fades
    /// into itself one length earlier.
    fn copies(&self, node: Point, axis: usize) -> impl Iterator<Item = (f64, f64)> {
        let length = self.nodes.size.axes()[axis] as f64;
        let mut position = node[axis] as f64;
        if let Some(stagger) = self.nodes.topology.stagger()
            && stagger.axis != axis
            && stagger.is_shifted(node)
        {
            position += 0.5;
        }
        let fade = if self.nodes.wrap[axis] {
            position / length
        } else {
            0.0
        };
        let copies = [(position, 1.0 - fade), (position - length, fade)];
        copies.into_iter().filter(|&(_, weight)| weight > 0.0)
    }
}

/// How far apart the columns lie, and the rows, in proportion.
fn spacing(nodes: Grid) -> [i128; 2] {
    let Some(stagger) = nodes.topology.stagger() else {
        return [1, 1];
    };
    let [along, across] = if stagger.is_hexagonal {
        [13, 15]
    } else {
        [1, 2]
    };
    if stagger.axis == 0 {
        [along, across]
    } else {
        [across, along]
    }
}

impl Octave {
    fn new(
        site: Site,
        index: usize,
        feature_size: usize,
        spacing: [i128; 2],
        strength: f64,
    ) -> Self {
        let [cosine, sine, hypotenuse] = TRIANGLES[index];
        let numerators = [[cosine, sine], [-sine, cosine]]
            .map(|row| [0, 1].map(|axis| (row[axis] * spacing[axis]) << index));
        let divisor = hypotenuse
            * spacing[0].max(spacing[1])
            * FEATURES_PER_LATTICE_CELL
            * feature_size as i128;
        let mut random = Random::new(Random::hash(site.seed, &[index as u64]));
        // Noise is zero at the lattice's points, so those must not always meet at the origin.
        let first = numerators.map(|[across, down]| {
            across * site.origin[0] + down * site.origin[1] + random.below(divisor as usize) as i128
        });
        Self {
            seed: random.next_u64(),
            strength,
            first_cell: first.map(|it| it.div_euclid(divisor) as u64),
            first_fraction: first.map(|it| it.rem_euclid(divisor) as f64 / divisor as f64),
            steps: numerators.map(|row| row.map(|it| it as f64 / divisor as f64)),
        }
    }

    fn noise(&self, [x, y]: [f64; 2], gradients: &[[f64; 2]; DIRECTION_COUNT]) -> f64 {
        let position: [f64; 2] = array::from_fn(|axis| {
            let [across, down] = self.steps[axis];
            self.first_fraction[axis] + across * x + down * y
        });
        let whole = position.map(f64::floor);
        let mut sum = 0.0;
        for corner in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            let point = array::from_fn(|axis| {
                self.first_cell[axis].wrapping_add_signed(whole[axis] as i64 + corner[axis])
            });
            let [u, v] = array::from_fn(|axis| position[axis] - whole[axis] - corner[axis] as f64);
            let [across, down] = gradients[self.hash(point) as usize % DIRECTION_COUNT];
            sum += fade(u) * fade(v) * (across * u + down * v);
        }
        self.strength * sum
    }

    /// Far quicker than `Random::hash`, and a height takes dozens.
    fn hash(&self, [u, v]: [u64; 2]) -> u64 {
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix = |value: u64| {
            let product = u128::from(value) * u128::from(MULTIPLIER);
            product as u64 ^ (product >> u64::BITS) as u64
        };
        mix(mix(mix(self.seed ^ u) ^ v))
    }
}

/// Falls smoothly from 1 at a lattice point to 0 at the next.
fn fade(distance: f64) -> f64 {
    let t = distance.abs();
    1.0 - t * t * (3.0 - 2.0 * t)
}
