//! Samples of hexagons, and the patterns that follow.

use std::collections::{BTreeSet, HashSet};

use super::Flag;
use super::sample::Pattern;
use super::space::{Block, Point, Shape, Space, add, points};

#[derive(Clone, Debug)]
pub struct HexagonSample {
    pub shape: Shape,
    pub cells: Block,
    /// Whether a pattern is a cell with its six neighbours. Otherwise it is one cell.
    pub has_flowers: bool,
}

impl HexagonSample {
    pub fn csv(&self) -> String {
        let row = |row: &[char]| Vec::from_iter(row.iter().map(char::to_string)).join(",") + "\n";
        self.cells
            .cells
            .chunks(self.cells.size[0] as usize)
            .map(row)
            .collect()
    }

    pub fn flags(&self) -> Vec<Flag> {
        vec![
            Flag::new("grid", self.shape.grid().unwrap()),
            Flag::new("pattern-size", if self.has_flowers { 3 } else { 1 }),
        ]
    }

    /// The offset of each cell of a pattern from its middle, which comes first.
    fn window(&self) -> Vec<Point> {
        let petals = self.shape.sides().iter().filter(|_| self.has_flowers);
        [[0; 3]].into_iter().chain(petals.copied()).collect()
    }

    fn at(&self, point: Point, offset: Point) -> Option<char> {
        let space = Space {
            size: self.cells.size,
            wrap: [false; 3],
        };
        Some(self.cells.cells[space.index(self.shape.step(point, offset))?])
    }

    pub fn patterns(&self) -> Vec<Pattern> {
        let pattern = |middle| {
            self.window()
                .into_iter()
                .map(|it| self.at(middle, it))
                .collect()
        };
        let patterns: BTreeSet<Pattern> = points(self.cells.size)
            .into_iter()
            .filter_map(pattern)
            .collect();
        patterns.into_iter().collect()
    }

    /// Whether `second` may lie toward `side` of `first`.
    pub fn may_touch(&self, first: &Pattern, side: Point, second: &Pattern) -> bool {
        if !self.has_flowers {
            let pair = |point| Some([self.at(point, [0; 3])?, self.at(point, side)?]);
            let pairs: HashSet<_> = points(self.cells.size)
                .into_iter()
                .filter_map(pair)
                .collect();
            return pairs.contains(&[first[0], second[0]]);
        }
        let window = self.window();
        window.iter().zip(second).all(|(&offset, &cell)| {
            let in_first = window.iter().position(|&it| it == add(offset, side));
            in_first.is_none_or(|index| first[index] == cell)
        })
    }
}
