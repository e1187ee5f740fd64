//! A cache of the entropies of domains. The same few domains occur all over a map, and looking one up
//! is several times quicker than summing its weights.

use super::entropy::Entropy;

/// Entropy is rounded to this many steps per bit, so entropies that differ by less than one step may
/// count as a tie.
const STEPS_PER_BIT: f32 = 512.0;
/// The most entries that the cache has. A larger one no longer fits the CPU's own caches.
const MAX_ENTRIES: usize = 1 << 14;
/// The low bits of an entry hold a rank, and the others hold the rest of its domain's hash.
const RANK_MASK: u64 = 0xffff;

/// Each domain has one place in the cache, which the latest domain to need it keeps. Two domains with
/// the same hash would share a rank, which could change the order of two steps but nothing else.
#[derive(Clone, Debug)]
pub struct Ranks {
    entries: Vec<u64>,
}

impl Ranks {
    pub fn new(node_count: usize) -> Self {
        let entry_count = (2 * node_count).next_power_of_two().min(MAX_ENTRIES);
        Self {
            entries: vec![0; entry_count],
        }
    }

    /// Returns the entropy of `domain`, in steps.
    #[inline(always)]
    pub fn of(&mut self, domain: &[u64], entropy: &Entropy) -> u32 {
        let hash = hash(domain);
        let place = hash as usize & (self.entries.len() - 1);
        let entry = &mut self.entries[place];
        if *entry ^ hash > RANK_MASK {
            let rank = entropy.sums(domain).entropy() * STEPS_PER_BIT + 0.5;
            *entry = hash & !RANK_MASK | u64::from(rank as u16);
        }
        (*entry & RANK_MASK) as u32
    }
}

#[inline(always)]
fn hash(domain: &[u64]) -> u64 {
    const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;

    let mut hash = 0x243f_6a88_85a3_08d3;
    for word in domain {
        let product = u128::from(hash ^ word) * MULTIPLIER;
        hash = product as u64 ^ (product >> u64::BITS) as u64;
    }
    hash
}
