//! The rules for picking the next node to collapse. Each rule gives every node a numeric key, and
//! the node with the smallest key goes first.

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

impl Order {
    /// Returns the priority key of the undecided `node`. `salt` seeds the noise that breaks ties.
    /// `entropy_rank` is called only if the order needs it.
    #[inline(always)]
    pub(super) fn key(
        self,
        node: u32,
        pattern_count: u32,
        salt: u32,
        entropy_rank: impl FnOnce() -> u32,
    ) -> u32 {
        const ENTROPY_NOISE_BITS: u32 = 18;
        const FEWEST_NOISE_BITS: u32 = 16;

        let noise = hash(node ^ salt);
        match self {
            Self::Entropy => append_noise(entropy_rank(), noise, ENTROPY_NOISE_BITS),
            Self::Fewest => append_noise(pattern_count, noise, FEWEST_NOISE_BITS),
            Self::Scanline => node,
            // The noise is halved so that the key can never equal `DECIDED`.
            Self::Random => noise >> 1,
        }
    }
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
