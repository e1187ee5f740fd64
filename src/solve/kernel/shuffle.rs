//! The propagation kernel that shuffles bits, for CPUs with AVX-512 VBMI. Its cost is linear in the
//! number of patterns.
//!
//! It needs relations in which each pattern is allowed by at most one class (a group of patterns
//! that allow the same neighbours). A neighbour may then keep a pattern exactly when that class has
//! a member left in the node. Three *moves* find that for all patterns at once:
//!
//! 1. *Sort*: gather the domain's bits into an order in which each class is one run of bits within
//!    a 64-bit lane.
//! 2. *Carry*: add to each run a number that carries into its top bit if any lower bit is set.
//! 3. *Spread*: gather, for each pattern, the top bit of the run of the class that allows it.

use std::arch::x86_64::*;
use std::cmp::Reverse;

use super::fixed_width::{self, Supports};
use super::propagate::{GROUP_SIZE, Kernel, Propagate};
use crate::grid::Neighbours;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::relation::Relation;
use crate::solve::trail::Trail;
use crate::sorting;

const BYTES_PER_VECTOR: usize = 64;
const BYTES_PER_LANE: usize = 8;
const LANES_PER_VECTOR: usize = BYTES_PER_VECTOR / BYTES_PER_LANE;
/// The number of 64-bit lanes in a `VectorPair`.
const LANE_COUNT: usize = 2 * LANES_PER_VECTOR;

/// Two AVX-512 vectors that hold up to 1,024 bits, the low vector first. A domain of up to eight
/// words needs only the low vector.
type VectorPair = [__m512i; 2];

/// Loads up to 64 bytes of plain numbers into a vector, and pads it with zeros.
#[inline]
#[target_feature(enable = "avx512f")]
#[allow(unsafe_code, reason = "a vector load takes a pointer")]
fn load<T>(numbers: &[T]) -> __m512i {
    let lane_count = (size_of_val(numbers) / BYTES_PER_LANE).min(LANES_PER_VECTOR);
    let mask = ((1u32 << lane_count) - 1) as u8;
    // SAFETY: the mask confines the load to the first `lane_count` lanes, which lie within
    // `numbers`.
    unsafe { _mm512_maskz_loadu_epi64(mask, numbers.as_ptr().cast()) }
}

/// Loads up to sixteen words into a pair of vectors, and pads them with zeros.
#[inline]
#[target_feature(enable = "avx512f")]
fn load_pair<const N: usize>(words: &[u64; N]) -> VectorPair {
    let high_words = &words[N.min(LANES_PER_VECTOR)..];
    [load(words), load(high_words)]
}

/// A recipe for picking any 64 bits out of a pair of vectors. For each bit of the result, it has
/// the index of the source byte and the bit's mask in that byte. A mask of zero gives a zero bit.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Gather {
    bytes: [u8; 64],
    masks: [u8; 64],
}

impl Gather {
    const NOTHING: Self = Self {
        bytes: [0; 64],
        masks: [0; 64],
    };

    /// Makes bit `to` of the result a copy of bit `from` of the vectors.
    fn pick(&mut self, to: usize, from: usize) {
        self.bytes[to] = (from / 8) as u8;
        self.masks[to] = 1 << (from % 8);
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn apply<const W: usize>(&self, [low, high]: VectorPair) -> u64 {
        let indices = load(&self.bytes);
        let bytes = if W <= LANES_PER_VECTOR {
            _mm512_permutexvar_epi8(indices, low)
        } else {
            _mm512_permutex2var_epi8(low, indices, high)
        };
        _mm512_test_epi8_mask(bytes, load(&self.masks))
    }
}

/// The precomputed data for the shuffle kernel's three moves (sort, carry and spread) at one
/// offset.
#[derive(Clone, Copy, Debug)]
struct Moves<const W: usize> {
    /// The gathers that reorder a domain's bits so that each class is one run of bits. Gather `k`
    /// fills bit `k % 8` of every byte of vector `k / 8`. Bits that no gather fills stay zero.
    sort: [Gather; W],
    /// The mask for the carry move. Every bit is set except the top bit of each class's run.
    lower_bits: [u64; LANE_COUNT],
    /// The gathers that copy the top bit of each class's run to the patterns that the class allows.
    /// There is one gather for each word of the result.
    spread: [Gather; W],
}

impl<const W: usize> Moves<W> {
    const NOTHING: Self = Self {
        sort: [Gather::NOTHING; W],
        lower_bits: [u64::MAX; LANE_COUNT],
        spread: [Gather::NOTHING; W],
    };

    /// Builds the moves for `relation` by packing its classes into 64-bit lanes. The largest class
    /// goes first, and each goes into the first lane with room. Returns `None` if a class does not
    /// fit.
    fn new(relation: &Relation) -> Option<Self> {
        let members = relation.members();
        let mut classes: Vec<usize> = (0..members.len())
            .filter(|&class| !members[class].is_empty())
            .collect();
        sorting::sort_by_key(&mut classes, |&class| Reverse(members[class].len()));

        let mut moves = Self::NOTHING;
        let mut filled = [0; LANE_COUNT];
        for class in classes {
            let run_length = members[class].len();
            let has_room = |&lane: &usize| filled[lane] + run_length <= Self::capacity(lane);
            let lane = (0..LANE_COUNT).find(has_room)?;

            let top_bit = moves.add_run(&members[class], lane, filled[lane]);
            filled[lane] += run_length;

            for pattern in relation.allowed[class].members() {
                moves.spread[pattern / 64].pick(pattern % 64, top_bit);
            }
        }
        Some(moves)
    }

    /// Returns how many bits of each byte of `lane` the sort move can fill. That is one bit for
    /// each gather that writes to the lane's vector.
    fn bits_per_byte(lane: usize) -> usize {
        let vector = lane / LANES_PER_VECTOR;
        W.saturating_sub(vector * 8).min(8)
    }

    /// How many patterns `lane` can hold.
    fn capacity(lane: usize) -> usize {
        BYTES_PER_LANE * Self::bits_per_byte(lane)
    }

    /// Sorts `members` into a run in `lane`, after the `filled` patterns that are there already.
    /// Returns the position of the run's top bit in the pair of vectors.
    fn add_run(&mut self, members: &[u32], lane: usize, filled: usize) -> usize {
        let vector = lane / LANES_PER_VECTOR;
        let bits_per_byte = Self::bits_per_byte(lane);

        let mut top_bit = 0;
        for (index, &member) in members.iter().enumerate() {
            let position = filled + index;
            let byte = lane * BYTES_PER_LANE + position / bits_per_byte;
            let bit = position % bits_per_byte;
            self.sort[vector * 8 + bit].pick(byte % BYTES_PER_VECTOR, member as usize);
            top_bit = byte * 8 + bit;
        }
        self.lower_bits[lane] &= !(1 << (top_bit % 64));
        top_bit
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn support(&self, domain: &[u64; W]) -> [u64; W] {
        let domain = load_pair(domain);

        // Sort: reorder the domain's bits so that the patterns of each class form one run.
        let mut runs = [_mm512_setzero_si512(); 2];
        for k in 0..W {
            let bytes_to_set = self.sort[k].apply::<W>(domain);
            let bit = _mm512_set1_epi8((1u8 << (k % 8)) as i8);
            let vector = runs[k / 8];
            runs[k / 8] = _mm512_mask_add_epi8(vector, bytes_to_set, vector, bit);
        }

        // Carry: set the top bit of each run in which any bit is set.
        for (vector, lower_bits) in runs.iter_mut().zip(load_pair(&self.lower_bits)) {
            let without_top_bits = _mm512_and_si512(*vector, lower_bits);
            let carried = _mm512_add_epi64(without_top_bits, lower_bits);
            *vector = _mm512_or_si512(carried, *vector);
        }

        // Spread: copy the top bit of each class's run to every pattern that the class allows.
        let mut support = [0; W];
        for (word, gather) in support.iter_mut().zip(&self.spread) {
            *word = gather.apply::<W>(runs);
        }
        support
    }
}

#[derive(Debug)]
struct Shuffle<const W: usize> {
    /// The precomputed moves for each offset, in groups of four offsets.
    groups: Vec<[Moves<W>; GROUP_SIZE]>,
}

/// Builds the shuffle kernel. Returns `None` if the CPU lacks the instructions, the domains are too
/// wide, or the relations do not suit this kernel.
pub fn build(words: usize, relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    let builders_by_width = [
        new::<1>, new::<2>, new::<3>, new::<4>, new::<5>, new::<6>, new::<7>, new::<8>, new::<9>,
        new::<10>, new::<11>, new::<12>, new::<13>, new::<14>, new::<15>, new::<16>,
    ];
    let builder = builders_by_width.get(words - 1)?;
    builder(relations, cpu)
}

fn new<const W: usize>(relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    if !cpu.has_avx512() || !relations.iter().all(Relation::is_partition) {
        return None;
    }

    let group_count = relations.len().div_ceil(GROUP_SIZE);
    let mut groups = vec![[Moves::<W>::NOTHING; GROUP_SIZE]; group_count];
    for (moves, relation) in groups.as_flattened_mut().iter_mut().zip(relations) {
        *moves = Moves::new(relation)?;
    }
    Some(Box::new(Shuffle { groups }))
}

impl<const W: usize> Shuffle<W> {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi")]
    fn revise_all(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        // `find_supports` is a closure because a closure is compiled with the CPU features of the
        // function around it.
        let find_supports = |domain: &[u64; W], group: usize| -> Supports<W> {
            let mut supports = [[0; W]; GROUP_SIZE];
            for (support, moves) in supports.iter_mut().zip(&self.groups[group]) {
                *support = moves.support(domain);
            }
            supports
        };
        fixed_width::revise_all(
            domains,
            trail,
            neighbours,
            self.groups.len(),
            |_, _| true,
            find_supports,
        )
    }
}

impl<const W: usize> Propagate for Shuffle<W> {
    #[allow(
        unsafe_code,
        reason = "calls code built for AVX-512; docs/performance.md gives the gain"
    )]
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        // SAFETY: `new` builds a `Shuffle` only for a `Cpu` that has every feature that the
        // function enables.
        unsafe { self.revise_all(domains, trail, neighbours) }
    }
}
