//! Arithmetic on bounds for the counts of symbols, which shows a clash before any search.

/// Bounds on how many cells hold one of a set of symbols.
#[derive(Clone, Debug)]
pub struct Quota {
    /// An entry for each symbol.
    pub members: Vec<bool>,
    /// The options to blame, as messages quote them.
    pub flags: String,
    pub min: usize,
    pub max: usize,
}

#[derive(Default)]
pub struct Quotas {
    list: Vec<Quota>,
}

impl Quotas {
    /// Bounds on one set of symbols are merged.
    pub fn add(&mut self, new: Quota) {
        let mut known = self.list.iter_mut();
        match known.find(|quota| quota.members == new.members) {
            Some(quota) => {
                quota.flags = format!("{} with {}", quota.flags, new.flags);
                quota.min = quota.min.max(new.min);
                quota.max = quota.max.min(new.max);
            }
            None => self.list.push(new),
        }
    }

    /// Lowers each maximum to what the minimums of other symbols leave of `cell_count` cells.
    pub fn share_out(mut self, cell_count: usize) -> Vec<Quota> {
        for index in 0..self.list.len() {
            self.list[index] = self.fitted(&self.list[index], cell_count);
        }
        self.list
    }

    fn fitted(&self, quota: &Quota, cell_count: usize) -> Quota {
        let mut room = cell_count;
        let mut flags = quota.flags.clone();
        // Minimums add up only if their sets share no symbol.
        let mut counted = quota.members.clone();
        for other in &self.list {
            if other.min == 0 || intersect(&other.members, &counted) {
                continue;
            }
            for (is_counted, &is_member) in counted.iter_mut().zip(&other.members) {
                *is_counted |= is_member;
            }
            room = room.saturating_sub(other.min);
            flags = format!("{flags} with {}", other.flags);
        }

        let mut fitted = quota.clone();
        fitted.max = quota.max.min(room);
        if quota.min > room {
            fitted.flags = flags;
        }
        fitted
    }
}

fn intersect(first: &[bool], second: &[bool]) -> bool {
    first.iter().zip(second).any(|(&a, &b)| a && b)
}
