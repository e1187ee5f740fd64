//! A list of small numbers without repeats.

/// A set of small numbers that remembers the order in which they came.
#[derive(Clone, Debug)]
pub struct Batch {
    /// For each number below the bound, whether it is in `items`.
    present: Vec<bool>,
    items: Vec<u32>,
}

impl Batch {
    /// An empty batch for numbers below `bound`.
    pub fn new(bound: usize) -> Self {
        Self {
            present: vec![false; bound],
            items: Vec::new(),
        }
    }

    /// Adds those of `items` that are new.
    ///
    /// A branch on whether an item is new would often be mispredicted. So each one is written to
    /// the end of the list, and the list then grows by zero or one.
    #[inline(always)]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = u32>) {
        let mut len = self.items.len();
        self.items.resize(len + items.len(), 0);

        let list = self.items.as_mut_slice();
        let present = self.present.as_mut_slice();
        for item in items {
            list[len] = item;
            let is_new = !present[item as usize];
            present[item as usize] = true;
            len += usize::from(is_new);
        }
        self.items.truncate(len);
    }

    pub fn items(&self) -> &[u32] {
        &self.items
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        let present = self.present.as_mut_slice();
        for &item in &self.items {
            present[item as usize] = false;
        }
        self.items.clear();
    }
}
