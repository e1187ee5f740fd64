//! Arithmetic on bounds for the counts of symbols, which shows a clash before any search.

use crate::solve::bits;

const MAX_NAMED_RIVALS: usize = 5;

/// Bounds on how many cells hold one of a set of symbols.
#[derive(Clone, Debug)]
pub struct Quota {
    /// An entry for each symbol.
    pub members: Vec<bool>,
    /// Whether it counts tiles, of which some cover several cells.
    pub counts_tiles: bool,
    /// The options to blame, as messages quote them.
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
    /// Bounds on one set of symbols are merged.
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

    /// Lowers each maximum to what the minimums of other symbols leave of `cell_count` cells.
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

    /// Quotas whose minimums take cells that the symbols in `set` cannot have. They share no
    /// symbol with each other either, so that their minimums add up.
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
