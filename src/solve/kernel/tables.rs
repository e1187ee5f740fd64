//! Supports by lookup: each byte of a domain indexes a table of what its eight patterns allow at four offsets.
//!
//! The tables grow with the square of the number of patterns, so this suits a few hundred at most.

use super::{Kernel, Propagate, revise_all};
use crate::grid::Neighbours;
use crate::solve::cpu::Cpu;
use crate::solve::rules::Relation;
use crate::solve::trail::Trail;
use crate::solve::wave::EmptyDomain;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Supports<const W: usize>([[u64; W]; 4]);

impl<const W: usize> Supports<W> {
    const NONE: Self = Self([[0; W]; 4]);

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        for lane in 0..4 {
            for at in 0..W {
                self.0[lane][at] |= other.0[lane][at];
            }
        }
    }
}

#[derive(Debug)]
struct Tables<const W: usize> {
    /// For each group of offsets, a table for each byte of a domain that holds patterns.
    groups: Vec<Vec<[Supports<W>; 256]>>,
    cpu: Cpu,
}

pub fn build(words: usize, relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    const MAX_BYTES: usize = 32 << 20;
    if relations.len().div_ceil(4) * words * 8 * 256 * words * 32 > MAX_BYTES {
        return None;
    }
    let builders = [
        new::<1>, new::<2>, new::<3>, new::<4>, new::<5>, new::<6>, new::<7>, new::<8>,
    ];
    builders.get(words - 1).map(|new| new(relations, cpu))
}

fn new<const W: usize>(relations: &[Relation], cpu: Cpu) -> Kernel {
    let tables_for = |group: &[Relation]| {
        let patterns = group[0].class_of.len();
        let mut tables = vec![[Supports::<W>::NONE; 256]; patterns.div_ceil(8)];
        for pattern in 0..patterns {
            let mut own = Supports::<W>::NONE;
            for (set, relation) in own.0.iter_mut().zip(group) {
                relation
                    .allowed(pattern)
                    .iter()
                    .for_each(|&other| set[other as usize / 64] |= 1 << (other % 64));
            }
            let (table, bit) = (&mut tables[pattern / 8], 1 << (pattern % 8));
            for lower in 0..bit {
                table[lower | bit] = table[lower];
                table[lower | bit].add(&own);
            }
        }
        tables
    };
    Box::new(Tables {
        groups: relations.chunks(4).map(tables_for).collect(),
        cpu,
    })
}

impl<const W: usize> Tables<W> {
    #[inline(always)]
    fn support(&self, domain: &[u64; W], group: usize) -> [[u64; W]; 4] {
        let mut supports = Supports::NONE;
        let bytes = domain.map(u64::to_le_bytes);
        for (&byte, table) in bytes.as_flattened().iter().zip(&self.groups[group]) {
            supports.add(&table[byte as usize]);
        }
        supports.0
    }
}

impl<const W: usize> Propagate for Tables<W> {
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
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
