//! Supports by walking patterns one at a time, for rule sets too large for tables.
//!
//! A revision walks whichever is shorter: the patterns that the node lost since it was queued,
//! banning what only they allowed, or the patterns that it still has, adding up what they allow.
//! The time goes to mispredicted branches, so lists are filled by always writing and sometimes
//! advancing, and loops run in fixed strides.

use std::array;

use super::propagate::{Kernel, Propagate};
use crate::grid::{Neighbours, Offset, reversed};
use crate::solve::bits;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::relation::Relation;
use crate::solve::sparse_set::SparseSet;
use crate::solve::trail::{Trail, UNCHECKED};

/// How many members, and how many allowed patterns, a `Summary` holds.
const SUMMARY_LENGTH: usize = 3;
/// `list_members` writes this many at a time.
const LIST_STRIDE: usize = 4;

/// A class of a relation, in full.
#[derive(Debug)]
struct Class {
    members: SparseSet,
    allowed: SparseSet,
}

/// The first few of a class's members and of the patterns that it allows. That is all of them for
/// most classes. A shorter list repeats its last pattern, so that loops over it have one length.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Summary {
    members: [u16; SUMMARY_LENGTH],
    allowed: [u16; SUMMARY_LENGTH],
    class: u16,
    /// Whether the two lists say all that there is to say of the class.
    is_complete: bool,
}

impl Summary {
    fn new(class: usize, members: &[u32], allowed: &SparseSet) -> Self {
        let members_fit = members.len() <= SUMMARY_LENGTH;
        // An empty list has no last pattern to repeat.
        let allowed_fit = (1..=SUMMARY_LENGTH).contains(&allowed.count());
        Self {
            members: Self::first_few(members.iter().map(|&member| member as usize)),
            allowed: Self::first_few(allowed.members()),
            class: class as u16,
            is_complete: members_fit && allowed_fit,
        }
    }

    fn first_few(mut patterns: impl Iterator<Item = usize>) -> [u16; SUMMARY_LENGTH] {
        let mut latest = 0;
        array::from_fn(|_| {
            latest = patterns.next().unwrap_or(latest);
            latest as u16
        })
    }

    /// Whether one of the listed members is in `domain`. It tests them all, to save a branch.
    #[inline(always)]
    fn has_member_in(&self, domain: &[u64]) -> bool {
        let mut found = false;
        for &member in &self.members {
            found |= bits::contains(domain, member.into());
        }
        found
    }
}

/// Room for the lists that `Direction::add_allowed` makes.
struct Scratch {
    /// Patterns whose summary is complete.
    simple_patterns: Vec<u16>,
    /// The classes of the other patterns.
    large_classes: Vec<u16>,
    /// For each class. All false between calls.
    seen: Vec<bool>,
}

impl Scratch {
    fn new(max_pattern_count: usize) -> Self {
        Self {
            simple_patterns: vec![0; max_pattern_count],
            large_classes: vec![0; max_pattern_count],
            seen: vec![false; max_pattern_count],
        }
    }
}

/// The relation at one offset, arranged for walking.
#[derive(Debug)]
struct Direction {
    /// For each pattern, the summary of its class.
    summaries: Vec<Summary>,
    classes: Vec<Class>,
    /// Whether what a class allows goes with its last member, because no other class allows it.
    is_partition: bool,
    /// The index of the direction that leads back.
    opposite: usize,
}

impl Direction {
    fn new(relation: &Relation, opposite: usize) -> Self {
        let members = relation.members();

        let mut summaries = Vec::with_capacity(relation.pattern_count());
        for &class in &relation.class_of {
            let class = class as usize;
            let allowed = &relation.allowed[class];
            summaries.push(Summary::new(class, &members[class], allowed));
        }

        let mut classes = Vec::with_capacity(members.len());
        for (members, allowed) in members.iter().zip(&relation.allowed) {
            classes.push(Class {
                members: SparseSet::from_list(members),
                allowed: allowed.clone(),
            });
        }

        Self {
            summaries,
            classes,
            is_partition: relation.is_partition(),
            opposite,
        }
    }

    /// What `pattern` allows in this direction.
    #[inline(always)]
    fn allowed_by(&self, pattern: usize) -> &SparseSet {
        let class = self.summaries[pattern].class;
        &self.classes[class as usize].allowed
    }

    /// Adds to `set` what `patterns` allow. If there are `survivors`, it leaves out each class that
    /// has a member among them.
    #[inline(always)]
    fn add_allowed(
        &self,
        patterns: &[u16],
        survivors: Option<&[u64]>,
        set: &mut [u64],
        scratch: &mut Scratch,
    ) {
        let simple_patterns = scratch.simple_patterns.as_mut_slice();
        let large_classes = scratch.large_classes.as_mut_slice();

        // Each pattern is written to both lists, and at most one of them grows.
        let mut simple_count = 0;
        let mut large_count = 0;
        for &pattern in patterns {
            let summary = &self.summaries[pattern as usize];
            let survives = survivors.is_some_and(|domain| summary.has_member_in(domain));
            simple_patterns[simple_count] = pattern;
            large_classes[large_count] = summary.class;
            simple_count += usize::from(!survives & summary.is_complete);
            large_count += usize::from(!survives & !summary.is_complete);
        }

        for &pattern in &simple_patterns[..simple_count] {
            for &allowed in &self.summaries[pattern as usize].allowed {
                bits::insert(set, allowed.into());
            }
        }

        let large_classes = &mut large_classes[..large_count];
        for &class in without_repeats(large_classes, &mut scratch.seen) {
            scratch.seen[class as usize] = false;
            let class = &self.classes[class as usize];
            // Its summary may have left out the member that survives.
            let survives = survivors.is_some_and(|domain| class.members.overlaps(domain));
            if !survives {
                class.allowed.add_to(set);
            }
        }
    }
}

/// Moves the first occurrence of each of `classes` to the front, and returns those. It sets their
/// flags in `seen`, which the caller must clear.
#[inline(always)]
fn without_repeats<'a>(classes: &'a mut [u16], seen: &mut [bool]) -> &'a [u16] {
    let mut len = 0;
    for index in 0..classes.len() {
        let class = classes[index];
        classes[len] = class;
        let is_new = !seen[class as usize];
        seen[class as usize] = true;
        len += usize::from(is_new);
    }
    &classes[..len]
}

/// The node that is being revised.
struct Revision<'a> {
    domain: &'a [u64],
    /// Whether `walked` holds the patterns that the node lost, rather than those that it has left.
    walks_lost: bool,
    walked: &'a [u16],
}

#[derive(Debug)]
struct Walk {
    words: usize,
    directions: Vec<Direction>,
    cpu: Cpu,
}

/// The kernel, which suits any rules.
pub fn build(words: usize, offsets: &[Offset], relations: &[Relation], cpu: Cpu) -> Kernel {
    let mut directions = Vec::new();
    for (&offset, relation) in offsets.iter().zip(relations) {
        let opposite = offsets
            .iter()
            .position(|&other| other == reversed(offset))
            .expect("offsets come in pairs");
        directions.push(Direction::new(relation, opposite));
    }
    Box::new(Walk {
        words,
        directions,
        cpu,
    })
}

impl Walk {
    #[inline(always)]
    fn revise_all(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        let words = self.words;
        let max_pattern_count = words * 64;
        let mut domain = vec![0; words];
        // First what the node lost, and then what each neighbour must lose.
        let mut removed = vec![0; words];
        let mut list = vec![0; max_pattern_count + LIST_STRIDE];
        let mut scratch = Scratch::new(max_pattern_count);

        while trail.has_work() {
            let node = trail.nodes[trail.head] as usize;
            domain.copy_from_slice(&domains[node * words..][..words]);
            let left_count = bits::count(&domain);
            if left_count == 0 {
                return Err(EmptyDomain { node });
            }

            write_difference(&mut removed, trail.before(trail.head), &domain);
            // Losses tell the whole story only if the neighbours agreed with the logged domain.
            let was_checked = trail.flags[node] & UNCHECKED == 0;
            let walks_lost = was_checked && bits::count(&removed) < left_count;
            let walked_set = if walks_lost { &removed } else { &domain };
            let revision = Revision {
                domain: &domain,
                walks_lost,
                walked: list_members(walked_set, &mut list),
            };
            trail.head += 1;
            trail.walked_count += revision.walked.len();
            trail.flags[node] = 0;

            for (index, direction) in self.directions.iter().enumerate() {
                let Some(neighbour) = neighbours.at(node, index) else {
                    continue;
                };
                let target = &mut domains[neighbour * words..][..words];
                self.find_unsupported(&revision, direction, target, &mut removed, &mut scratch);
                if bits::overlap(target, &removed) {
                    trail.queue(neighbour, target);
                    bits::subtract(target, &removed);
                }
            }
        }
        Ok(())
    }

    /// Sets `unsupported` to the patterns that `target`, the domain of the neighbour in
    /// `direction`, must lose. It may also hold patterns that `target` does not have.
    #[inline(always)]
    fn find_unsupported(
        &self,
        revision: &Revision<'_>,
        direction: &Direction,
        target: &[u64],
        unsupported: &mut [u64],
        scratch: &mut Scratch,
    ) {
        unsupported.fill(0);
        if revision.walks_lost && direction.is_partition {
            // Whatever the classes with no member left allowed.
            direction.add_allowed(revision.walked, Some(revision.domain), unsupported, scratch);
            return;
        }

        direction.add_allowed(revision.walked, None, unsupported, scratch);
        if revision.walks_lost {
            // Whatever the lost patterns allowed, unless another pattern allows it too.
            self.remove_supported(direction, revision.domain, target, unsupported);
        } else {
            // Whatever the remaining patterns do not allow.
            for word in unsupported {
                *word = !*word;
            }
        }
    }

    /// Takes out of `suspects` the patterns of `target` that something in `domain` allows.
    #[inline(always)]
    fn remove_supported(
        &self,
        direction: &Direction,
        domain: &[u64],
        target: &[u64],
        suspects: &mut [u64],
    ) {
        let back = &self.directions[direction.opposite];
        for (index, word) in suspects.iter_mut().enumerate() {
            for bit in bits::ones(*word & target[index]) {
                let supporters = back.allowed_by(index * 64 + bit);
                let is_supported = supporters.overlaps(domain);
                *word ^= u64::from(is_supported) << bit;
            }
        }
    }
}

impl Propagate for Walk {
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

/// Sets `difference` to the members of `set` that are not in `other`.
#[inline(always)]
fn write_difference(difference: &mut [u64], set: &[u64], other: &[u64]) {
    let operands = set.iter().zip(other);
    for (result, (word, other_word)) in difference.iter_mut().zip(operands) {
        *result = word & !other_word;
    }
}

/// Lists the members of `set` in `buffer`. It writes `LIST_STRIDE` at a time whether or not a word
/// has that many, so `buffer` needs that much room to spare.
#[inline(always)]
fn list_members<'a>(set: &[u64], buffer: &'a mut [u16]) -> &'a [u16] {
    let mut len = 0;
    for (chunk_index, chunk) in set.chunks(64).enumerate() {
        for index in bits::ones(nonzero_words(chunk)) {
            let mut word = chunk[index];
            let first_pattern = ((chunk_index * 64 + index) * 64) as u16;
            let true_end = len + word.count_ones() as usize;
            while word != 0 {
                for member in &mut buffer[len..len + LIST_STRIDE] {
                    *member = first_pattern + word.trailing_zeros() as u16;
                    word = bits::without_lowest_one(word);
                }
                len += LIST_STRIDE;
            }
            len = true_end;
        }
    }
    &buffer[..len]
}

/// A bit for each of up to 64 `words`, which is set if the word is not zero.
#[inline(always)]
fn nonzero_words(words: &[u64]) -> u64 {
    let mut nonzero = 0;
    for (index, &word) in words.iter().enumerate() {
        nonzero |= u64::from(word != 0) << index;
    }
    nonzero
}
