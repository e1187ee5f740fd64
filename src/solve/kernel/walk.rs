//! The propagation kernel that *walks* (visits) patterns one at a time, for rule sets that are too
//! large for lookup tables.
//!
//! To revise a node, it walks the shorter of two lists. One is the patterns that the node lost
//! since it was queued, and the neighbours then lose what only those allowed. The other is the
//! patterns that the node still has, and the neighbours then keep only what those allow.
//!
//! Mispredicted branches are the main cost. So lists are filled by always writing an item and only
//! sometimes advancing, and loops run in fixed strides.

use std::array;

use super::propagate::{Kernel, Propagate};
use crate::grid::{Neighbours, Offset, reversed};
use crate::solve::bits;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::cpu::Cpu;
use crate::solve::relation::Relation;
use crate::solve::sparse_set::SparseSet;
use crate::solve::trail::{Trail, UNCHECKED};

/// The length of each of the two short lists of patterns in a `Summary`.
const SUMMARY_LENGTH: usize = 3;
/// The number of patterns that `list_members` writes in each pass of its inner loop.
const LIST_STRIDE: usize = 4;

/// A group of patterns that allow the same neighbours in one direction, with the complete set of
/// those neighbours.
#[derive(Debug)]
struct Class {
    members: SparseSet,
    allowed: SparseSet,
}

/// A short form of a `Class`: its first few members, and the first few patterns that it allows.
/// Most classes fit completely. A list that is too short repeats its last pattern, so that loops
/// over it have a fixed length.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Summary {
    members: [u16; SUMMARY_LENGTH],
    allowed: [u16; SUMMARY_LENGTH],
    class: u16,
    /// Whether `members` and `allowed` list the whole class, with nothing left out.
    is_complete: bool,
}

impl Summary {
    fn new(class: usize, members: &[u32], allowed: &SparseSet) -> Self {
        let members_fit = members.len() <= SUMMARY_LENGTH;
        // An empty list counts as not fitting, because it has no last pattern to repeat as padding.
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

    /// Returns whether any of the listed members is in `domain`. It tests them all, to save a
    /// branch.
    #[inline(always)]
    fn has_member_in(&self, domain: &[u64]) -> bool {
        let mut found = false;
        for &member in &self.members {
            found |= bits::contains(domain, member.into());
        }
        found
    }
}

/// Reusable buffers for the lists that `Direction::add_allowed` makes.
struct Scratch {
    /// The patterns whose class is small enough to fit completely in its `Summary`.
    simple_patterns: Vec<u16>,
    /// The classes that are too large to fit in a `Summary`.
    large_classes: Vec<u16>,
    /// A flag for each class, used to remove duplicates. All flags are false between calls.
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

/// The adjacency rules for one offset, in the layout that the walk kernel reads.
#[derive(Debug)]
struct Direction {
    /// The summary of each pattern's class, indexed by pattern.
    summaries: Vec<Summary>,
    classes: Vec<Class>,
    /// Whether each pattern is allowed by at most one class. If so, once a node loses the last
    /// member of a class, its neighbour loses everything that the class allows.
    is_partition: bool,
    /// The index of the opposite direction, which leads from the neighbour back to the node.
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

    /// Adds to `set` the neighbours that `patterns` allow. If `survivors` is given, it skips each
    /// pattern whose class still has a member in `survivors`.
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
            // The summary lists only a few members, so check the whole class for a survivor.
            let survives = survivors.is_some_and(|domain| class.members.overlaps(domain));
            if !survives {
                class.allowed.add_to(set);
            }
        }
    }
}

/// Removes the duplicates from `classes` in place, and returns the slice of distinct classes. It
/// sets their flags in `seen`, which the caller must clear.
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

/// The data of the node whose change is being passed on to its neighbours.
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

/// Builds the walk kernel, which can handle any rules.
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
        // The buffer `removed` first holds the patterns that the node lost, and then the patterns
        // that each neighbour must lose.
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
            // Checking only the lost patterns is enough only if the neighbours agreed with the
            // node's logged domain.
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
            // The neighbour loses whatever was allowed by the classes that have no member left.
            direction.add_allowed(revision.walked, Some(revision.domain), unsupported, scratch);
            return;
        }

        direction.add_allowed(revision.walked, None, unsupported, scratch);
        if revision.walks_lost {
            // The neighbour loses whatever the lost patterns allowed, unless a remaining pattern
            // allows it too.
            self.remove_supported(direction, revision.domain, target, unsupported);
        } else {
            // The neighbour loses whatever the remaining patterns do not allow.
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

/// Returns a mask in which bit `i` is set if `words[i]` is not zero. It takes up to 64 words.
#[inline(always)]
fn nonzero_words(words: &[u64]) -> u64 {
    let mut nonzero = 0;
    for (index, &word) in words.iter().enumerate() {
        nonzero |= u64::from(word != 0) << index;
    }
    nonzero
}
