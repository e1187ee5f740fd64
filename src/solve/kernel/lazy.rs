//! Lazy propagation narrows a node's neighbours only when the change is likely to matter.
//!
//! Most revisions pass the loss of a few patterns from one large domain to the next, far from where
//! anything is decided, and change no choice. So a node is revised only if `is_worth_revising` says
//! so. A decided node is always revised, so a finished wave is still valid, and every ban is still
//! a sound deduction. The price is an occasional choice that full propagation would have ruled out.
//!
//! The domains that are revised are small, so the neighbours that they allow are collected pattern
//! by pattern.

use super::fixed_width::{self, Supports};
use super::propagate::{GROUP_SIZE, Kernel, Propagate};
use super::tables::Entry;
use crate::grid::Neighbours;
use crate::solve::bits;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::relation::Relation;
use crate::solve::trail::Trail;

/// The fewest patterns for which lazy propagation is used. With fewer, nearly every domain is small
/// enough to be propagated anyway, and the lookup-table kernel is quicker.
pub const MIN_PATTERNS: usize = 2 * MIN_SMALL + 1;

/// The memory limit for the `Rows` kernel's table of what each pattern allows. Larger rule sets use
/// the `Sparse` kernel.
const MAX_BYTES: usize = 8 << 20;

/// Lazy propagation always revises a *small* domain. The limit for that is the total number of
/// patterns divided by this number, clamped between `MIN_SMALL` and `MAX_SMALL`.
const PATTERNS_PER_SMALL: usize = 24;
const MIN_SMALL: usize = 8;
const MAX_SMALL: usize = 48;
/// Lazy propagation also revises a large domain if it has just shrunk by at least this factor.
const MIN_SHRINKAGE: usize = 6;

fn max_small(relations: &[Relation]) -> usize {
    (relations[0].pattern_count() / PATTERNS_PER_SMALL).clamp(MIN_SMALL, MAX_SMALL)
}

/// Returns whether a node's change is worth passing on to its neighbours: its domain is small, or
/// has shrunk a lot. `before` is the domain that the node had when it was queued.
#[inline(always)]
fn is_worth_revising(domain: &[u64], before: &[u64], max_small: usize) -> bool {
    let count = bits::count(domain);
    (count <= max_small) | (count * MIN_SHRINKAGE <= bits::count(before))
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
            max_small: max_small(relations),
            cpu,
        }),
    }
}

/// The lazy kernel for domains of exactly `W` words. It has a table of what each pattern allows.
#[derive(Debug)]
struct Rows<const W: usize> {
    /// The neighbours that each pattern allows, indexed by group of offsets and then by pattern.
    groups: Vec<Vec<Entry<W>>>,
    max_small: usize,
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
    Box::new(Rows::<W> {
        groups,
        max_small: max_small(relations),
        cpu,
    })
}

impl<const W: usize> Rows<W> {
    #[inline(always)]
    fn supports(&self, domain: &[u64; W], group: usize) -> Supports<W> {
        let rows = &self.groups[group];
        let mut union = Entry::EMPTY;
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
        self.cpu.run(
            #[inline(always)]
            || {
                fixed_width::revise_all(
                    domains,
                    trail,
                    neighbours,
                    self.groups.len(),
                    #[inline(always)]
                    |domain, before| is_worth_revising(domain, before, self.max_small),
                    #[inline(always)]
                    |domain, group| self.supports(domain, group),
                )
            },
        )
    }
}

/// The lazy kernel for domains of any width. It reads the relations' sparse sets directly.
#[derive(Debug)]
struct Sparse {
    words: usize,
    relations: Vec<Relation>,
    max_small: usize,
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
        let mut patterns = Vec::new();
        let mut support = vec![0; words];

        while trail.has_work() {
            let node = trail.nodes[trail.head] as usize;
            let domain = &domains[node * words..][..words];
            if bits::is_empty(domain) {
                return Err(EmptyDomain { node });
            }
            let is_revised = is_worth_revising(domain, trail.before(trail.head), self.max_small);
            trail.head += 1;
            trail.flags[node] = 0;
            if !is_revised {
                continue;
            }

            patterns.clear();
            patterns.extend(bits::members(domain));
            // The fixed cost of a lazy revision pays for a small domain, so only the patterns
            // beyond that size are charged.
            trail.walked_count += patterns.len().saturating_sub(self.max_small);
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
