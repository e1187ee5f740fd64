//! Supports by walking patterns one at a time, for rule sets too large for tables.
//!
//! A revision walks whichever is shorter: the patterns that the node lost since it was queued, banning what only
//! they allowed, or the patterns that it still has, adding up what they allow. The time goes to mispredicted
//! branches, so lists are filled by always writing and sometimes advancing, and loops run in fixed strides.

use super::{Kernel, Propagate};
use crate::grid::{Neighbours, Offset, reversed};
use crate::solve::bits;
use crate::solve::cpu::Cpu;
use crate::solve::rules::Relation;
use crate::solve::trail::{Trail, UNCHECKED};
use crate::solve::wave::EmptyDomain;

/// Three patterns. A shorter list repeats its last.
type Trio = [u16; 3];

/// A class's members and what it allows, as far as a trio holds them. That is all of them for most classes.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Brief {
    members: Trio,
    allowed: Trio,
    class: u16,
    is_whole: bool,
}

/// A set of patterns, as the index and the bits of each word that has any.
#[derive(Debug)]
struct Sparse(Box<[(u16, u64)]>);

impl Sparse {
    fn new(patterns: &[u32]) -> Self {
        let piece = |members: &[u32]| {
            (
                (members[0] / 64) as u16,
                members
                    .iter()
                    .fold(0, |bits, member| bits | 1 << (member % 64)),
            )
        };
        Self(
            patterns
                .chunk_by(|a, b| a / 64 == b / 64)
                .map(piece)
                .collect(),
        )
    }

    #[inline(always)]
    fn meets(&self, domain: &[u64]) -> bool {
        self.0
            .iter()
            .any(|&(word, bits)| domain[word as usize] & bits != 0)
    }
}

#[derive(Debug)]
struct Direction {
    /// For each pattern, of its class.
    briefs: Vec<Brief>,
    /// For each class, its members and what it allows.
    classes: Vec<(Sparse, Sparse)>,
    /// Whether what a class allows dies with its last member, because no other class allows it.
    is_partition: bool,
    opposite: usize,
}

struct Scratch {
    /// Patterns whose class is wholly in its brief, and the other classes.
    short: Vec<u16>,
    long: Vec<u16>,
    /// For each class. All false between calls.
    seen: Vec<bool>,
}

impl Direction {
    fn new(relation: &Relation, opposite: usize) -> Self {
        let members = relation.members();
        let trio = |list: &[u32]| {
            std::array::from_fn(|at| {
                list.get(at)
                    .or(list.last())
                    .map_or(0, |&pattern| pattern as u16)
            })
        };
        let brief = |&class: &u32| {
            let (members, allowed) = (&members[class as usize], &relation.allowed[class as usize]);
            let is_whole = members.len() <= 3 && (1..=3).contains(&allowed.len());
            Brief {
                members: trio(members),
                allowed: trio(allowed),
                class: class as u16,
                is_whole,
            }
        };
        let classes = members
            .iter()
            .zip(&relation.allowed)
            .map(|(members, allowed)| (Sparse::new(members), Sparse::new(allowed)));
        Self {
            briefs: relation.class_of.iter().map(brief).collect(),
            classes: classes.collect(),
            is_partition: relation.is_partition(),
            opposite,
        }
    }

    /// Adds to `set` what `patterns` allow, leaving out each class that has a member in `spared`, if that is given.
    #[inline(always)]
    fn collect(
        &self,
        patterns: &[u16],
        spared: Option<&[u64]>,
        set: &mut [u64],
        scratch: &mut Scratch,
    ) {
        let (short, long, mut shorts, mut longs) =
            (&mut scratch.short[..], &mut scratch.long[..], 0, 0);
        for &pattern in patterns {
            let brief = &self.briefs[pattern as usize];
            let has_member = |domain| {
                brief.members.iter().fold(false, |any, &member| {
                    any | bits::contains(domain, member.into())
                })
            };
            let counts = !spared.is_some_and(has_member);
            (short[shorts], long[longs]) = (pattern, brief.class);
            shorts += usize::from(counts & brief.is_whole);
            longs += usize::from(counts & !brief.is_whole);
        }
        for &pattern in &short[..shorts] {
            for &allowed in &self.briefs[pattern as usize].allowed {
                set[allowed as usize / 64] |= 1 << (allowed % 64);
            }
        }
        let mut distinct = 0;
        for at in 0..longs {
            long[distinct] = long[at];
            distinct += usize::from(!std::mem::replace(
                &mut scratch.seen[long[at] as usize],
                true,
            ));
        }
        for &class in &long[..distinct] {
            scratch.seen[class as usize] = false;
            let (members, allowed) = &self.classes[class as usize];
            if !spared.is_some_and(|domain| members.meets(domain)) {
                allowed
                    .0
                    .iter()
                    .for_each(|&(word, bits)| set[word as usize] |= bits);
            }
        }
    }
}

#[derive(Debug)]
struct Walk {
    words: usize,
    directions: Vec<Direction>,
    cpu: Cpu,
}

pub fn build(words: usize, offsets: &[Offset], relations: &[Relation], cpu: Cpu) -> Kernel {
    let opposite = |offset: &Offset| {
        offsets
            .iter()
            .position(|other| *other == reversed(*offset))
            .expect("offsets come in pairs")
    };
    let directions = offsets
        .iter()
        .zip(relations)
        .map(|(offset, relation)| Direction::new(relation, opposite(offset)))
        .collect();
    Box::new(Walk {
        words,
        directions,
        cpu,
    })
}

impl Walk {
    /// Takes out of `suspects` the patterns of `near` that something left in `domain` still allows.
    #[inline(always)]
    fn acquit(&self, direction: &Direction, domain: &[u64], near: &[u64], suspects: &mut [u64]) {
        let back = &self.directions[direction.opposite];
        for (at, suspects) in suspects.iter_mut().enumerate() {
            for bit in bits::ones(*suspects & near[at]) {
                let supporters = &back.classes[back.briefs[at * 64 + bit].class as usize].1;
                *suspects ^= u64::from(supporters.meets(domain)) << bit;
            }
        }
    }

    #[inline(always)]
    fn revise_all(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain> {
        let words = self.words;
        let (mut domain, mut doomed, mut walked) =
            (vec![0; words], vec![0; words], vec![0; words * 64 + 4]);
        let mut scratch = Scratch {
            short: vec![0; words * 64],
            long: vec![0; words * 64],
            seen: vec![false; words * 64],
        };
        while trail.head < trail.len {
            let node = trail.nodes[trail.head] as usize;
            domain.copy_from_slice(&domains[node * words..][..words]);
            let (left, before) = (bits::count(&domain), trail.before(trail.head));
            if left == 0 {
                return Err(EmptyDomain(node));
            }
            doomed
                .iter_mut()
                .zip(before.iter().zip(&domain))
                .for_each(|(lost, (before, now))| *lost = before & !now);
            let walks_lost = trail.flags[node] & UNCHECKED == 0 && bits::count(&doomed) < left;
            let walked = list(if walks_lost { &doomed } else { &domain }, &mut walked);
            trail.head += 1;
            trail.flags[node] = 0;

            for (index, direction) in self.directions.iter().enumerate() {
                let Some(near) = neighbours.at(node, index) else {
                    continue;
                };
                let target = &mut domains[near * words..][..words];
                doomed.fill(0);
                if walks_lost && direction.is_partition {
                    direction.collect(walked, Some(&domain), &mut doomed, &mut scratch);
                } else {
                    direction.collect(walked, None, &mut doomed, &mut scratch);
                    match walks_lost {
                        true => self.acquit(direction, &domain, target, &mut doomed),
                        false => doomed.iter_mut().for_each(|word| *word = !*word),
                    }
                }
                if target
                    .iter()
                    .zip(&doomed)
                    .fold(0, |hit, (word, doomed)| hit | word & doomed)
                    != 0
                {
                    trail.queue(near, target);
                    target
                        .iter_mut()
                        .zip(&doomed)
                        .for_each(|(word, doomed)| *word &= !doomed);
                }
            }
        }
        Ok(())
    }
}

/// Lists the members of `set` in `room`, four at a time whether or not a word has that many.
#[inline(always)]
fn list<'a>(set: &[u64], room: &'a mut [u16]) -> &'a [u16] {
    let mut len = 0;
    for (chunk, words) in set.chunks(64).enumerate() {
        let occupied = words.iter().enumerate().fold(0, |occupied, (at, &word)| {
            occupied | u64::from(word != 0) << at
        });
        for at in bits::ones(occupied) {
            let (mut word, first) = (words[at], ((chunk * 64 + at) * 64) as u16);
            let end = len + word.count_ones() as usize;
            while word != 0 {
                for slot in &mut room[len..len + 4] {
                    *slot = first + word.trailing_zeros() as u16;
                    word &= word.wrapping_sub(1);
                }
                len += 4;
            }
            len = end;
        }
    }
    &room[..len]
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
