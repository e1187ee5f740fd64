//! Which patterns may lie at one offset from each pattern.

use rustc_hash::FxHashMap;

use super::sparse_set::SparseSet;

/// The rules for one offset.
///
/// Patterns that allow the same neighbours form a *class*. For overlapping patterns a class is a
/// shared strip of pixels, so a relation takes space in proportion to the number of patterns, not
/// to its square.
#[derive(Clone, Debug)]
pub struct Relation {
    /// For each pattern, its class.
    pub(super) class_of: Vec<u32>,
    /// For each class, the patterns that it allows.
    pub(super) allowed: Vec<SparseSet>,
}

impl Relation {
    /// `allowed` has a list for each class, in rising order.
    pub fn from_classes(class_of: Vec<u32>, allowed: Vec<Vec<u32>>) -> Self {
        let allowed = allowed.iter().map(|list| SparseSet::from_list(list));
        Self {
            class_of,
            allowed: allowed.collect(),
        }
    }

    /// From each pattern's list of allowed neighbours, in any order.
    pub fn from_lists(lists: impl IntoIterator<Item = Vec<u32>>) -> Self {
        Self::from_sets(lists.into_iter().map(|mut list| {
            list.sort_unstable();
            SparseSet::from_list(&list)
        }))
    }

    /// From each pattern's set of allowed neighbours.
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

    /// The patterns that `pattern` allows.
    pub fn allowed(&self, pattern: usize) -> &SparseSet {
        &self.allowed[self.class_of[pattern] as usize]
    }

    /// The number of allowed pairs.
    pub fn pair_count(&self) -> u64 {
        (0..self.pattern_count())
            .map(|pattern| self.allowed(pattern).count() as u64)
            .sum()
    }

    /// For each class, the patterns in it, in rising order.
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

    /// Whether no pattern is allowed by two classes, as is so for overlaps and for plain edge
    /// labels.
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
