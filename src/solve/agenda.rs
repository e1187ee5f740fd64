//! The agenda is a priority queue of the undecided nodes, which tells the solver what node to
//! collapse next.

use std::hint;

use super::batch::Batch;
use super::bits;
use super::cpu::Cpu;
use super::order::{DECIDED, Order};
use super::ranks::Ranks;
use super::wave::Wave;

/// The number of children of each entry in the agenda's tree.
const FANOUT: usize = 32;

/// The children of one entry in the agenda's tree. They fill exactly two cache lines.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Block {
    keys: [u32; FANOUT],
}

impl Block {
    const ALL_DECIDED: Self = Self {
        keys: [DECIDED; FANOUT],
    };

    #[inline(always)]
    fn min(&self) -> u32 {
        self.keys.iter().copied().fold(DECIDED, u32::min)
    }

    /// Returns the index of the first occurrence of `key` in this block. It compares all the keys,
    /// which compiles to vector instructions with no branch.
    #[inline(always)]
    fn position(&self, key: u32) -> usize {
        let mut matches = 0u32;
        for index in 0..FANOUT {
            matches |= u32::from(self.keys[index] == key) << index;
        }
        matches.trailing_zeros() as usize
    }
}

/// Returns the key at `index`, treating `blocks` as one flat array.
#[inline(always)]
fn entry(blocks: &mut [Block], index: u32) -> &mut u32 {
    let index = index as usize;
    &mut blocks[index / FANOUT].keys[index % FANOUT]
}

/// One level of the agenda's tree of priority keys.
#[derive(Clone, Debug)]
struct Level {
    blocks: Vec<Block>,
    /// The blocks that have changed, and whose minimum has not been copied to the tree's next level
    /// up yet.
    changed: Batch,
}

impl Level {
    fn new(block_count: usize) -> Self {
        Self {
            blocks: vec![Block::ALL_DECIDED; block_count],
            changed: Batch::new(block_count),
        }
    }

    /// Marks the blocks that hold the entries at `indices` as changed.
    #[inline(always)]
    fn note_changed(&mut self, indices: &[u32]) {
        let blocks = indices.iter().map(|index| index / FANOUT as u32);
        self.changed.extend(blocks);
    }

    /// Copies the minimum of each changed block to its entry in the level above.
    #[inline(always)]
    fn pass_up(&mut self, above: &mut Self) {
        for &block in self.changed.items() {
            let min = self.blocks[block as usize].min();
            *entry(&mut above.blocks, block) = min;
        }
        above.note_changed(self.changed.items());
        self.changed.clear();
    }
}

/// A priority queue of the undecided nodes. It is a tree whose leaves are the nodes' keys, and in
/// which every other entry is the minimum of the block of entries below it.
///
/// A step changes dozens of keys but takes out only one, so changes are made cheap. Each costs one
/// store, and each block that was touched costs one vector minimum.
#[derive(Clone, Debug)]
pub struct Agenda {
    pub order: Order,
    /// The levels of the tree. The first holds the nodes' keys, and the last is the root, which is
    /// a single block.
    levels: Vec<Level>,
    next: Option<usize>,
    undecided_count: usize,
    ranks: Ranks,
    cpu: Cpu,
}

impl Agenda {
    /// Creates an agenda in which every node is marked as decided.
    pub fn new(order: Order, node_count: usize) -> Self {
        let mut block_count = node_count.div_ceil(FANOUT);
        let mut levels = vec![Level::new(block_count)];
        while block_count > 1 {
            block_count = block_count.div_ceil(FANOUT);
            levels.push(Level::new(block_count));
        }

        Self {
            order,
            levels,
            next: None,
            undecided_count: 0,
            ranks: Ranks::new(node_count),
            cpu: Cpu::best(),
        }
    }

    /// Returns the node to collapse next, or `None` if all nodes are decided.
    pub fn next(&self) -> Option<usize> {
        self.next
    }

    pub fn undecided_count(&self) -> usize {
        self.undecided_count
    }

    /// Recomputes the priorities of `nodes` from their present domains. `salt` seeds the noise that
    /// breaks ties.
    pub fn update(&mut self, wave: &Wave, nodes: &[u32], salt: u64) {
        let salt = salt as u32;
        self.cpu.run(
            #[inline(always)]
            || {
                // Passing the number of words as a constant lets the compiler unroll the loops over
                // a domain.
                match wave.rules.words {
                    1 => self.update_keys(wave, 1, nodes, salt),
                    2 => self.update_keys(wave, 2, nodes, salt),
                    3 => self.update_keys(wave, 3, nodes, salt),
                    4 => self.update_keys(wave, 4, nodes, salt),
                    words => self.update_keys(wave, words, nodes, salt),
                }
                self.update_tree(nodes);
                self.next = self.node_with_min_key();
            },
        );
    }

    /// Recomputes the priority keys of `nodes`.
    #[inline(always)]
    fn update_keys(&mut self, wave: &Wave, words: usize, nodes: &[u32], salt: u32) {
        let blocks = self.levels[0].blocks.as_mut_slice();
        let entropy = &wave.rules.entropy;
        let domains = wave.domains();
        let mut undecided_count = self.undecided_count;

        for &node in nodes {
            let domain = &domains[node as usize * words..][..words];
            let pattern_count = bits::count(domain) as u32;
            let undecided_key = self.order.key(
                node,
                pattern_count,
                salt,
                #[inline(always)]
                || self.ranks.of(domain, entropy),
            );
            // Nothing here branches on whether the node is decided, which would often be mispredicted.
            let is_undecided = pattern_count > 1;
            let key = entry(blocks, node);
            undecided_count += usize::from(is_undecided);
            undecided_count -= usize::from(*key != DECIDED);
            *key = hint::select_unpredictable(is_undecided, undecided_key, DECIDED);
        }
        self.undecided_count = undecided_count;
    }

    /// Updates the minimums in the upper levels of the tree after the keys of `nodes` have changed.
    #[inline(always)]
    fn update_tree(&mut self, nodes: &[u32]) {
        let mut levels = self.levels.iter_mut();
        let mut below = levels.next().expect("the keys are a level");
        below.note_changed(nodes);
        for above in levels {
            below.pass_up(above);
            below = above;
        }
    }

    /// Finds the node with the smallest key by following that key down from the root of the tree.
    /// Returns `None` if all nodes are decided.
    #[inline(always)]
    fn node_with_min_key(&self) -> Option<usize> {
        let root = self.levels.last()?;
        let min_key = root.blocks[0].min();
        if min_key == DECIDED {
            return None;
        }

        // An entry's index in one level of the tree is also the index of its block of children in
        // the next level down.
        let mut index = 0;
        for level in self.levels.iter().rev() {
            index = index * FANOUT + level.blocks[index].position(min_key);
        }
        Some(index)
    }
}
