//! What one cell of a wave may still become.

use std::cmp::Reverse;

use crate::model::{Cell, Model};
use crate::solve::bits;
use crate::sorting;

#[derive(Clone, Copy, Debug)]
pub enum Candidates<'a> {
    /// The cell is decided, and holds the symbol with this index.
    One(u16),
    /// The cell may become the symbol in `slot` of any pattern of `domain`. The patterns may all
    /// have the same symbol in that slot.
    Several {
        domain: &'a [u64],
        slot: usize,
    },
    Hole,
}

/// A symbol that a cell may still become, with the total weight of the patterns that would put it
/// there.
#[derive(Clone, Copy, Debug)]
pub struct SymbolWeight {
    pub symbol: u16,
    pub weight: u32,
}

/// A symbol that a cell may still become, with its probability from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub struct SymbolChance {
    pub symbol: u16,
    pub chance: f64,
}

impl<'a> Candidates<'a> {
    /// Returns the candidates of a cell that takes its symbol from `slot` of a node with this
    /// domain.
    #[inline]
    pub fn of_domain(model: &Model, domain: &'a [u64], slot: usize) -> Self {
        match bits::single(domain) {
            Some(pattern) => Self::One(model.pattern(pattern)[slot]),
            None => Self::Several { domain, slot },
        }
    }

    /// Lists each symbol that is still possible, in the order of the symbols.
    pub fn weights(self, model: &Model) -> Vec<SymbolWeight> {
        let (domain, slot) = match self {
            Self::One(symbol) => return vec![SymbolWeight { symbol, weight: 1 }],
            Self::Hole => return Vec::new(),
            Self::Several { domain, slot } => (domain, slot),
        };
        let mut weights: Vec<SymbolWeight> = Vec::new();
        for pattern in bits::members(domain) {
            let symbol = model.pattern(pattern)[slot];
            let weight = model.rules.scaled_weight(pattern);
            match weights.binary_search_by_key(&symbol, |entry| entry.symbol) {
                Ok(index) => weights[index].weight += weight,
                Err(index) => weights.insert(index, SymbolWeight { symbol, weight }),
            }
        }
        weights
    }

    /// Lists each symbol that is still possible, likeliest first.
    pub fn chances(self, model: &Model) -> Vec<SymbolChance> {
        let mut weights = self.weights(model);
        sorting::sort_by_key(&mut weights, |entry| Reverse(entry.weight));
        let total: f64 = weights.iter().map(|entry| f64::from(entry.weight)).sum();
        let chance = |entry: SymbolWeight| SymbolChance {
            symbol: entry.symbol,
            chance: f64::from(entry.weight) / total,
        };
        weights.into_iter().map(chance).collect()
    }

    /// Converts the candidates to the `Cell` that a map stores. The cell counts as decided as soon
    /// as all the remaining patterns agree on its symbol.
    #[inline(always)]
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
