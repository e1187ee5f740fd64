//! The adjacency rules for one offset: which patterns each pattern allows as its neighbour there.

use rustc_hash::FxHashMap;

use super::sparse_set::SparseSet;

/// The adjacency rules for one offset, such as which patterns may lie to the right of each pattern.
///
/// Patterns that allow the same neighbours form a *class*. For overlapping patterns a class is a
/// shared strip of pixels, so a relation takes space in proportion to the number of patterns, not
/// to its square.
#[derive(Clone, Debug)]
pub struct Relation {
    /// The class of each pattern. Patterns of one class allow the same neighbours.
    pub(super) class_of: Vec<u32>,
    /// The patterns that each class allows as neighbours.
    pub(super) allowed: Vec<SparseSet>,
}

impl Relation {
    /// Builds a relation from patterns that are already grouped into classes. `class_of` gives each
    /// pattern's class, and `allowed` lists each class's allowed neighbours in ascending order.
    pub fn from_classes(class_of: Vec<u32>, allowed: Vec<Vec<u32>>) -> Self {
        let allowed = allowed.iter().map(|list| SparseSet::from_list(list));
        Self {
            class_of,
            allowed: allowed.collect(),
        }
    }

    /// Builds a relation from each pattern's list of allowed neighbours. A list may be in any
    /// order.
    pub fn from_lists(lists: impl IntoIterator<Item = Vec<u32>>) -> Self {
        Self::from_sets(lists.into_iter().map(|mut list| {
            list.sort_unstable();
            SparseSet::from_list(&list)
        }))
    }

    /// Builds a relation from each pattern's set of allowed neighbours.
    pub fn from_sets(sets: impl IntoIterator<Item = SparseSet>) -> Self {
        let mut classes: FxHashMap<SparseSet, u32> = FxHashMap::default();
        let mut class_of = Vec::new();
        for set in sets {
            let new_class = classes.len() as u32;
            let class = *classes.entry(set).or_insert(new_class);
            class_of.push(class);
        }

        let mut allowed = vec![SparseSet::default(); classes.len()];
        for (set, class) in classes {
            allowed[class as usize] = set;
        }
        Self { class_of, allowed }
    }

    pub(super) fn pattern_count(&self) -> usize {
        self.class_of.len()
    }

    /// Returns the patterns that `pattern` allows as its neighbour at this relation's offset.
    pub fn allowed(&self, pattern: usize) -> &SparseSet {
        &self.allowed[self.class_of[pattern] as usize]
    }

    /// Returns the number of pairs of a pattern and a neighbour that this relation allows.
    pub fn pair_count(&self) -> u64 {
        (0..self.pattern_count())
            .map(|pattern| self.allowed(pattern).count() as u64)
            .sum()
    }

    /// Returns the patterns of each class, in ascending order.
    pub fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.allowed.len()];
        for (pattern, &class) in self.class_of.iter().enumerate() {
            members[class as usize].push(pattern as u32);
        }
        members
    }

    /// Whether some pattern allows no neighbour at all.
    pub(super) fn has_dead_end(&self) -> bool {
        (0..self.pattern_count()).any(|pattern| self.allowed(pattern).is_empty())
    }

    /// Returns whether each pattern is allowed as a neighbour by at most one class. That is true
    /// for overlapping patterns, and for tiles with plain edge labels.
    pub(super) fn is_partition(&self) -> bool {
        let mut seen = vec![0; self.pattern_count().div_ceil(64)];
        for allowed in &self.allowed {
            if allowed.overlaps(&seen) {
                return false;
            }
            allowed.add_to(&mut seen);
        }
        true
    }
}
