//! Maps, finished or not, as everything that draws or writes them sees them.

use std::sync::Arc;

use crate::grid::{Point, Raster, Size};
use crate::model::{Cell, Model, Symbol};
use crate::solve::bits;

/// What a wave holds at one point.
#[derive(Clone, Copy, Debug)]
pub enum Candidates<'a> {
    One(u16),
    /// The symbol in `slot` of any pattern of `domain`.
    Several {
        domain: &'a [u64],
        slot: usize,
    },
    Hole,
}

impl Candidates<'_> {
    /// Each symbol that is still possible, with the weight of the patterns behind it, in the order of the symbols.
    pub fn odds(self, model: &Model) -> Vec<(u16, u32)> {
        let (domain, slot) = match self {
            Self::One(symbol) => return vec![(symbol, 1)],
            Self::Hole => return Vec::new(),
            Self::Several { domain, slot } => (domain, slot),
        };
        let mut odds: Vec<(u16, u32)> = Vec::new();
        for pattern in bits::members(domain) {
            let (symbol, share) = (
                model.pattern(pattern)[slot],
                model.rules.scaled_weight(pattern),
            );
            match odds.binary_search_by_key(&symbol, |entry| entry.0) {
                Ok(at) => odds[at].1 += share,
                Err(at) => odds.insert(at, (symbol, share)),
            }
        }
        odds
    }

    /// Each symbol that is still possible with its chance, likeliest first.
    pub fn chances(self, model: &Model) -> Vec<(u16, f64)> {
        let mut odds = self.odds(model);
        odds.sort_by_key(|entry| std::cmp::Reverse(entry.1));
        let total: f64 = odds.iter().map(|entry| f64::from(entry.1)).sum();
        odds.into_iter()
            .map(|(symbol, share)| (symbol, f64::from(share) / total))
            .collect()
    }

    /// A site is decided as soon as all its patterns agree on it.
    #[inline]
    pub fn cell(self, model: &Model) -> Cell {
        match self {
            Self::One(symbol) => Cell::Decided(symbol),
            Self::Hole => Cell::Hole,
            Self::Several { domain, slot } => {
                let mut symbols = bits::members(domain).map(|pattern| model.pattern(pattern)[slot]);
                symbols
                    .next()
                    .filter(|&first| symbols.all(|other| other == first))
                    .map_or(Cell::Undecided, Cell::Decided)
            }
        }
    }
}

/// Anything that can be drawn: a run in progress or a map.
pub trait Scene {
    fn model(&self) -> &Arc<Model>;
    fn size(&self) -> Size;
    fn candidates_at(&self, point: Point) -> Candidates<'_>;
}

/// A generated map. Its `Display` form is its text, a glyph for each cell.
#[derive(Clone, Debug)]
pub struct Map {
    pub(crate) model: Arc<Model>,
    pub(crate) cells: Raster<Cell>,
    pub(crate) seed: u64,
}

impl Map {
    /// A map that shows `symbols`, such as a sample or one pattern.
    pub(crate) fn showing(model: &Arc<Model>, symbols: &Raster<u16>) -> Self {
        Self {
            model: Arc::clone(model),
            cells: symbols.map(Cell::Decided),
            seed: 0,
        }
    }

    /// Its size in cells.
    pub fn size(&self) -> Size {
        self.cells.size
    }

    /// The symbol at `point`, or `None` if that is undecided, a hole or outside the map.
    pub fn get(&self, point: Point) -> Option<&Symbol> {
        match self.cells.size.contains(point).then(|| self.cells[point])? {
            Cell::Decided(symbol) => Some(&self.model.symbols[symbol as usize]),
            _ => None,
        }
    }
}

impl Scene for Map {
    fn model(&self) -> &Arc<Model> {
        &self.model
    }

    fn size(&self) -> Size {
        self.cells.size
    }

    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        match self.cells[point] {
            Cell::Decided(symbol) => Candidates::One(symbol),
            Cell::Undecided => Candidates::Several {
                domain: &self.model.rules.all,
                slot: 0,
            },
            Cell::Hole => Candidates::Hole,
        }
    }
}
