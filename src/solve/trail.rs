//! The log of changes to a wave, which is both its undo history and its queue of nodes to revise.

/// A flag: the node is waiting to be revised.
pub const QUEUED: u8 = 1;
/// A flag: the node's neighbours may hold patterns that even its logged domain did not allow.
pub const UNCHECKED: u8 = 2;

/// When the trail grows, it takes a quarter more than it holds, and this many entries besides.
const SPARE_ENTRIES: usize = 64;

/// Entries before `head` have been revised and those from `head` to `len` are waiting. A node has
/// at most one waiting entry, and has the `QUEUED` flag exactly while it does.
///
/// The vectors are longer than `len`, so that a kernel can write an entry first and decide
/// afterwards, without a branch, whether to keep it.
#[derive(Clone, Debug)]
pub struct Trail {
    /// For each entry, the node that changed.
    pub nodes: Vec<u32>,
    /// For each entry, the node's domain just before it was queued.
    pub before: Vec<u64>,
    /// For each node of the wave, its flags.
    pub flags: Vec<u8>,
    pub head: usize,
    pub len: usize,
    /// A kernel returns when `head` gets here, even if nodes are waiting.
    pub pause_at: usize,
    /// How many patterns a kernel has walked since this was last cleared.
    pub walked_count: usize,
    /// Words in a domain.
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
            words,
        }
    }

    /// Whether a kernel has more to do.
    #[inline(always)]
    pub fn has_work(&self) -> bool {
        self.head < self.len.min(self.pause_at)
    }

    /// Makes room for `more` entries past `len`.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if self.len + more > self.nodes.len() {
            let entry_count = self.len + more + self.len / 4 + SPARE_ENTRIES;
            self.nodes.resize(entry_count, 0);
            self.before.resize(entry_count * self.words, 0);
        }
    }

    /// Call before changing `node`, with its present `domain`.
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

    /// As `queue`, for a change that has no consequences. Nothing may be waiting.
    pub fn log(&mut self, node: usize, domain: &[u64]) {
        debug_assert_eq!(self.head, self.len);
        self.queue(node, domain);
        self.flags[node] = 0;
        self.head = self.len;
    }

    /// The domain that `entry` logged.
    #[inline]
    pub fn before(&self, entry: usize) -> &[u64] {
        &self.before[entry * self.words..][..self.words]
    }

    /// Keeps only the first `len` entries, and counts them as revised. It leaves the flags alone.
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
