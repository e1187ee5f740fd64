//! The log of changes to a wave, which is both its undo history and its queue of nodes to revise.

use super::diligence::Diligence;

/// The flag of a node that is waiting in the propagation queue.
pub const QUEUED: u8 = 1;
/// The flag of a node whose neighbours need a full check, not just a check of what the node lost.
/// They may hold patterns that even the node's logged domain did not allow.
pub const UNCHECKED: u8 = 2;

/// When the trail's vectors are full, they grow by a quarter, plus this many entries.
const SPARE_ENTRIES: usize = 64;

/// The log of changes to a wave, which serves as both undo history and propagation queue. Entries
/// before `head` have been propagated, and entries from `head` to `len` are waiting. A node has at
/// most one waiting entry, and has the `QUEUED` flag exactly while it does.
///
/// The vectors are longer than `len`, so that a kernel can write an entry first and decide
/// afterwards, without a branch, whether to keep it.
#[derive(Clone, Debug)]
pub struct Trail {
    /// The node that each entry of the log is about.
    pub nodes: Vec<u32>,
    /// The domain that each entry's node had just before it was queued.
    pub before: Vec<u64>,
    /// The `QUEUED` and `UNCHECKED` flags of each node of the wave.
    pub flags: Vec<u8>,
    pub head: usize,
    pub len: usize,
    /// Propagation pauses when `head` reaches this index, even if nodes are still waiting.
    pub pause_at: usize,
    /// The number of patterns that propagation has visited one by one since this counter was last
    /// cleared. It is used to charge work.
    pub walked_count: usize,
    /// Which of the queued changes lazy propagation passes on.
    pub diligence: Diligence,
    /// The number of 64-bit words in a domain.
    words: usize,
}

impl Trail {
    pub fn new(node_count: usize, words: usize) -> Self {
        Self {
            nodes: Vec::new(),
            before: Vec::new(),
            flags: vec![0; node_count],
            head: 0,
            len: 0,
            pause_at: 0,
            walked_count: 0,
            diligence: Diligence::Usual,
            words,
        }
    }

    /// Returns whether nodes are waiting to be propagated and `pause_at` has not been reached.
    #[inline(always)]
    pub fn has_work(&self) -> bool {
        self.head < self.len.min(self.pause_at)
    }

    /// Makes room for `more` entries past `len`.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if self.len + more > self.nodes.len() {
            self.grow(more);
        }
    }

    #[cold]
    fn grow(&mut self, more: usize) {
        let entry_count = self.len + more + self.len / 4 + SPARE_ENTRIES;
        self.nodes.resize(entry_count, 0);
        self.before.resize(entry_count * self.words, 0);
    }

    /// Saves the present `domain` of `node` for undo and queues the node, unless it is queued
    /// already. Call this before changing the domain.
    #[inline]
    pub fn queue(&mut self, node: usize, domain: &[u64]) {
        if self.flags[node] & QUEUED != 0 {
            return;
        }
        self.reserve(1);
        self.flags[node] |= QUEUED;
        self.nodes[self.len] = node as u32;
        self.before[self.len * self.words..][..self.words].copy_from_slice(domain);
        self.len += 1;
    }

    /// Saves the present `domain` of `node` for undo, without queuing the node for propagation. The
    /// queue must be empty.
    pub fn log(&mut self, node: usize, domain: &[u64]) {
        debug_assert_eq!(self.head, self.len);
        self.queue(node, domain);
        self.flags[node] = 0;
        self.head = self.len;
    }

    /// Returns the domain that was saved in `entry`, which is what its node held before the change.
    #[inline]
    pub fn before(&self, entry: usize) -> &[u64] {
        &self.before[entry * self.words..][..self.words]
    }

    /// Keeps only the first `len` entries, and marks them as propagated. The nodes' flags do not
    /// change.
    pub fn truncate(&mut self, len: usize) {
        self.head = len;
        self.len = len;
    }

    /// The memory that the entries take, in bytes.
    pub fn byte_count(&self) -> usize {
        let entry_size = size_of::<u32>() + self.words * size_of::<u64>();
        self.len * entry_size
    }
}
