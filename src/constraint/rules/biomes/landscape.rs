//! The height map behind `--biomes`. It is gradient (Perlin) noise in several octaves, and depends
//! only on the seed and the position.
//!
//! Each octave's lattice is rotated by a different angle, so that no direction stands out. The
//! sines and cosines of those angles are exact fractions, such as 3/5 and 4/5, which keeps
//! positions exact however far they are from the origin.

use std::array;
use std::f64::consts::SQRT_2;

use crate::grid::{Grid, Point};
use crate::solve::{Random, Site};

/// One right triangle with whole sides for each octave of noise. The triangle `[a, b, c]` rotates
/// the octave's lattice by the angle whose cosine is a/c and whose sine is b/c.
const TRIANGLES: [[i128; 3]; 6] = [
    [12, 5, 13],
    [20, 21, 29],
    [8, 15, 17],
    [24, 7, 25],
    [3, 4, 5],
    [9, 40, 41],
];

/// The width of a lattice cell in the first octave of noise, as a multiple of the biome size. Each
/// further octave has cells half as wide as the octave before.
const FEATURES_PER_LATTICE_CELL: i128 = 2;

/// The amplitude of each octave of noise relative to the octave before. This value makes outlines
/// about as rough as a real coast.
const ROUGHNESS: f64 = 0.58;

/// An octave of noise is left out if its lattice points would be fewer than this many map cells
/// apart. The first octave is always kept.
const MIN_LATTICE_CELLS: usize = 2;

/// The standard deviation of one octave of noise whose gradients have length 1.
const OCTAVE_DEVIATION: f64 = 0.215;

/// The number of different directions that a gradient of the noise may point in.
const DIRECTION_COUNT: usize = 32;

#[derive(Clone, Debug)]
pub struct Landscape {
    octaves: Vec<Octave>,
    gradients: [[f64; 2]; DIRECTION_COUNT],
    /// The standard deviation of the noise when all its octaves are added up.
    deviation: f64,
    nodes: Grid,
}

#[derive(Clone, Debug)]
struct Octave {
    seed: u64,
    strength: f64,
    /// The cell of the noise lattice in which the map's top left node lies. `first_fraction` is the
    /// node's position within that cell.
    first_cell: [u64; 2],
    first_fraction: [f64; 2],
    /// Converts a move on the map into a move on the noise lattice. `steps[a]` holds how far the
    /// position moves along lattice axis `a` for one node in x, and for one node in y.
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

    /// Returns the terrain height at `node`, from 0 to 1. All heights are about equally common. If
    /// the map wraps, the heights join up seamlessly across its edges.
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

    /// Returns the positions along `axis` at which to sample the noise for `node`, each with a
    /// blend weight. If the axis wraps, the noise cross-fades into a copy that is shifted by one
    /// map length, which hides the seam.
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

/// Returns the ratio of the distance between columns to the distance between rows, as two whole
/// numbers. It is 1:1 for squares, and differs for hexagons and other staggered grids.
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
        // Gradient noise is zero at every lattice point. Each octave gets a random offset, or all
        // of them would be zero at the origin for every seed.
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

    /// Hashes a lattice point to pick its gradient. One height needs dozens of hashes, so this is a
    /// much faster hash than `Random::hash`.
    fn hash(&self, [u, v]: [u64; 2]) -> u64 {
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix = |value: u64| {
            let product = u128::from(value) * u128::from(MULTIPLIER);
            product as u64 ^ (product >> u64::BITS) as u64
        };
        mix(mix(mix(self.seed ^ u) ^ v))
    }
}

/// Returns the influence of a lattice point at `distance` from it. The influence falls smoothly
/// from 1 at the point itself to 0 at the next point.
fn fade(distance: f64) -> f64 {
    let t = distance.abs();
    1.0 - t * t * (3.0 - 2.0 * t)
}
