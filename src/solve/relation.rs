//! Which patterns may lie at one offset from each pattern.

use rustc_hash::FxHashMap;

/// The rules for one offset.
///
/// Patterns that allow the same neighbours form a *class*. For overlapping patterns a class is a
/// shared strip of pixels, so a relation takes space in proportion to the number of patterns, not
/// to its square.
#[derive(Clone, Debug)]
pub struct Relation {
    /// For each pattern, its class.
    pub(super) class_of: Vec<u32>,
    /// For each class, the patterns that it allows, in rising order.
    pub(super) allowed: Vec<Vec<u32>>,
}

impl Relation {
    pub fn from_classes(class_of: Vec<u32>, allowed: Vec<Vec<u32>>) -> Self {
        Self { class_of, allowed }
    }

    /// From each pattern's list of allowed neighbours, in any order.
    pub fn from_lists(lists: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut classes: FxHashMap<Vec<u32>, u32> = FxHashMap::default();
        let mut class_of = Vec::new();
        for mut list in lists {
            list.sort_unstable();
            let new_class = classes.len() as u32;
            let class = *classes.entry(list).or_insert(new_class);
            class_of.push(class);
        }

        let mut allowed = vec![Vec::new(); classes.len()];
        for (list, class) in classes {
            allowed[class as usize] = list;
        }
        Self { class_of, allowed }
    }

    pub(super) fn pattern_count(&self) -> usize {
        self.class_of.len()
    }

    /// The patterns that `pattern` allows, in rising order.
    pub fn allowed(&self, pattern: usize) -> &[u32] {
        &self.allowed[self.class_of[pattern] as usize]
    }

    /// The number of allowed pairs.
    pub fn pair_count(&self) -> u64 {
        (0..self.pattern_count())
            .map(|pattern| self.allowed(pattern).len() as u64)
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
        let mut seen = vec![false; self.pattern_count()];
        for &pattern in self.allowed.iter().flatten() {
            if seen[pattern as usize] {
                return false;
            }
            seen[pattern as usize] = true;
        }
        true
    }
}
