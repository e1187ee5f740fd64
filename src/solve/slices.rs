//! A fast way to do the first propagation of a wave. It transposes the wave into *slices*: for each
//! pattern, the bit set of the nodes that may hold it.
//!
//! A sample that is not seamless has patterns that can only lie near its edge. They must be removed
//! from almost every node, one layer of the map after another, which takes about a hundred
//! revisions of each node. With slices, one operation on a word removes a pattern from 64 nodes.

use std::collections::{BTreeMap, VecDeque};

use super::bits;
use super::contradiction::Halt;
use super::cpu::Cpu;
use super::rules::Rules;
use crate::grid::Neighbours;
use crate::timer::Timer;

/// The limit on passes over the whole map. A change that travels far, as when one pin fixes the
/// parity of a whole checkerboard, needs a pass for each node on its way. After this many passes,
/// the rest is left to the ordinary kernels, which visit only the nodes that change.
const MAX_PASSES: usize = 200;

/// Whether `propagate` finished, or reached its limit of passes with work left to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Settled,
    Unfinished,
}

/// Removes from `domains` the patterns that some neighbour does not allow. A domain may end up
/// empty. A domain that is empty from the start is treated as a hole.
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

/// Returns the classes of all directions, and for each pattern the indices of the classes that
/// allow it as a neighbour. A class is a group of patterns that allow the same neighbours.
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
    /// A bit set of nodes for each pattern, stored one after the other.
    sets: Vec<u64>,
    /// The number of 64-bit words in one set of nodes.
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

    /// Propagates until nothing changes or the limit of passes is reached. A pattern is kept only
    /// at the nodes whose neighbours may hold something that the pattern allows.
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

/// The data for shifting a whole bit set of nodes to their neighbours in one direction.
struct Shift {
    /// The nodes, grouped by the difference between their neighbour's index and their own.
    by_distance: BTreeMap<isize, Vec<u64>>,
    /// The nodes whose neighbour in this direction is missing or is a hole.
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

    /// Sets `supported` to the nodes whose neighbour in this direction is in `holders`, is missing
    /// or is a hole.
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

/// For each index `i`, ORs `shift(source[i + distance]) & mask[i]` into `set[i]`. Indices that fall
/// outside `source` are skipped.
#[inline(always)]
fn add_moved(
    set: &mut [u64],
    mask: &[u64],
    source: &[u64],
    distance: isize,
    shift: impl Fn(u64) -> u64,
) {
    let skipped = |distance: isize| (distance.max(0) as usize).min(source.len());
    let first = skipped(-distance);
    let targets = set[first..].iter_mut().zip(&mask[first..]);
    for ((word, mask), &moved) in targets.zip(&source[skipped(distance)..]) {
        *word |= mask & shift(moved);
    }
}

/// Transposes a 64 by 64 matrix of bits in place, by swapping ever smaller blocks of it.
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
