//! The log of changes to a wave, which is both its undo history and its queue of cells to revise.

/// The cell is waiting to be revised.
pub const QUEUED: u8 = 1;
/// The cell's neighbours may hold patterns that even its logged domain did not allow.
pub const UNCHECKED: u8 = 2;

/// Entries before `head` have been revised and those from `head` to `len` are waiting. A cell has at most one
/// waiting entry, and has the `QUEUED` flag exactly while it does.
///
/// The vectors are longer than `len`, so that a kernel can write an entry first and decide afterwards, without a
/// branch, whether to keep it.
#[derive(Clone, Debug)]
pub struct Trail {
    pub cells: Vec<u32>,
    /// For each entry, the cell's domain just before it was queued.
    pub before: Vec<u64>,
    /// For each cell of the wave.
    pub flags: Vec<u8>,
    pub head: usize,
    pub len: usize,
    words: usize,
}

impl Trail {
    pub fn new(cells: usize, words: usize) -> Self {
        Self {
            cells: Vec::new(),
            before: Vec::new(),
            flags: vec![0; cells],
            head: 0,
            len: 0,
            words,
        }
    }

    /// Makes room for `more` entries past `len`.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if self.len + more > self.cells.len() {
            let entries = self.len + self.len / 4 + more + 64;
            self.cells.resize(entries, 0);
            self.before.resize(entries * self.words, 0);
        }
    }

    /// Call before changing `cell`, with its present `domain`.
    #[inline]
    pub fn queue(&mut self, cell: usize, domain: &[u64]) {
        if self.flags[cell] & QUEUED == 0 {
            self.reserve(1);
            self.flags[cell] |= QUEUED;
            self.cells[self.len] = cell as u32;
            self.before[self.len * self.words..][..self.words].copy_from_slice(domain);
            self.len += 1;
        }
    }

    #[inline]
    pub fn before(&self, entry: usize) -> &[u64] {
        &self.before[entry * self.words..][..self.words]
    }
}
