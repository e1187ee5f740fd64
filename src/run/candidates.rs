//! What one cell of a wave may still become.

use std::cmp::Reverse;

use crate::model::{Cell, Model};
use crate::solve::bits;

#[derive(Clone, Copy, Debug)]
pub enum Candidates<'a> {
    /// The index of a symbol.
    One(u16),
    /// The symbol in `slot` of any pattern of `domain`. They may all be the same.
    Several {
        domain: &'a [u64],
        slot: usize,
    },
    Hole,
}

impl Candidates<'_> {
    /// Each symbol that is still possible, with the weight of the patterns behind it, in the order
    /// of the symbols.
    pub fn odds(self, model: &Model) -> Vec<(u16, u32)> {
        let (domain, slot) = match self {
            Self::One(symbol) => return vec![(symbol, 1)],
            Self::Hole => return Vec::new(),
            Self::Several { domain, slot } => (domain, slot),
        };
        let mut odds: Vec<(u16, u32)> = Vec::new();
        for pattern in bits::members(domain) {
            let symbol = model.pattern(pattern)[slot];
            let weight = model.rules.scaled_weight(pattern);
            match odds.binary_search_by_key(&symbol, |entry| entry.0) {
                Ok(index) => odds[index].1 += weight,
                Err(index) => odds.insert(index, (symbol, weight)),
            }
        }
        odds
    }

    /// Each symbol that is still possible with its chance, likeliest first.
    pub fn chances(self, model: &Model) -> Vec<(u16, f64)> {
        let mut odds = self.odds(model);
        odds.sort_by_key(|entry| Reverse(entry.1));
        let total: f64 = odds.iter().map(|entry| f64::from(entry.1)).sum();
        odds.into_iter()
            .map(|(symbol, weight)| (symbol, f64::from(weight) / total))
            .collect()
    }

    /// A cell is decided as soon as all its patterns agree on it.
    #[inline]
    pub fn cell(self, model: &Model) -> Cell {
        match self {
            Self::One(symbol) => Cell::Decided(symbol),
            Self::Hole => Cell::Hole,
            Self::Several { domain, slot } => {
                let mut symbols = bits::members(domain).map(|pattern| model.pattern(pattern)[slot]);
                let Some(first) = symbols.next() else {
                    return Cell::Undecided;
                };
                let is_agreed = symbols.all(|other| other == first);
                if is_agreed {
                    Cell::Decided(first)
                } else {
                    Cell::Undecided
                }
            }
        }
    }
}
