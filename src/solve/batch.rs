//! A list of small numbers without repeats.

/// A set of small numbers that remembers the order in which they were added.
#[derive(Clone, Debug)]
pub struct Batch {
    /// A flag for each possible number, which is true if that number is in `items`.
    present: Vec<bool>,
    /// The numbers, followed by spare room that `extend` writes into.
    items: Vec<u32>,
    len: usize,
}

impl Batch {
    /// Creates an empty batch that can hold numbers below `bound`.
    pub fn new(bound: usize) -> Self {
        Self {
            present: vec![false; bound],
            items: Vec::new(),
            len: 0,
        }
    }

    /// Adds each of `items` that is not in the batch yet.
    ///
    /// A branch on whether an item is new would often be mispredicted. So every item is written to
    /// the end of the list, and the list's length then grows by zero or one.
    #[inline(always)]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = u32>) {
        let mut len = self.len;
        if self.items.len() < len + items.len() {
            self.items.resize(len + items.len(), 0);
        }

        let list = self.items.as_mut_slice();
        let present = self.present.as_mut_slice();
        for item in items {
            list[len] = item;
            let is_new = !present[item as usize];
            present[item as usize] = true;
            len += usize::from(is_new);
        }
        self.len = len;
    }

    #[inline(always)]
    pub fn items(&self) -> &[u32] {
        &self.items[..self.len]
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        let present = self.present.as_mut_slice();
        for &item in &self.items[..self.len] {
            present[item as usize] = false;
        }
        self.len = 0;
    }
}
