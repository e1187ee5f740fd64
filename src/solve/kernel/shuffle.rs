//! Supports by shuffling bits, for CPUs with AVX-512 VBMI. The cost is linear in the number of patterns.
//!
//! It needs relations in which each pattern is allowed by at most one class. A pattern is then supported exactly
//! when that class has a member left, and three moves find that for all patterns at once:
//!
//! 1. Gather the domain's bits into an order in which each class is one run of bits within a 64-bit lane.
//! 2. Add to each run a number that carries into its top bit if any lower bit is set.
//! 3. Gather, for each pattern, the top bit of the run of the class that allows it.

use std::arch::x86_64::*;

use super::{Kernel, Propagate, revise_all};
use crate::grid::Neighbours;
use crate::solve::cpu::Cpu;
use crate::solve::rules::Relation;
use crate::solve::trail::Trail;
use crate::solve::wave::EmptyDomain;

/// Picks 64 bits out of one or two vectors: for each, the byte that holds it and its mask there. A mask of zero
/// picks a zero.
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

    fn pick(&mut self, to: usize, from: usize) {
        (self.bytes[to], self.masks[to]) = ((from / 8) as u8, 1 << (from % 8));
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn apply<const W: usize>(&self, [low, high]: [__m512i; 2]) -> u64 {
        let order = vector(&self.bytes);
        let bytes = if W <= 8 {
            _mm512_permutexvar_epi8(order, low)
        } else {
            _mm512_permutex2var_epi8(low, order, high)
        };
        _mm512_test_epi8_mask(bytes, vector(&self.masks))
    }
}

/// Up to 64 bytes of plain numbers as a vector, filled up with zeros.
#[inline]
#[target_feature(enable = "avx512f")]
#[allow(unsafe_code, reason = "a vector load takes a pointer")]
fn vector<T>(numbers: &[T]) -> __m512i {
    let words = (size_of_val(numbers) / 8).min(8);
    // SAFETY: the mask confines the load to the first `words` words, which lie within `numbers`.
    unsafe { _mm512_maskz_loadu_epi64(((1u32 << words) - 1) as u8, numbers.as_ptr().cast()) }
}

/// The three moves for one offset.
#[derive(Clone, Copy, Debug)]
struct Moves<const W: usize> {
    /// The `k`th gather fills bit `k % 8` of every byte of vector `k / 8`. Bits that none fills stay zero.
    sort: [Gather; W],
    /// Every bit but the top one of each run.
    lower: [u64; 16],
    spread: [Gather; W],
}

impl<const W: usize> Moves<W> {
    const NOTHING: Self = Self {
        sort: [Gather::NOTHING; W],
        lower: [u64::MAX; 16],
        spread: [Gather::NOTHING; W],
    };

    /// Fails if the classes cannot be packed into the lanes.
    fn new(relation: &Relation) -> Option<Self> {
        let members = relation.members();
        let mut classes: Vec<_> = members
            .iter()
            .zip(&relation.allowed)
            .filter(|class| !class.0.is_empty())
            .collect();
        classes.sort_by_key(|class| std::cmp::Reverse(class.0.len()));
        let bits_a_byte = |lane: usize| W.saturating_sub(lane / 8 * 8).min(8);
        let (mut moves, mut filled) = (Self::NOTHING, [0; 16]);
        for (members, allowed) in classes {
            let lane =
                (0..16).find(|&lane| filled[lane] + members.len() <= 8 * bits_a_byte(lane))?;
            let mut top = 0;
            for &member in members {
                let (byte, bit) = (
                    lane * 8 + filled[lane] / bits_a_byte(lane),
                    filled[lane] % bits_a_byte(lane),
                );
                moves.sort[lane / 8 * 8 + bit].pick(byte % 64, member as usize);
                top = byte * 8 + bit;
                filled[lane] += 1;
            }
            moves.lower[lane] ^= 1 << (top % 64);
            allowed.iter().for_each(|&pattern| {
                moves.spread[pattern as usize / 64].pick(pattern as usize % 64, top)
            });
        }
        Some(moves)
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn support(&self, domain: &[u64; W]) -> [u64; W] {
        let (domain, mut runs) = (
            [vector(domain), vector(&domain[W.min(8)..])],
            [_mm512_setzero_si512(); 2],
        );
        for k in 0..W {
            let bit = _mm512_set1_epi8((1u8 << (k % 8)) as i8);
            runs[k / 8] = _mm512_mask_add_epi8(
                runs[k / 8],
                self.sort[k].apply::<W>(domain),
                runs[k / 8],
                bit,
            );
        }
        for (runs, lower) in runs
            .iter_mut()
            .zip([vector(&self.lower), vector(&self.lower[8..])])
        {
            *runs = _mm512_or_si512(
                _mm512_add_epi64(_mm512_and_si512(*runs, lower), lower),
                *runs,
            );
        }
        let mut support = [0; W];
        for (word, gather) in support.iter_mut().zip(&self.spread) {
            *word = gather.apply::<W>(runs);
        }
        support
    }
}

#[derive(Debug)]
struct Shuffle<const W: usize> {
    groups: Vec<[Moves<W>; 4]>,
}

pub fn build(words: usize, relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    let builders = [
        new::<1>, new::<2>, new::<3>, new::<4>, new::<5>, new::<6>, new::<7>, new::<8>, new::<9>,
        new::<10>, new::<11>, new::<12>, new::<13>, new::<14>, new::<15>, new::<16>,
    ];
    builders.get(words - 1).and_then(|new| new(relations, cpu))
}

fn new<const W: usize>(relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    if !cpu.has_avx512() || !relations.iter().all(Relation::is_partition) {
        return None;
    }
    let mut groups = vec![[Moves::<W>::NOTHING; 4]; relations.len().div_ceil(4)];
    for (moves, relation) in groups.as_flattened_mut().iter_mut().zip(relations) {
        *moves = Moves::new(relation)?;
    }
    Some(Box::new(Shuffle { groups }))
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
        // SAFETY: `new` builds a `Shuffle` only for a `Cpu` that has every feature that the function enables.
        unsafe { self.revise_all(domains, trail, neighbours) }
    }
}

impl<const W: usize> Shuffle<W> {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi")]
    fn revise_all(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        revise_all(
            domains,
            trail,
            neighbours,
            self.groups.len(),
            |domain, group| {
                let mut supports = [[0; W]; 4];
                for (support, moves) in supports.iter_mut().zip(&self.groups[group]) {
                    *support = moves.support(domain);
                }
                supports
            },
        )
    }
}
