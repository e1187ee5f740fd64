//! Lazy propagation narrows a node's neighbours only when the change is likely to matter.
//!
//! Most revisions pass the loss of a few patterns from one large domain to the next, far from where
//! anything is decided, and change no choice. So a node is revised only if it passes the `Sieve`
//! of the present `Diligence`. A decided node is always revised, so a finished wave is still valid, and every ban is still
//! a sound deduction. The price is an occasional choice that full propagation would have ruled out.
//!
//! Most domains that are revised are small, so the neighbours that they allow are collected pattern
//! by pattern.

use std::hint;

use super::fixed_width::{self, Supports};
use super::propagate::{GROUP_SIZE, Kernel, Propagate};
use super::tables::Entry;
use crate::grid::Neighbours;
use crate::solve::bits;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::diligence::Diligence;
use crate::solve::relation::Relation;
use crate::solve::trail::Trail;

/// The fewest patterns for which lazy propagation is used. With fewer, nearly every domain is small
/// enough to be propagated anyway, and the lookup-table kernel is quicker.
pub const MIN_PATTERNS: usize = 2 * MIN_SMALL + 1;

/// The memory limit for the `Rows` kernel's table of what each pattern allows. Larger rule sets use
/// the `Sparse` kernel.
const MAX_BYTES: usize = 8 << 20;

/// The usual sieve always revises a *small* domain. The limit for that is the total number of
/// patterns divided by this number, clamped between `MIN_SMALL` and `MAX_SMALL`.
const PATTERNS_PER_SMALL: usize = 24;
const MIN_SMALL: usize = 8;
const MAX_SMALL: usize = 48;
/// The usual sieve also revises a large domain if it has just shrunk by at least this factor.
const MIN_SHRINKAGE: usize = 6;
/// The hasty sieve revises a domain of up to this many patterns.
const MAX_TINY: usize = 4;
/// The careful sieve also revises a domain whose size has just fallen below a power of two, unless
/// it still has this many patterns.
const MAX_HALVED: usize = 256;

/// The rule for which changes are passed on.
#[derive(Clone, Copy)]
struct Sieve {
    /// A domain of up to this many patterns is always revised.
    max_small: usize,
    /// Whether a larger domain is revised if it has just shrunk a lot.
    revises_large: bool,
    /// A domain that has just halved is revised if it is left with fewer patterns than this.
    max_halved: usize,
}

impl Sieve {
    #[inline(always)]
    fn new(diligence: Diligence, pattern_count: usize) -> Self {
        let usual = Self {
            max_small: (pattern_count / PATTERNS_PER_SMALL).clamp(MIN_SMALL, MAX_SMALL),
            revises_large: true,
            max_halved: 0,
        };
        match diligence {
            Diligence::Hasty => Self {
                max_small: MAX_TINY,
                revises_large: false,
                ..usual
            },
            Diligence::Usual => usual,
            Diligence::Careful => Self {
                max_halved: MAX_HALVED,
                ..usual
            },
        }
    }

    /// Returns whether a node's change is worth passing on to its neighbours. `before` is the domain
    /// that the node had when it was queued. The fixed cost of a revision pays for a small domain,
    /// so only the patterns beyond that size are added to `walked_count`.
    #[inline(always)]
    fn is_worth_revising(self, domain: &[u64], before: &[u64], walked_count: &mut usize) -> bool {
        let count = bits::count(domain);
        if count <= self.max_small {
            return true;
        }
        if !self.revises_large {
            return false;
        }
        let count_before = bits::count(before);
        let has_halved = count.leading_zeros() > count_before.leading_zeros();
        let is_worth =
            (count * MIN_SHRINKAGE <= count_before) | (has_halved & (count < self.max_halved));
        *walked_count += usize::from(is_worth) * (count - self.max_small);
        is_worth
    }
}

pub fn build(words: usize, relations: &[Relation], cpu: Cpu) -> Kernel {
    let builders_by_width = [
        rows::<1>, rows::<2>, rows::<3>, rows::<4>, rows::<5>, rows::<6>, rows::<7>, rows::<8>,
        rows::<9>, rows::<10>, rows::<11>, rows::<12>,
    ];
    let row_bytes = relations.len().next_multiple_of(GROUP_SIZE) * words * size_of::<u64>();
    match builders_by_width.get(words - 1) {
        Some(builder) if 64 * words * row_bytes <= MAX_BYTES => builder(relations, cpu),
        _ => Box::new(Sparse {
            words,
            relations: relations.to_vec(),
            cpu,
        }),
    }
}

/// The lazy kernel for domains of exactly `W` words. It has a table of what each pattern allows.
#[derive(Debug)]
struct Rows<const W: usize> {
    /// The neighbours that each pattern allows, indexed by group of offsets and then by pattern.
    groups: Vec<Vec<Entry<W>>>,
    cpu: Cpu,
}

fn rows<const W: usize>(relations: &[Relation], cpu: Cpu) -> Kernel {
    let rows_of = |group: &[Relation]| {
        let patterns = 0..group[0].pattern_count();
        patterns
            .map(|pattern| Entry::of_pattern(pattern, group))
            .collect()
    };
    let groups = relations.chunks(GROUP_SIZE).map(rows_of).collect();
    Box::new(Rows::<W> { groups, cpu })
}

impl<const W: usize> Rows<W> {
    #[inline(always)]
    fn supports(&self, domain: &[u64; W], group: usize) -> Supports<W> {
        let rows = &self.groups[group];
        let mut union = Entry::EMPTY;
        if W <= 2 && bits::count(domain) <= MAX_TINY {
            // Adding the first row again does no harm, and saves a branch on the number of rows.
            let mut rest =
                u128::from(domain[0]) | u128::from(domain[W - 1]) << (64 * (W - 1).min(1));
            let first = rest.trailing_zeros();
            for _ in 0..MAX_TINY {
                let pattern = hint::select_unpredictable(rest == 0, first, rest.trailing_zeros());
                rest &= rest.wrapping_sub(1);
                union.add(&rows[pattern as usize]);
            }
            return union.supports;
        }
        for pattern in bits::members_of_few(domain) {
            union.add(&rows[pattern]);
        }
        union.supports
    }
}

impl<const W: usize> Propagate for Rows<W> {
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        let sieve = Sieve::new(trail.diligence, self.groups[0].len());
        self.cpu.run(
            #[inline(always)]
            || {
                let mut walked_count = 0;
                let result = fixed_width::revise_all(
                    domains,
                    trail,
                    neighbours,
                    self.groups.len(),
                    #[inline(always)]
                    |domain, before| sieve.is_worth_revising(domain, before, &mut walked_count),
                    #[inline(always)]
                    |domain, group| self.supports(domain, group),
                );
                trail.walked_count += walked_count;
                result
            },
        )
    }
}

/// The lazy kernel for domains of any width. It reads the relations' sparse sets directly.
#[derive(Debug)]
struct Sparse {
    words: usize,
    relations: Vec<Relation>,
    cpu: Cpu,
}

impl Sparse {
    #[inline(always)]
    fn revise_all(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        let words = self.words;
        let sieve = Sieve::new(trail.diligence, self.relations[0].pattern_count());
        let mut patterns = Vec::new();
        let mut support = vec![0; words];

        while trail.has_work() {
            let node = trail.nodes[trail.head] as usize;
            let domain = &domains[node * words..][..words];
            if bits::is_empty(domain) {
                return Err(EmptyDomain { node });
            }
            let before = &trail.before[trail.head * words..][..words];
            let is_revised = sieve.is_worth_revising(domain, before, &mut trail.walked_count);
            trail.head += 1;
            trail.flags[node] = 0;
            if !is_revised {
                continue;
            }

            patterns.clear();
            patterns.extend(bits::members(domain));
            for (direction, relation) in self.relations.iter().enumerate() {
                let Some(neighbour) = neighbours.at(node, direction) else {
                    continue;
                };
                support.fill(0);
                for &pattern in &patterns {
                    relation.allowed(pattern).add_to(&mut support);
                }
                let target = &mut domains[neighbour * words..][..words];
                if !bits::is_subset(target, &support) {
                    trail.queue(neighbour, target);
                    bits::intersect(target, &support);
                }
            }
        }
        Ok(())
    }
}

impl Propagate for Sparse {
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        self.cpu.run(
            #[inline(always)]
            || self.revise_all(domains, trail, neighbours),
        )
    }
}
