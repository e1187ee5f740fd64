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
use crate::solve::wave::Emptied;

/// Picks 64 bits out of 512: for each, the byte that holds it and its mask there. A mask of zero picks a zero.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Gather {
    bytes: [u8; 64],
    masks: [u8; 64],
}

impl Gather {
    const NOTHING: Self = Self { bytes: [0; 64], masks: [0; 64] };

    fn pick(&mut self, to: usize, from: usize) {
        (self.bytes[to], self.masks[to]) = ((from / 8) as u8, 1 << (from % 8));
    }
}

/// The three moves for one offset.
#[derive(Clone, Copy, Debug)]
struct Plan<const W: usize> {
    /// The `k`th gather fills bit `k` of every byte, so only the low `W` bits of a byte belong to any run.
    sort: [Gather; W],
    /// The top bit of each run.
    tops: [u64; 8],
    spread: [Gather; W],
}

impl<const W: usize> Plan<W> {
    const NOTHING: Self = Self { sort: [Gather::NOTHING; W], tops: [0; 8], spread: [Gather::NOTHING; W] };

    /// Fails if the classes cannot be packed into the eight lanes.
    fn new(relation: &Relation) -> Option<Self> {
        let members = relation.members();
        let mut classes: Vec<_> = members.iter().zip(&relation.allowed).filter(|class| !class.0.is_empty()).collect();
        classes.sort_by_key(|class| std::cmp::Reverse(class.0.len()));
        let (mut plan, mut filled) = (Self::NOTHING, [0; 8]);
        for (members, allowed) in classes {
            let lane = filled.iter().position(|filled| filled + members.len() <= 8 * W)?;
            let mut top = 0;
            for &member in members {
                let (byte, bit) = (lane * 8 + filled[lane] / W, filled[lane] % W);
                plan.sort[bit].pick(byte, member as usize);
                top = byte * 8 + bit;
                filled[lane] += 1;
            }
            plan.tops[lane] |= 1 << (top % 64);
            allowed.iter().for_each(|&pattern| plan.spread[pattern as usize / 64].pick(pattern as usize % 64, top));
        }
        Some(plan)
    }
}

#[derive(Debug)]
struct Shuffle<const W: usize> {
    groups: Vec<[Plan<W>; 4]>,
    /// Has AVX-512.
    cpu: Cpu,
}

pub fn build(words: usize, relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    let builders = [new::<1>, new::<2>, new::<3>, new::<4>, new::<5>, new::<6>, new::<7>, new::<8>];
    builders.get(words - 1).and_then(|new| new(relations, cpu))
}

fn new<const W: usize>(relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    if !cpu.has_avx512() || !relations.iter().all(Relation::is_partition) {
        return None;
    }
    let mut groups = vec![[Plan::<W>::NOTHING; 4]; relations.len().div_ceil(4)];
    for (plan, relation) in groups.as_flattened_mut().iter_mut().zip(relations) {
        *plan = Plan::new(relation)?;
    }
    Some(Box::new(Shuffle { groups, cpu }))
}

impl<const W: usize> Shuffle<W> {
    #[inline(always)]
    #[allow(unsafe_code, reason = "no safe code compiles to these instructions; docs/performance.md gives the gain")]
    fn support(&self, domain: &[u64; W], group: usize) -> [[u64; W]; 4] {
        let mut supports = [[0; W]; 4];
        // SAFETY: `new` builds a `Shuffle` only for a CPU that has these instructions. Each plain load reads a whole
        // array of 64 bytes, and the masked one reads just the `W` words of `domain`.
        unsafe {
            let domain = _mm512_maskz_loadu_epi64(((1u32 << W) - 1) as u8, domain.as_ptr().cast());
            for (plan, support) in self.groups[group].iter().zip(&mut supports) {
                let mut sorted = _mm512_setzero_si512();
                for bit in 0..W {
                    let bytes =
                        _mm512_permutexvar_epi8(_mm512_loadu_si512(plan.sort[bit].bytes.as_ptr().cast()), domain);
                    let picked = _mm512_test_epi8_mask(bytes, _mm512_loadu_si512(plan.sort[bit].masks.as_ptr().cast()));
                    sorted = _mm512_mask_add_epi8(sorted, picked, sorted, _mm512_set1_epi8((1u8 << bit) as i8));
                }
                let lower = _mm512_xor_si512(_mm512_loadu_si512(plan.tops.as_ptr().cast()), _mm512_set1_epi8(-1));
                let alive = _mm512_or_si512(_mm512_add_epi64(_mm512_and_si512(sorted, lower), lower), sorted);
                for (gather, word) in plan.spread.iter().zip(support) {
                    let bytes = _mm512_permutexvar_epi8(_mm512_loadu_si512(gather.bytes.as_ptr().cast()), alive);
                    *word = _mm512_test_epi8_mask(bytes, _mm512_loadu_si512(gather.masks.as_ptr().cast()));
                }
            }
        }
        supports
    }
}

impl<const W: usize> Propagate for Shuffle<W> {
    fn propagate(&self, domains: &mut [u64], trail: &mut Trail, neighbours: &Neighbours) -> Result<(), Emptied> {
        self.cpu.run(
            #[inline(always)]
            || {
                revise_all(
                    domains,
                    trail,
                    neighbours,
                    self.groups.len(),
                    #[inline(always)]
                    |domain, group| self.support(domain, group),
                )
            },
        )
    }
}
