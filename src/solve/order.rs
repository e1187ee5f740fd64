//! The rules for picking the next node to collapse. Each rule gives every node a numeric key, and
//! the node with the smallest key goes first.

use super::entropy::Sums;

/// The rule for picking the next node to collapse. Ties are broken at random.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Picks the node with the lowest entropy, whose outcome is nearest to certain.
    #[default]
    Entropy,
    /// Picks the node with the fewest patterns left.
    Fewest,
    /// Picks nodes row by row, in reading order.
    Scanline,
    Random,
}

/// The priority key of a node that needs no decision. Every undecided node has a smaller key.
pub const DECIDED: u32 = u32::MAX;

/// The number of nodes whose priority keys are computed at once, so that the arithmetic can use
/// vector instructions.
pub const LANES: usize = 16;

/// The inputs for computing the priority keys of up to `LANES` nodes at once.
pub struct KeyInputs {
    pub nodes: [u32; LANES],
    pub pattern_counts: [u32; LANES],
    /// The weight sums from which each node's entropy is computed. Only `Order::Entropy` reads
    /// them.
    pub sums: [Sums; LANES],
}

impl KeyInputs {
    pub const EMPTY: Self = Self {
        nodes: [0; LANES],
        pattern_counts: [0; LANES],
        sums: [Sums::ZERO; LANES],
    };
}

impl Order {
    /// Returns the priority key of each node in `inputs`. `salt` seeds the noise that breaks ties.
    ///
    /// Every lane does the same work, whether or not its node is decided, so that the loop compiles
    /// to vector code without branches.
    #[inline(always)]
    pub(super) fn keys(self, inputs: &KeyInputs, salt: u32) -> [u32; LANES] {
        let mut keys = [DECIDED; LANES];
        for (lane, key) in keys.iter_mut().enumerate() {
            let node = inputs.nodes[lane];
            let pattern_count = inputs.pattern_counts[lane];
            let noise = hash(node ^ salt);
            let undecided_key = match self {
                Self::Entropy => entropy_key(inputs.sums[lane], noise),
                Self::Fewest => fewest_key(pattern_count, noise),
                Self::Scanline => node,
                // The noise is halved so that the key can never equal `DECIDED`.
                Self::Random => noise >> 1,
            };
            *key = if pattern_count > 1 {
                undecided_key
            } else {
                DECIDED
            };
        }
        keys
    }
}

#[inline(always)]
fn entropy_key(sums: Sums, noise: u32) -> u32 {
    const NOISE_BITS: u32 = 18;
    /// Entropy is rounded to this many steps per bit, so entropies that differ by less than one
    /// step may count as a tie.
    const STEPS_PER_BIT: f32 = 512.0;
    /// Adding this constant to a small float leaves that float, rounded to an integer, in the low
    /// bits of the sum.
    const ROUNDER: f32 = (1 << 23) as f32;

    let steps = sums.entropy() * STEPS_PER_BIT;
    let rounded = (steps + ROUNDER).to_bits();
    append_noise(rounded, noise, NOISE_BITS)
}

#[inline(always)]
fn fewest_key(pattern_count: u32, noise: u32) -> u32 {
    const NOISE_BITS: u32 = 16;

    append_noise(pattern_count, noise, NOISE_BITS)
}

/// Shifts `rank` up, losing its high bits, and fills the `noise_bits` bits below it with noise.
#[inline(always)]
fn append_noise(rank: u32, noise: u32, noise_bits: u32) -> u32 {
    (rank << noise_bits) | (noise >> (u32::BITS - noise_bits))
}

#[inline(always)]
fn hash(value: u32) -> u32 {
    const FIRST_MULTIPLIER: u32 = 0x9e37_79b1;
    const SECOND_MULTIPLIER: u32 = 0x85eb_ca6b;

    let spread = value.wrapping_mul(FIRST_MULTIPLIER);
    let folded = spread ^ (spread >> 15);
    folded.wrapping_mul(SECOND_MULTIPLIER)
}
