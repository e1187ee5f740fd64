//! The first propagation, turned on its side: for each pattern, the set of nodes that may hold it.
//!
//! A sample that does not tile has patterns that lead only to its edge. They must go from almost
//! every node, one layer of the map after another, which node by node takes a hundred revisions
//! each. Here one operation on a word removes a pattern from 64 nodes.

use std::collections::{BTreeMap, VecDeque};

use super::bits;
use super::contradiction::Halt;
use super::cpu::Cpu;
use super::rules::Rules;
use crate::grid::Neighbours;
use crate::timer::Timer;

/// A loss that travels far, as parity does from a pin, needs a pass over the map for each node of
/// its way. After this many passes the rest is left to the kernels, which follow only the loss.
const MAX_PASSES: usize = 200;

/// How far `propagate` got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Settled,
    Unfinished,
}

/// Removes from `domains` patterns that some neighbour does not allow. A domain may end up empty,
/// and one that begins so is a hole.
pub fn propagate(
    rules: &Rules,
    neighbours: &Neighbours,
    domains: &mut [u64],
    timer: Timer,
) -> Result<Progress, Halt> {
    let mut slices = Slices::of(rules, domains);
    let directions = 0..rules.offsets.len();
    let shifts: Vec<Shift> = directions
        .map(|it| Shift::new(rules, neighbours, domains, it))
        .collect();
    let progress = Cpu::best().run(
        #[inline(always)]
        || slices.settle(rules, &shifts, timer),
    )?;
    slices.write_to(rules, domains);
    Ok(progress)
}

/// The patterns that allow the same neighbours in one direction.
struct Class {
    direction: usize,
    members: Vec<u32>,
    allowed: Vec<u32>,
}

/// All the classes, and for each pattern, those that allow it.
fn classes(rules: &Rules) -> (Vec<Class>, Vec<Vec<u32>>) {
    let mut classes = Vec::new();
    let mut allowing = vec![Vec::new(); rules.pattern_count()];
    for (direction, relation) in rules.relations.iter().enumerate() {
        for (members, allowed) in relation.members().into_iter().zip(&relation.allowed) {
            for pattern in allowed.members() {
                allowing[pattern].push(classes.len() as u32);
            }
            classes.push(Class {
                direction,
                members,
                allowed: allowed.members().map(|pattern| pattern as u32).collect(),
            });
        }
    }
    (classes, allowing)
}

struct Slices {
    /// One set of nodes after the other.
    sets: Vec<u64>,
    /// In a set of nodes.
    words: usize,
}

impl Slices {
    fn of(rules: &Rules, domains: &[u64]) -> Self {
        let words = (domains.len() / rules.words).div_ceil(64);
        let mut sets = vec![0; 64 * rules.words * words];
        for (node_word, nodes) in domains.chunks(64 * rules.words).enumerate() {
            for word in 0..rules.words {
                let mut block = [0; 64];
                for (row, domain) in block.iter_mut().zip(nodes.chunks(rules.words)) {
                    *row = domain[word];
                }
                transpose(&mut block);
                for (pattern, row) in (64 * word..).zip(block) {
                    sets[pattern * words + node_word] = row;
                }
            }
        }
        Self { sets, words }
    }

    fn write_to(&self, rules: &Rules, domains: &mut [u64]) {
        for (node_word, nodes) in domains.chunks_mut(64 * rules.words).enumerate() {
            for word in 0..rules.words {
                let mut block =
                    std::array::from_fn(|it| self.sets[(64 * word + it) * self.words + node_word]);
                transpose(&mut block);
                for (row, domain) in block.into_iter().zip(nodes.chunks_mut(rules.words)) {
                    domain[word] = row;
                }
            }
        }
    }

    #[inline(always)]
    fn set(&mut self, pattern: u32) -> &mut [u64] {
        &mut self.sets[pattern as usize * self.words..][..self.words]
    }

    /// A class may lie only where the neighbour may hold something that it allows.
    #[inline(always)]
    fn settle(&mut self, rules: &Rules, shifts: &[Shift], timer: Timer) -> Result<Progress, Halt> {
        let (classes, allowing) = classes(rules);
        let cost = |class: &Class| class.members.len() + class.allowed.len();
        let mut allowance = MAX_PASSES * classes.iter().map(cost).sum::<usize>();
        let mut queue: VecDeque<usize> = (0..classes.len()).collect();
        let mut is_queued = vec![true; classes.len()];
        let mut holders = vec![0; self.words];
        let mut supported = vec![0; self.words];

        while let Some(index) = queue.pop_front() {
            let class = &classes[index];
            is_queued[index] = false;
            if timer.is_up() {
                return Err(Halt::OutOfTime);
            }
            if allowance < cost(class) {
                return Ok(Progress::Unfinished);
            }
            allowance -= cost(class);

            holders.fill(0);
            for &pattern in &class.allowed {
                bits::unite(&mut holders, self.set(pattern));
            }
            shifts[class.direction].find_supported(&holders, &mut supported);

            for &pattern in &class.members {
                if bits::is_subset(self.set(pattern), &supported) {
                    continue;
                }
                bits::intersect(self.set(pattern), &supported);
                for &other in &allowing[pattern as usize] {
                    if !is_queued[other as usize] {
                        is_queued[other as usize] = true;
                        queue.push_back(other as usize);
                    }
                }
            }
        }
        Ok(Progress::Settled)
    }
}

/// How a set of nodes moves by one direction.
struct Shift {
    /// For each difference from a node's index to its neighbour's, the nodes that have it.
    by_distance: BTreeMap<isize, Vec<u64>>,
    /// The nodes that have no neighbour there, or only a hole.
    free: Vec<u64>,
}

impl Shift {
    fn new(rules: &Rules, neighbours: &Neighbours, domains: &[u64], direction: usize) -> Self {
        let node_count = domains.len() / rules.words;
        let empty = || vec![0; node_count.div_ceil(64)];
        let is_present =
            |&node: &usize| !bits::is_empty(&domains[node * rules.words..][..rules.words]);
        let mut shift = Self {
            by_distance: BTreeMap::new(),
            free: empty(),
        };
        for node in 0..node_count {
            let set = match neighbours.at(node, direction).filter(is_present) {
                Some(other) => {
                    let distance = other as isize - node as isize;
                    shift.by_distance.entry(distance).or_insert_with(empty)
                }
                None => &mut shift.free,
            };
            bits::insert(set, node);
        }
        shift
    }

    /// Sets `supported` to the nodes that are free, or whose neighbour is among `holders`.
    #[inline(always)]
    fn find_supported(&self, holders: &[u64], supported: &mut [u64]) {
        supported.copy_from_slice(&self.free);
        for (&distance, nodes) in &self.by_distance {
            // Word `i` takes its low bits from word `i + words`, and its high bits from the next.
            let words = distance.div_euclid(64);
            let bits = distance.rem_euclid(64) as u32;
            add_moved(supported, nodes, holders, words, |word| word >> bits);
            if bits > 0 {
                add_moved(supported, nodes, holders, words + 1, |word| {
                    word << (64 - bits)
                });
            }
        }
    }
}

/// Adds to each word of `set` the `part` of the word of `source` that lies `distance` further on,
/// as far as `mask` lets it.
#[inline(always)]
fn add_moved(
    set: &mut [u64],
    mask: &[u64],
    source: &[u64],
    distance: isize,
    part: impl Fn(u64) -> u64,
) {
    let skipped = |distance: isize| (distance.max(0) as usize).min(source.len());
    let first = skipped(-distance);
    let targets = set[first..].iter_mut().zip(&mask[first..]);
    for ((word, mask), &moved) in targets.zip(&source[skipped(distance)..]) {
        *word |= mask & part(moved);
    }
}

/// Swaps the rows and columns of a square of bits, by swapping ever smaller blocks of it.
fn transpose(rows: &mut [u64; 64]) {
    let mut side = 32;
    let mut low_columns: u64 = u32::MAX.into();
    while side > 0 {
        for pair in rows.chunks_exact_mut(2 * side) {
            let (upper, lower) = pair.split_at_mut(side);
            for (a, b) in upper.iter_mut().zip(lower) {
                let difference = ((*a >> side) ^ *b) & low_columns;
                *a ^= difference << side;
                *b ^= difference;
            }
        }
        side /= 2;
        low_columns ^= low_columns << side;
    }
}
