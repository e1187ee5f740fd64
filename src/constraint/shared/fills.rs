//! The bookkeeping for flood fills that spread through a network side by side, and merge when they
//! meet.

use super::network::Network;
use super::tracker::Answer;

/// One flood fill through the network, with counts of the cells that it has reached.
#[derive(Clone, Copy, Debug)]
pub struct Fill {
    /// The index of the flood fill into which this fill has merged. A fill that has not merged
    /// holds its own index.
    parent: usize,
    /// The group in which this fill began.
    pub group: usize,
    /// The cell at which this flood fill started.
    pub origin: usize,
    pub size: usize,
    /// The number of cells in this flood fill that are certain to be in the network.
    pub sure: usize,
    /// The number of cells in this flood fill whose neighbours have not been explored yet. The fill
    /// is finished when this reaches 0.
    pub frontier: usize,
}

/// All the flood fills of one search, stored as a union-find structure so that fills can merge when
/// they meet.
#[derive(Clone, Debug)]
pub struct Fills {
    pub list: Vec<Fill>,
    /// The label of each cell, which is `first_label` plus the index of the flood fill that claimed
    /// the cell. A smaller label is left over from an earlier search and means "unclaimed", so
    /// starting a new search needs no pass over the map.
    labels: Vec<usize>,
    first_label: usize,
    pub groups: Groups,
}

impl Fills {
    pub fn new(cell_count: usize) -> Self {
        Self {
            list: Vec::new(),
            labels: vec![0; cell_count],
            first_label: 1,
            groups: Groups::default(),
        }
    }

    pub fn clear(&mut self) {
        self.first_label += self.list.len();
        self.list.clear();
    }

    /// Adds a flood fill that starts at `origin` and has no cells yet, and returns its index.
    pub fn begin(&mut self, origin: usize, group: usize) -> usize {
        self.groups.start_one(group);
        let index = self.list.len();
        self.list.push(Fill {
            parent: index,
            group,
            origin,
            size: 0,
            sure: 0,
            frontier: 0,
        });
        index
    }

    pub fn claim(&mut self, index: usize, cell: usize, network: &Network) {
        self.labels[cell] = self.first_label + index;
        let fill = &mut self.list[index];
        fill.size += 1;
        fill.frontier += 1;
        if network.members.at(cell) == Answer::Yes {
            fill.sure += 1;
        }
    }

    pub fn merge(&mut self, from: usize, into: usize) {
        let merged = self.list[from];
        self.list[from].parent = into;
        let fill = &mut self.list[into];
        fill.size += merged.size;
        fill.sure += merged.sure;
        fill.frontier += merged.frontier;
    }

    /// Merges all the flood fills that are still growing into a single fill.
    pub fn merge_growing(&mut self) {
        let mut first = None;
        for index in 0..self.list.len() {
            let Fill {
                parent, frontier, ..
            } = self.list[index];
            if parent == index && frontier > 0 {
                match first {
                    Some(first) => self.merge(index, first),
                    None => first = Some(index),
                }
            }
        }
    }

    /// Returns the index of the flood fill that now owns `cell`, following merges, or `None` if no
    /// fill has reached the cell. This is union-find's "find" with path halving.
    pub fn fill_of(&mut self, cell: usize) -> Option<usize> {
        let mut index = self.labels[cell].checked_sub(self.first_label)?;
        while self.list[index].parent != index {
            let grandparent = self.list[self.list[index].parent].parent;
            self.list[index].parent = grandparent;
            index = grandparent;
        }
        Some(index)
    }

    pub fn roots(&self) -> Vec<Fill> {
        let indices = 0..self.list.len();
        let roots = indices.filter(|&index| self.list[index].parent == index);
        roots.map(|index| self.list[index]).collect()
    }
}

/// The groups of flood fills that must meet each other, as a union-find structure. Two fills that
/// are still growing in the same group are *rivals*.
#[derive(Clone, Debug, Default)]
pub struct Groups {
    parents: Vec<usize>,
    /// The number of growing fills in each group that is its own parent.
    growing_counts: Vec<usize>,
    /// The number of growing fills, not counting one in each group.
    rival_count: usize,
}

impl Groups {
    pub fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents.extend(0..count);
        self.growing_counts.clear();
        self.growing_counts.resize(count, 0);
        self.rival_count = 0;
    }

    fn root(&mut self, mut group: usize) -> usize {
        while self.parents[group] != group {
            self.parents[group] = self.parents[self.parents[group]];
            group = self.parents[group];
        }
        group
    }

    pub fn has_rivals(&self) -> bool {
        self.rival_count > 0
    }

    pub fn growing_count(&mut self, group: usize) -> usize {
        let root = self.root(group);
        self.growing_counts[root]
    }

    fn start_one(&mut self, group: usize) {
        let root = self.root(group);
        self.rival_count += usize::from(self.growing_counts[root] > 0);
        self.growing_counts[root] += 1;
    }

    /// Notes that a fill of `group` has finished, or has merged into another.
    pub fn stop_one(&mut self, group: usize) {
        let root = self.root(group);
        self.growing_counts[root] -= 1;
        self.rival_count -= usize::from(self.growing_counts[root] > 0);
    }

    /// Makes two groups one, and returns whether they were separate.
    pub fn join(&mut self, first: usize, second: usize) -> bool {
        let [first, second] = [first, second].map(|group| self.root(group));
        if first == second {
            return false;
        }
        let counts = [first, second].map(|root| self.growing_counts[root]);
        self.rival_count += usize::from(!counts.contains(&0));
        self.growing_counts[first] += counts[1];
        self.parents[second] = first;
        true
    }

    /// Returns whether every group that has a fill is one of `groups`, or has been joined to one.
    pub fn are_all_among(&mut self, groups: &[usize]) -> bool {
        let mut is_listed = vec![false; self.parents.len()];
        for &group in groups {
            is_listed[self.root(group)] = true;
        }
        (0..self.parents.len()).all(|group| {
            self.parents[group] != group || self.growing_counts[group] == 0 || is_listed[group]
        })
    }
}
