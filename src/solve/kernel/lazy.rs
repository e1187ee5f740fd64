//! Lazy propagation, which revises only the nodes that have something worth passing on.
//!
//! Most revisions hand a small loss from one large domain to the next, far from where anything is
//! decided, and change no choice. So a node is revised only if `is_worth_revising`. A decided node
//! always is, so a finished wave is as valid as ever, and every ban is still a deduction. The price
//! is a choice now and then that full propagation would have ruled out.
//!
//! The domains that are revised are small, so their supports are summed pattern by pattern.

use super::fixed_width::{self, Supports};
use super::propagate::{GROUP_SIZE, Kernel, Propagate};
use super::tables::Entry;
use crate::grid::Neighbours;
use crate::solve::bits;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::relation::Relation;
use crate::solve::trail::Trail;

/// With fewer patterns nearly every domain is small, and the tables are quicker.
pub const MIN_PATTERNS: usize = 2 * MIN_SMALL + 1;

/// The memory that the rows may take.
const MAX_BYTES: usize = 8 << 20;

/// A domain is small with up to one in this many of all the patterns, within these bounds.
const PATTERNS_PER_SMALL: usize = 24;
const MIN_SMALL: usize = 8;
const MAX_SMALL: usize = 48;
/// A larger one is revised if it has just become this many times smaller.
const MIN_SHRINKAGE: usize = 6;

fn max_small(relations: &[Relation]) -> usize {
    (relations[0].pattern_count() / PATTERNS_PER_SMALL).clamp(MIN_SMALL, MAX_SMALL)
}

/// `before` is what the node held when it was queued.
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

/// For domains of `W` words.
#[derive(Debug)]
struct Rows<const W: usize> {
    /// For each group of offsets, what each pattern allows.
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

/// For domains of any width.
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
            // The cost of a lazy revision covers a small domain.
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
