//! The rules for a whole map: how to ask for each, and what it means.

use super::space::{Point, SIDES, Space, add, opposite, points};
use super::tiles::has_arm;
use super::{Flag, HOLE};

#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Border(char),
    Require {
        glyph: char,
        sign: &'static str,
        amount: Amount,
    },
    UseAll,
    ConnectedGlyph(char),
    ConnectedLines,
    Loop,
    ForbidBlock {
        glyph: char,
        side: isize,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Amount {
    Cells(usize),
    Percent(usize),
}

/// A finished map.
pub struct Filled<'a> {
    pub space: Space,
    pub cells: &'a [char],
    /// Whether every pattern, or every orientation of every tile, appears in it.
    pub uses_all: bool,
}

impl Rule {
    pub fn flag(&self) -> Flag {
        match *self {
            Self::Border(glyph) => Flag::new("border", symbol(glyph)),
            Self::Require {
                glyph,
                sign,
                amount,
            } => match amount {
                Amount::Cells(count) => {
                    Flag::new("require", format!("{}{sign}{count}", symbol(glyph)))
                }
                Amount::Percent(share) => {
                    Flag::new("require", format!("{}{sign}{share}%", symbol(glyph)))
                }
            },
            Self::UseAll => Flag::switch("use-all"),
            Self::ConnectedGlyph(glyph) => Flag::new("connected", symbol(glyph)),
            Self::ConnectedLines => Flag::new("connected", "line"),
            Self::Loop => Flag::new("loop", "line"),
            Self::ForbidBlock { glyph, side } => {
                Flag::new("forbid-block", format!("{}:{side}", symbol(glyph)))
            }
        }
    }

    pub fn holds(&self, map: &Filled<'_>) -> bool {
        match *self {
            Self::Border(glyph) => map.has_border(glyph),
            Self::Require {
                glyph,
                sign,
                amount,
            } => map.has_amount(glyph, sign, amount),
            Self::UseAll => map.uses_all,
            Self::ConnectedGlyph(glyph) => map.region_count(|cell, _| cell == glyph) <= 1,
            Self::ConnectedLines => map.region_count(has_arm) <= 1,
            Self::Loop => map.lines_are_closed() && map.region_count(has_arm) == 1,
            Self::ForbidBlock { glyph, side } => !map.has_block(glyph, side),
        }
    }

    pub fn is_exportable(&self) -> bool {
        !matches!(self, Self::Loop | Self::ForbidBlock { .. })
    }

    /// Whether its flag can be given twice and still mean two rules.
    pub fn is_repeatable(&self) -> bool {
        matches!(self, Self::Require { .. } | Self::ForbidBlock { .. })
    }
}

/// How an option names a glyph.
pub fn symbol(glyph: char) -> String {
    match glyph {
        ' ' => "space".to_owned(),
        other => other.to_string(),
    }
}

impl Filled<'_> {
    /// The glyph at `point`. Past an open edge is as a hole.
    fn at(&self, point: Point) -> char {
        let index = self.space.index(point);
        index.map_or(HOLE, |index| self.cells[index])
    }

    fn has_border(&self, glyph: char) -> bool {
        let [width, height, _] = self.space.size;
        points(self.space.size).into_iter().all(|point| {
            let [x, y, _] = point;
            let is_inside = 0 < x && x + 1 < width && 0 < y && y + 1 < height;
            is_inside || [glyph, HOLE].contains(&self.at(point))
        })
    }

    fn has_amount(&self, glyph: char, sign: &str, amount: Amount) -> bool {
        let count = self.cells.iter().filter(|&&cell| cell == glyph).count();
        let total = self.cells.iter().filter(|&&cell| cell != HOLE).count();
        let hundredths = match amount {
            Amount::Cells(cells) => 100 * cells,
            Amount::Percent(share) => share * total,
        };
        match sign {
            ">=" => 100 * count >= hundredths,
            "<=" => 100 * count <= hundredths,
            _ => count == (hundredths + 50) / 100,
        }
    }

    /// The regions of the cells that reach toward some side. Two join if each reaches the other.
    fn region_count(&self, reaches: impl Fn(char, Point) -> bool) -> usize {
        let mut is_seen = vec![false; self.cells.len()];
        let mut count = 0;
        for (index, start) in points(self.space.size).into_iter().enumerate() {
            let is_member = SIDES.iter().any(|&side| reaches(self.at(start), side));
            if is_seen[index] || !is_member {
                continue;
            }
            count += 1;
            let mut stack = vec![start];
            while let Some(point) = stack.pop() {
                let index = self.space.index(point).unwrap();
                if is_seen[index] {
                    continue;
                }
                is_seen[index] = true;
                for side in SIDES {
                    let next = add(point, side);
                    if reaches(self.at(point), side) && reaches(self.at(next), opposite(side)) {
                        stack.push(next);
                    }
                }
            }
        }
        count
    }

    /// Whether every cell has no arm or two, and none leads off the map.
    fn lines_are_closed(&self) -> bool {
        points(self.space.size).into_iter().all(|point| {
            let mut arms = SIDES.to_vec();
            arms.retain(|&side| has_arm(self.at(point), side));
            let stays_on_map = arms.iter().all(|&side| self.at(add(point, side)) != HOLE);
            matches!(arms.len(), 0 | 2) && stays_on_map
        })
    }

    fn has_block(&self, glyph: char, side: isize) -> bool {
        let square = points([side, side, 1]);
        let is_block = |corner: Point| square.iter().all(|&at| self.at(add(corner, at)) == glyph);
        points(self.space.size).into_iter().any(is_block)
    }
}
