//! Follows the *runs* of a map: straight lines of one symbol, such as a ladder or a pipe. A run is
//! *stretched* if it is much longer than any run of its symbol in the samples.

use std::collections::BTreeMap;
use std::iter;
use std::sync::Arc;

use crate::grid::{Grid, Link, Neighbours, Offset, Point, reversed};
use crate::model::Placement;
use crate::solve::Random;

/// A run may always be this long.
const MIN_LIMIT: usize = 5;
/// Each stretched run counts as this many nodes of excess, on top of its own.
const STRETCH_COST: usize = 5;
/// The widest margin that is erased round a stretched run.
const MAX_MARGIN: usize = 5;
/// Runs are cut where the row or column is a multiple of this, so that following one stays cheap.
const SECTION_LENGTH: usize = 256;
/// The limit of a symbol that fills areas, such as sky.
const NO_LIMIT: usize = usize::MAX;

#[derive(Clone, Debug)]
pub struct Runs {
    grid: Grid,
    /// The neighbours along each axis. Direction `2 * axis` leads forward, and the next one back.
    neighbours: Arc<Neighbours>,
    /// The greatest length of a run that is not stretched, by axis and then by symbol.
    limits: Arc<[Vec<usize>]>,
    /// The symbol of each decided node.
    symbols: Vec<Option<u16>>,
    /// The nodes by which each stretched run is too long, by the run's axis and its first node.
    stretched: BTreeMap<(usize, usize), usize>,
}

impl Runs {
    /// `symbol_of` gives the symbol that stands for each pattern.
    pub fn new(placements: &[Placement], symbol_of: &[u16], grid: Grid) -> Self {
        let mut axes: Vec<Offset> = grid.topology.side_offsets();
        axes.retain(|&offset| offset > reversed(offset));
        let both_ways: Vec<Offset> = axes.iter().flat_map(|&it| [it, reversed(it)]).collect();
        Self {
            grid,
            neighbours: Arc::new(neighbours_in_sections(grid, &both_ways)),
            limits: limits(placements, symbol_of, &axes).into(),
            symbols: vec![None; grid.size.count()],
            stretched: BTreeMap::new(),
        }
    }

    /// Lists the nodes that follow `node` in `direction`, for as long as they hold `symbol`.
    fn stretch(&self, node: usize, direction: usize, symbol: u16) -> impl Iterator<Item = usize> {
        let next = move |&it: &usize| self.neighbours.at(it, direction);
        iter::successors(next(&node), next).take_while(move |&it| self.symbols[it] == Some(symbol))
    }

    /// Notes that `node` now holds `symbol`, or is undecided.
    pub fn set(&mut self, node: usize, symbol: Option<u16>) {
        if symbol == self.symbols[node] {
            return;
        }
        if let Some(old) = self.symbols[node].take() {
            self.rejoin(node, old);
        }
        self.symbols[node] = symbol;
        if let Some(new) = symbol {
            self.rejoin(node, new);
        }
    }

    /// Brings the runs of `symbol` on both sides of `node` up to date, after `node` has gained or lost it.
    fn rejoin(&mut self, node: usize, symbol: u16) {
        for axis in 0..self.limits.len() {
            let limit = self.limits[axis][usize::from(symbol)];
            if limit == NO_LIMIT {
                continue;
            }
            let after = self.stretch(node, 2 * axis, symbol).count();
            let before = self.stretch(node, 2 * axis + 1, symbol).count();
            if before + 1 + after <= limit {
                continue;
            }
            let first = self
                .stretch(node, 2 * axis + 1, symbol)
                .last()
                .unwrap_or(node);
            let is_joined = self.symbols[node].is_some();
            let lengths = if is_joined {
                [before + 1 + after, 0]
            } else {
                [before, after]
            };
            let next = self.neighbours.at(node, 2 * axis).filter(|_| after > 0);
            for (start, length) in [Some(first), next].into_iter().zip(lengths) {
                let Some(start) = start else { continue };
                if length > limit {
                    self.stretched.insert((axis, start), length - limit);
                } else {
                    self.stretched.remove(&(axis, start));
                }
            }
        }
    }

    /// Returns how bad the stretched runs are, in nodes.
    pub fn excess(&self) -> usize {
        self.stretched
            .values()
            .map(|excess| excess + STRETCH_COST)
            .sum()
    }

    /// Picks a stretched run, and returns its nodes together with those round it.
    pub fn stretched_area(&self, random: &mut Random) -> Option<Vec<usize>> {
        let index = random.below(self.stretched.len());
        let &(axis, first) = self.stretched.keys().nth(index)?;
        let run = iter::once(first).chain(self.stretch(first, 2 * axis, self.symbols[first]?));
        let radius = 1 + random.below(MAX_MARGIN);
        let mut nodes: Vec<usize> = run.flat_map(|it| self.grid.around(it, radius)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        Some(nodes)
    }
}

fn neighbours_in_sections(grid: Grid, offsets: &[Offset]) -> Neighbours {
    let open = Grid {
        wrap: [false; 3],
        ..grid
    };
    let section = |point: Point| point.map(|coordinate| coordinate / SECTION_LENGTH);
    let mut cuts = Vec::new();
    for (place, point) in grid.size.points().enumerate() {
        for (direction, &offset) in offsets.iter().enumerate() {
            if open
                .shift(point, offset)
                .is_some_and(|it| section(it) != section(point))
            {
                cuts.push(Link { place, direction });
            }
        }
    }
    let mut neighbours = Neighbours::new(open, offsets);
    neighbours.cut(&cuts);
    neighbours
}

/// Returns the greatest length of a run that is not stretched, by axis and then by symbol. That is a
/// little less than twice the samples' longest.
fn limits(placements: &[Placement], symbol_of: &[u16], axes: &[Offset]) -> Vec<Vec<usize>> {
    let symbol_count = symbol_of.iter().max().map_or(0, |&it| usize::from(it) + 1);
    let mut longest = vec![vec![0; symbol_count]; axes.len()];
    let mut fills_areas = vec![false; symbol_count];
    for placement in placements {
        let grid = Grid {
            wrap: [false; 3],
            ..placement.corners
        };
        let symbol_at = |point| {
            placement
                .at(point)
                .map(|pattern| usize::from(symbol_of[pattern]))
        };
        let ring = grid.topology.offsets_within(1);
        for point in grid.size.points() {
            let Some(symbol) = symbol_at(point) else {
                continue;
            };
            let same = |from, offset| {
                grid.shift(from, offset)
                    .filter(|&it| symbol_at(it) == Some(symbol))
            };
            fills_areas[symbol] =
                fills_areas[symbol] || ring.iter().all(|&offset| same(point, offset).is_some());
            for (longest, &axis) in longest.iter_mut().zip(axes) {
                if same(point, reversed(axis)).is_none() {
                    let length = iter::successors(Some(point), |&it| same(it, axis)).count();
                    longest[symbol] = length.max(longest[symbol]);
                }
            }
        }
    }
    let limit = |(&length, &fills): (&usize, &bool)| {
        if fills {
            NO_LIMIT
        } else {
            MIN_LIMIT.max(length + length * 3 / 4)
        }
    };
    longest
        .iter()
        .map(|it| it.iter().zip(&fills_areas).map(limit).collect())
        .collect()
}
