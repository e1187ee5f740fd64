//! Supports by walking patterns one at a time, for rule sets too large for tables.
//!
//! A revision walks whichever is shorter: the patterns that the cell lost since it was queued, banning what only
//! they allowed, or the patterns that it still has, adding up what they allow.

use super::{Kernel, Propagate};
use crate::grid::{Neighbours, Offset};
use crate::solve::bits;
use crate::solve::cpu::Cpu;
use crate::solve::rules::Relation;
use crate::solve::trail::{Trail, UNCHECKED};
use crate::solve::wave::Emptied;

/// The members of a set that fall in one word.
#[derive(Clone, Copy, Debug, Default)]
struct Piece {
    bits: u64,
    word: u32,
    /// Where in `Sets::rest` the set's next piece is, or 0 if this is its last.
    next: u32,
}

/// A sparse set for each pattern. Most have one piece, which is stored in line.
#[derive(Debug)]
struct Sets {
    first: Vec<Piece>,
    rest: Vec<Piece>,
}

impl Sets {
    /// Gives each pattern the set that its class has in `sets`.
    fn new(class_of: &[u32], sets: &[Vec<u32>]) -> Self {
        let mut rest = vec![Piece::default()];
        let mut link = |set: &Vec<u32>| {
            let mut first = Piece::default();
            for members in set.chunk_by(|a, b| a / 64 == b / 64) {
                let next = if first.bits == 0 { 0 } else { rest.len() as u32 };
                rest.extend(Some(first).filter(|_| next != 0));
                let bits = members.iter().fold(0, |bits, member| bits | 1 << (member % 64));
                first = Piece { bits, word: members[0] / 64, next };
            }
            first
        };
        let firsts: Vec<Piece> = sets.iter().map(&mut link).collect();
        Self { first: class_of.iter().map(|&class| firsts[class as usize]).collect(), rest }
    }

    /// Visits the pieces of `pattern`'s set until `visit` says to stop, and tells whether it did.
    #[inline(always)]
    fn any(&self, pattern: usize, mut visit: impl FnMut(usize, u64) -> bool) -> bool {
        let mut piece = self.first[pattern];
        loop {
            if visit(piece.word as usize, piece.bits) {
                return true;
            }
            if piece.next == 0 {
                return false;
            }
            piece = self.rest[piece.next as usize];
        }
    }

    #[inline(always)]
    fn meets(&self, pattern: usize, domain: &[u64]) -> bool {
        self.any(pattern, |word, bits| domain[word] & bits != 0)
    }

    #[inline(always)]
    fn add_to(&self, pattern: usize, set: &mut [u64]) {
        self.any(pattern, |word, bits| {
            set[word] |= bits;
            false
        });
    }
}

#[derive(Debug)]
struct Direction {
    allowed: Sets,
    /// Each pattern's class, if the relation is a partition: what a class allows then dies with its last member.
    classes: Option<Sets>,
    opposite: usize,
}

#[derive(Debug)]
struct Walk {
    words: usize,
    directions: Vec<Direction>,
    cpu: Cpu,
}

pub fn build(words: usize, offsets: &[Offset], relations: &[Relation], cpu: Cpu) -> Kernel {
    let direction = |(offset, relation): (&Offset, &Relation)| Direction {
        allowed: Sets::new(&relation.class_of, &relation.allowed),
        classes: relation.is_partition().then(|| Sets::new(&relation.class_of, &relation.members())),
        opposite: offsets.iter().position(|other| *other == offset.map(|step| -step)).expect("offsets come in pairs"),
    };
    Box::new(Walk { words, directions: offsets.iter().zip(relations).map(direction).collect(), cpu })
}

impl Walk {
    /// Fills `doomed` with the patterns that `near` loses because `domain` has lost `lost`.
    #[inline(always)]
    fn doom(&self, direction: &Direction, lost: &[u32], domain: &[u64], near: &[u64], doomed: &mut [u64]) {
        if let Some(classes) = &direction.classes {
            for &pattern in lost {
                if !classes.meets(pattern as usize, domain) {
                    direction.allowed.add_to(pattern as usize, doomed);
                }
            }
            return;
        }
        lost.iter().for_each(|&pattern| direction.allowed.add_to(pattern as usize, doomed));
        let supporters = &self.directions[direction.opposite].allowed;
        for (at, suspects) in doomed.iter_mut().enumerate() {
            for bit in bits::ones(*suspects & near[at]) {
                *suspects ^= u64::from(supporters.meets(at * 64 + bit, domain)) << bit;
            }
        }
    }

    #[inline(always)]
    fn revise_all(&self, domains: &mut [u64], trail: &mut Trail, neighbours: &Neighbours) -> Result<(), Emptied> {
        let words = self.words;
        let mut scratch = vec![0; 2 * words];
        let (domain, doomed) = scratch.split_at_mut(words);
        let mut walked: Vec<u32> = Vec::with_capacity(words * 32);
        while trail.head < trail.len {
            let cell = trail.cells[trail.head] as usize;
            domain.copy_from_slice(&domains[cell * words..][..words]);
            let left = bits::count(domain);
            if left == 0 {
                return Err(Emptied(cell));
            }
            let before = trail.before(trail.head);
            let walk_lost = trail.flags[cell] & UNCHECKED == 0 && 2 * bits::count(before) < 3 * left;
            walked.clear();
            for (at, (&now, &before)) in domain.iter().zip(before).enumerate() {
                bits::ones(if walk_lost { before & !now } else { now })
                    .for_each(|bit| walked.push((at * 64 + bit) as u32));
            }
            trail.head += 1;
            trail.flags[cell] = 0;

            for (index, direction) in self.directions.iter().enumerate() {
                let Some(near) = neighbours.at(cell, index) else { continue };
                let target = &mut domains[near * words..][..words];
                doomed.fill(0);
                if walk_lost {
                    self.doom(direction, &walked, domain, target, doomed);
                } else {
                    walked.iter().for_each(|&pattern| direction.allowed.add_to(pattern as usize, doomed));
                    doomed.iter_mut().for_each(|word| *word = !*word);
                }
                if target.iter().zip(&*doomed).fold(0, |hit, (word, doomed)| hit | word & doomed) != 0 {
                    trail.queue(near, target);
                    target.iter_mut().zip(&*doomed).for_each(|(word, doomed)| *word &= !doomed);
                }
            }
        }
        Ok(())
    }
}

impl Propagate for Walk {
    fn propagate(&self, domains: &mut [u64], trail: &mut Trail, neighbours: &Neighbours) -> Result<(), Emptied> {
        self.cpu.run(
            #[inline(always)]
            || self.revise_all(domains, trail, neighbours),
        )
    }
}
