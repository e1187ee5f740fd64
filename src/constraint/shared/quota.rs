//! Checks the minimum and maximum counts of symbols against each other, so that an impossible
//! combination is found before the search starts. For example, 60% walls and 60% floors cannot both
//! fit.

use crate::solve::bits;

const MAX_NAMED_RIVALS: usize = 5;

/// A minimum and a maximum for the number of cells that hold any symbol from a given set.
#[derive(Clone, Debug)]
pub struct Quota {
    /// A flag for each symbol, which is true if the symbol counts toward this quota.
    pub members: Vec<bool>,
    /// Whether the quota counts whole tiles instead of cells, so that a tile that covers several
    /// cells counts once.
    pub counts_tiles: bool,
    /// The command-line options that set this quota, in the form in which an error message quotes
    /// them.
    pub flags: String,
    pub min: usize,
    pub max: usize,
}

impl Quota {
    fn member_set(&self) -> Vec<u64> {
        let symbols = 0..self.members.len();
        let members = symbols.filter(|&symbol| self.members[symbol]);
        bits::collect(self.members.len().div_ceil(64), members)
    }
}

#[derive(Default)]
pub struct Quotas {
    list: Vec<Quota>,
}

impl Quotas {
    /// Adds a quota. If there is already a quota for the same symbols, the two are merged into one
    /// with the tighter bounds.
    pub fn add(&mut self, new: Quota) {
        let mut known = self.list.iter_mut();
        match known
            .find(|quota| quota.members == new.members && quota.counts_tiles == new.counts_tiles)
        {
            Some(quota) => {
                quota.flags = format!("{} with {}", quota.flags, new.flags);
                quota.min = quota.min.max(new.min);
                quota.max = quota.max.min(new.max);
            }
            None => self.list.push(new),
        }
    }

    /// Returns the quotas, with each maximum lowered to leave room for the minimums of other
    /// symbols. For example, if `cell_count` is 100 and at least 30 cells must be water, at most 70
    /// can be walls.
    pub fn share_out(self, cell_count: usize) -> Vec<Quota> {
        let sets: Vec<Vec<u64>> = self.list.iter().map(Quota::member_set).collect();
        let mut fitted = self.list.clone();
        for (quota, set) in fitted.iter_mut().zip(&sets) {
            let rivals = self.rivals(set, &sets);
            let taken = rivals.iter().map(|rival| rival.min);
            let room = taken.fold(cell_count, usize::saturating_sub);
            quota.max = quota.max.min(room);
            if quota.min > room {
                quota.flags = flags_with_rivals(quota, &rivals);
            }
        }
        fitted
    }

    /// Returns quotas that compete for cells with the symbols in `set`: each has a minimum, and
    /// counts only other symbols. The returned quotas share no symbol with each other either, so
    /// their minimums can be added up.
    fn rivals(&self, set: &[u64], sets: &[Vec<u64>]) -> Vec<&Quota> {
        let mut rivals = Vec::new();
        let mut counted = set.to_vec();
        for (other, other_set) in self.list.iter().zip(sets) {
            if other.min > 0 && !bits::overlap(other_set, &counted) {
                bits::unite(&mut counted, other_set);
                rivals.push(other);
            }
        }
        rivals
    }
}

fn flags_with_rivals(quota: &Quota, rivals: &[&Quota]) -> String {
    let mut flags = quota.flags.clone();
    for rival in rivals.iter().take(MAX_NAMED_RIVALS) {
        flags += &format!(" with {}", rival.flags);
    }
    if rivals.len() > MAX_NAMED_RIVALS {
        flags += &format!(" and {} more", rivals.len() - MAX_NAMED_RIVALS);
    }
    flags
}
