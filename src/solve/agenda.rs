//! Which node collapses next.

use super::bits;
use super::cpu::Cpu;
use super::entropy::Entropy;
use super::wave::Wave;

/// The rule for picking the next node. Ties break at random.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Entropy,
    Fewest,
    Scanline,
    Random,
}

/// The key of a node that needs no decision.
const SETTLED: u32 = u32::MAX;
/// The low bits of a key are noise, which breaks ties.
const NOISE_BITS: u32 = 18;
/// Entropies closer than one part in this many of a bit may count as a tie.
const STEPS_PER_BIT: f32 = 512.0;
const LANES: usize = 16;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Block([u32; 16]);

impl Block {
    #[inline(always)]
    fn least(&self) -> u32 {
        self.0.iter().copied().fold(SETTLED, u32::min)
    }

    #[inline(always)]
    fn position(&self, key: u32) -> usize {
        (0..16)
            .fold(0u32, |found, at| found | u32::from(self.0[at] == key) << at)
            .trailing_zeros() as usize
    }
}

/// A set of small numbers that remembers the order in which they came, and adds one without a branch.
#[derive(Clone, Debug)]
pub struct Batch {
    present: Vec<bool>,
    items: Vec<u32>,
}

impl Batch {
    pub fn new(bound: usize) -> Self {
        Self {
            present: vec![false; bound],
            items: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = u32>) {
        let mut len = self.items.len();
        self.items.resize(len + items.len(), 0);
        let (list, present) = (&mut self.items[..], &mut self.present[..]);
        for item in items {
            list[len] = item;
            len += usize::from(!std::mem::replace(&mut present[item as usize], true));
        }
        self.items.truncate(len);
    }

    pub fn items(&self) -> &[u32] {
        &self.items
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.items
            .iter()
            .for_each(|&item| self.present[item as usize] = false);
        self.items.clear();
    }
}

/// A key for each node, under a tree in which every entry is the least of the sixteen below it.
///
/// A step changes dozens of keys and takes out one, so changes are made cheap: a store each, and one vector minimum
/// for each block that they touched.
#[derive(Clone, Debug)]
pub struct Agenda {
    pub order: Order,
    /// The keys first and the root last, each level with the blocks in it that have changed.
    levels: Vec<(Vec<Block>, Batch)>,
    next: Option<usize>,
    undecided: usize,
    cpu: Cpu,
}

impl Agenda {
    /// An agenda on which every node is settled.
    pub fn new(order: Order, nodes: usize) -> Self {
        let sizes = std::iter::successors(Some(nodes.div_ceil(16)), |&blocks| {
            (blocks > 1).then(|| blocks.div_ceil(16))
        });
        let levels = sizes
            .map(|blocks| (vec![Block([SETTLED; 16]); blocks], Batch::new(blocks)))
            .collect();
        Self {
            order,
            levels,
            next: None,
            undecided: 0,
            cpu: Cpu::best(),
        }
    }

    /// The node to collapse, unless all are decided.
    pub fn next(&self) -> Option<usize> {
        self.next
    }

    pub fn undecided_count(&self) -> usize {
        self.undecided
    }

    /// Takes note of the present domains of `nodes`. `salt` seeds the noise.
    pub fn update(&mut self, wave: &Wave, nodes: &[u32], salt: u64) {
        let salt = salt as u32;
        self.cpu.run(
            #[inline(always)]
            || {
                // With the width a constant, the loops over a domain unroll.
                match wave.rules.words {
                    1 => self.rank(wave, 1, nodes, salt),
                    2 => self.rank(wave, 2, nodes, salt),
                    3 => self.rank(wave, 3, nodes, salt),
                    4 => self.rank(wave, 4, nodes, salt),
                    words => self.rank(wave, words, nodes, salt),
                }
                self.rebuild(nodes);
            },
        );
    }

    /// Works on sixteen nodes at a time, in passes, so that the arithmetic in the middle is done in vectors.
    #[inline(always)]
    fn rank(&mut self, wave: &Wave, words: usize, nodes: &[u32], salt: u32) {
        let (keys, entropy, domains) = (
            &mut self.levels[0].0[..],
            &wave.rules.entropy,
            wave.domains(),
        );
        let mut undecided = self.undecided;
        for nodes in nodes.chunks(LANES) {
            let (mut indices, mut counts, mut sums) = ([0; LANES], [0; LANES], [0; LANES]);
            for (lane, &node) in nodes.iter().enumerate() {
                let domain = &domains[node as usize * words..][..words];
                (indices[lane], counts[lane]) = (node, bits::count(domain) as u32);
                sums[lane] = if self.order == Order::Entropy {
                    entropy.sums(domain)
                } else {
                    0
                };
            }
            for (&node, key) in nodes
                .iter()
                .zip(self.order.keys(indices, counts, sums, salt))
            {
                let old =
                    std::mem::replace(&mut keys[node as usize / 16].0[node as usize % 16], key);
                undecided = undecided + usize::from(key != SETTLED) - usize::from(old != SETTLED);
            }
        }
        self.undecided = undecided;
    }

    #[inline(always)]
    fn rebuild(&mut self, nodes: &[u32]) {
        self.levels[0].1.extend(nodes.iter().map(|node| node / 16));
        for level in 1..self.levels.len() {
            let [(blocks, changed), (parents, changed_parents)] =
                &mut self.levels[level - 1..=level]
            else {
                continue;
            };
            for &block in changed.items() {
                parents[block as usize / 16].0[block as usize % 16] =
                    blocks[block as usize].least();
            }
            changed_parents.extend(changed.items().iter().map(|block| block / 16));
            changed.clear();
        }
        let least = self.levels[self.levels.len() - 1].0[0].least();
        let descend = |block: usize, (blocks, _): &(Vec<Block>, Batch)| {
            block * 16 + blocks[block].position(least)
        };
        self.next = if least == SETTLED {
            None
        } else {
            Some(self.levels.iter().rev().fold(0, descend))
        };
    }
}

impl Order {
    /// The keys of `nodes`, from the number of patterns in each and its entropy sums.
    #[inline(always)]
    fn keys(
        self,
        nodes: [u32; LANES],
        counts: [u32; LANES],
        sums: [u64; LANES],
        salt: u32,
    ) -> [u32; LANES] {
        /// Added to a small number, this leaves it rounded in the low bits.
        const ROUNDER: f32 = (1 << 23) as f32;
        let mut keys = [SETTLED; LANES];
        for lane in 0..LANES {
            let mixed = (nodes[lane] ^ salt).wrapping_mul(0x9e37_79b1);
            let noise = (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b);
            let key = match self {
                Self::Entropy => {
                    (Entropy::bits_of(sums[lane]) * STEPS_PER_BIT + ROUNDER).to_bits() << NOISE_BITS
                        | noise >> (32 - NOISE_BITS)
                }
                Self::Fewest => counts[lane] << 16 | noise >> 16,
                Self::Scanline => nodes[lane],
                Self::Random => noise >> 1,
            };
            keys[lane] = if counts[lane] > 1 { key } else { SETTLED };
        }
        keys
    }
}
