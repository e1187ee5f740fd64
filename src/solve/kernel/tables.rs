//! The propagation kernel that uses lookup tables. Each byte of a domain indexes a table of the
//! neighbours that its eight patterns allow, at four offsets at once.
//!
//! The tables grow with the square of the number of patterns, so this kernel suits a few hundred
//! patterns at most.

use super::fixed_width::{self, Supports};
use super::propagate::{GROUP_SIZE, Kernel, Propagate};
use crate::grid::Neighbours;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::relation::Relation;
use crate::solve::trail::Trail;

/// The memory that all the tables together may take.
const MAX_BYTES: usize = 32 << 20;

/// The neighbours that a set of patterns allows, at each of a group of four offsets. The entry is
/// aligned for AVX2 vectors.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub struct Entry<const W: usize> {
    pub supports: Supports<W>,
}

impl<const W: usize> Entry<W> {
    pub const EMPTY: Self = Self {
        supports: [[0; W]; GROUP_SIZE],
    };

    /// Returns the entry with the neighbours that `pattern` alone allows in each relation of
    /// `group`.
    pub fn of_pattern(pattern: usize, group: &[Relation]) -> Self {
        let mut entry = Self::EMPTY;
        for (support, relation) in entry.supports.iter_mut().zip(group) {
            relation.allowed(pattern).add_to(support);
        }
        entry
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        for lane in 0..GROUP_SIZE {
            for index in 0..W {
                self.supports[lane][index] |= other.supports[lane][index];
            }
        }
    }
}

/// The lookup table for one byte of a domain. It maps each value of that byte to the neighbours
/// that its patterns allow.
type Table<const W: usize> = [Entry<W>; 256];

#[derive(Debug)]
struct Tables<const W: usize> {
    /// The lookup tables, indexed by group of offsets and then by the position of a byte in the
    /// domain. Bytes past the last pattern have no table.
    groups: Vec<Vec<Table<W>>>,
    cpu: Cpu,
}

/// Builds the lookup-table kernel. Returns `None` if the domains are too wide or the tables would
/// take too much memory.
pub fn build(words: usize, relations: &[Relation], cpu: Cpu) -> Option<Kernel> {
    let domain_bytes = words * size_of::<u64>();
    let table_count = relations.len().div_ceil(GROUP_SIZE) * domain_bytes;
    let table_bytes = 256 * GROUP_SIZE * domain_bytes;
    if table_count * table_bytes > MAX_BYTES {
        return None;
    }

    let builders_by_width = [
        new::<1>, new::<2>, new::<3>, new::<4>, new::<5>, new::<6>, new::<7>, new::<8>,
    ];
    let builder = builders_by_width.get(words - 1)?;
    Some(builder(relations, cpu))
}

fn new<const W: usize>(relations: &[Relation], cpu: Cpu) -> Kernel {
    let groups = relations.chunks(GROUP_SIZE).map(tables_for).collect();
    Box::new(Tables::<W> { groups, cpu })
}

fn tables_for<const W: usize>(group: &[Relation]) -> Vec<Table<W>> {
    let pattern_count = group[0].pattern_count();
    let mut tables = vec![[Entry::EMPTY; 256]; pattern_count.div_ceil(8)];
    for pattern in 0..pattern_count {
        let own_entry = Entry::of_pattern(pattern, group);
        let table = &mut tables[pattern / 8];

        // The entry for a byte whose highest set bit is `bit` is the entry without that bit, which
        // is already filled in, plus the entry of the pattern that `bit` stands for.
        let bit = 1 << (pattern % 8);
        for lower in 0..bit {
            table[lower | bit] = table[lower];
            table[lower | bit].add(&own_entry);
        }
    }
    tables
}

impl<const W: usize> Tables<W> {
    #[inline(always)]
    fn supports(&self, domain: &[u64; W], group: usize) -> Supports<W> {
        let mut union = Entry::EMPTY;
        let bytes = domain.map(u64::to_le_bytes);
        for (&byte, table) in bytes.as_flattened().iter().zip(&self.groups[group]) {
            union.add(&table[byte as usize]);
        }
        union.supports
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
                fixed_width::revise_all(
                    domains,
                    trail,
                    neighbours,
                    self.groups.len(),
                    |_, _| true,
                    #[inline(always)]
                    |domain, group| self.supports(domain, group),
                )
            },
        )
    }
}
