//! The log of changes to a wave, which is both its undo history and its queue of nodes to revise.

/// The node is waiting to be revised.
pub const QUEUED: u8 = 1;
/// The node's neighbours may hold patterns that even its logged domain did not allow.
pub const UNCHECKED: u8 = 2;

/// Entries before `head` have been revised and those from `head` to `len` are waiting. A node has at most one
/// waiting entry, and has the `QUEUED` flag exactly while it does.
///
/// The vectors are longer than `len`, so that a kernel can write an entry first and decide afterwards, without a
/// branch, whether to keep it.
#[derive(Clone, Debug)]
pub struct Trail {
    pub nodes: Vec<u32>,
    /// For each entry, the node's domain just before it was queued.
    pub before: Vec<u64>,
    /// For each node of the wave.
    pub flags: Vec<u8>,
    pub head: usize,
    pub len: usize,
    words: usize,
}

impl Trail {
    pub fn new(nodes: usize, words: usize) -> Self {
        Self {
            nodes: Vec::new(),
            before: Vec::new(),
            flags: vec![0; nodes],
            head: 0,
            len: 0,
            words,
        }
    }

    /// Makes room for `more` entries past `len`.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if self.len + more > self.nodes.len() {
            let entries = self.len + self.len / 4 + more + 64;
            self.nodes.resize(entries, 0);
            self.before.resize(entries * self.words, 0);
        }
    }

    /// Call before changing `node`, with its present `domain`.
    #[inline]
    pub fn queue(&mut self, node: usize, domain: &[u64]) {
        if self.flags[node] & QUEUED == 0 {
            self.reserve(1);
            self.flags[node] |= QUEUED;
            self.nodes[self.len] = node as u32;
            self.before[self.len * self.words..][..self.words].copy_from_slice(domain);
            self.len += 1;
        }
    }

    #[inline]
    pub fn before(&self, entry: usize) -> &[u64] {
        &self.before[entry * self.words..][..self.words]
    }
}
