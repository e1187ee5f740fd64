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
        size: Point,
    },
    /// With an index into `SIDES`.
    Side {
        side: usize,
        glyph: char,
    },
    Apart {
        glyphs: [char; 2],
        distance: isize,
    },
    Mirror(&'static str),
    Tree(Walkable),
    Path {
        over: Walkable,
        ends: [End; 2],
        min_length: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Walkable {
    Glyph(char),
    Lines,
}

#[derive(Clone, Copy, Debug)]
pub enum End {
    Glyph(char),
    Side(usize),
}

const SIDE_NAMES: [&str; 6] = ["up", "right", "down", "left", "above", "below"];

impl Walkable {
    fn name(self) -> String {
        match self {
            Self::Glyph(glyph) => symbol(glyph),
            Self::Lines => "line".to_owned(),
        }
    }

    fn reaches(self, cell: char, side: Point) -> bool {
        match self {
            Self::Glyph(glyph) => cell == glyph,
            Self::Lines => has_arm(cell, side),
        }
    }

    fn holds(self, cell: char) -> bool {
        SIDES.iter().any(|&side| self.reaches(cell, side))
    }
}

impl End {
    fn name(self) -> String {
        match self {
            Self::Glyph(glyph) => symbol(glyph),
            Self::Side(side) => format!("side:{}", SIDE_NAMES[side]),
        }
    }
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
    /// Its own flag comes first.
    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = vec![self.flag()];
        if let Self::Path {
            ends: [from, to],
            min_length,
            ..
        } = *self
        {
            flags.extend([Flag::new("from", from.name()), Flag::new("to", to.name())]);
            flags.extend((min_length > 1).then(|| Flag::new("path-length", min_length)));
        }
        flags
    }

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
            Self::ForbidBlock {
                glyph,
                size: [width, height, depth],
            } => Flag::new(
                "forbid-block",
                format!("{}:{width}x{height}x{depth}", symbol(glyph)),
            ),
            Self::Side { side, glyph } => {
                Flag::new("side", format!("{}={}", SIDE_NAMES[side], symbol(glyph)))
            }
            Self::Apart {
                glyphs: [a, b],
                distance,
            } if a == b => Flag::new("apart", format!("{}:{distance}", symbol(a))),
            Self::Apart {
                glyphs: [a, b],
                distance,
            } => Flag::new("apart", format!("{},{}:{distance}", symbol(a), symbol(b))),
            Self::Mirror(axes) => Flag::new("mirror", axes),
            Self::Tree(over) => Flag::new("tree", over.name()),
            Self::Path { over, .. } => Flag::new("path", over.name()),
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
            Self::ForbidBlock { glyph, size } => !map.has_block(glyph, size),
            Self::Side { side, glyph } => {
                let mut cells = points(map.space.size).into_iter();
                cells.all(|point| {
                    !map.is_on_side(point, side) || [glyph, HOLE].contains(&map.at(point))
                })
            }
            Self::Apart { glyphs, distance } => map.keeps_apart(glyphs, distance),
            Self::Mirror(axes) => axes
                .chars()
                .all(|axis| map.is_mirrored(usize::from(axis == 'y'))),
            Self::Tree(over) => map.is_tree(over),
            Self::Path {
                over,
                ends,
                min_length,
            } => map
                .shortest_walk(over, ends)
                .is_some_and(|length| length >= min_length),
        }
    }

    pub fn is_exportable(&self) -> bool {
        !matches!(
            self,
            Self::Loop | Self::ForbidBlock { .. } | Self::Apart { .. }
        )
    }

    /// Whether its flag can be given twice and still mean two rules.
    pub fn is_repeatable(&self) -> bool {
        matches!(
            self,
            Self::Require { .. }
                | Self::ForbidBlock { .. }
                | Self::Apart { .. }
                | Self::Side { .. }
        )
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

    fn is_on_side(&self, point: Point, side: usize) -> bool {
        let open = Space {
            wrap: [false; 3],
            ..self.space
        };
        open.index(add(point, SIDES[side])).is_none()
    }

    fn keeps_apart(&self, glyphs: [char; 2], distance: isize) -> bool {
        let all = points(self.space.size);
        let [first, second] =
            glyphs.map(|glyph| all.iter().filter(move |&&it| self.at(it) == glyph));
        let gap = |a: &Point, b: &Point, axis: usize| {
            let direct = (a[axis] - b[axis]).abs();
            if self.space.wrap[axis] {
                direct.min(self.space.size[axis] - direct)
            } else {
                direct
            }
        };
        let are_apart = |a, b| a == b || (0..3).any(|axis| gap(a, b, axis) >= distance);
        first
            .into_iter()
            .all(|a| second.clone().all(|b| are_apart(a, b)))
    }

    fn is_mirrored(&self, axis: usize) -> bool {
        let pairs = [
            ["┗┛", "┏┓", "┣┫", "╺╸", "ab"],
            ["┗┏", "┛┓", "┻┳", "╹╻", "cd"],
        ][axis];
        points(self.space.size).into_iter().all(|point| {
            let mut opposite = point;
            opposite[axis] = self.space.size[axis] - 1 - point[axis];
            let cell = self.at(point);
            let pair = pairs.iter().find(|pair| pair.contains(cell));
            let image = pair.map_or(cell, |pair| pair.chars().find(|&it| it != cell).unwrap());
            cell == HOLE || [image, HOLE].contains(&self.at(opposite))
        })
    }

    fn is_tree(&self, over: Walkable) -> bool {
        let mut link_ends = 0;
        for point in points(self.space.size) {
            let is_linked = |&&side: &&Point| {
                over.reaches(self.at(point), side)
                    && over.reaches(self.at(add(point, side)), opposite(side))
            };
            link_ends += SIDES.iter().filter(is_linked).count();
        }
        let cell_count = self.cells.iter().filter(|&&cell| over.holds(cell)).count();
        self.region_count(|cell, side| over.reaches(cell, side)) == 1
            && link_ends / 2 + 1 == cell_count
    }

    /// The cells that it visits.
    fn shortest_walk(&self, over: Walkable, ends: [End; 2]) -> Option<usize> {
        let is_end_glyph = |cell: char| {
            ends.iter()
                .any(|end| matches!(*end, End::Glyph(it) if it == cell))
        };
        let reaches = |cell: char, side: Point| {
            over.reaches(cell, side) || (is_end_glyph(cell) && !over.holds(cell))
        };
        let is_end = |end: End, point: Point| match end {
            End::Glyph(glyph) => self.at(point) == glyph,
            End::Side(side) => {
                self.is_on_side(point, side) && SIDES.iter().any(|&it| reaches(self.at(point), it))
            }
        };
        let all = points(self.space.size);
        let mut reached: Vec<Point> = all
            .iter()
            .copied()
            .filter(|&it| is_end(ends[0], it))
            .collect();
        for length in 1..=all.len() {
            if reached.iter().any(|&point| is_end(ends[1], point)) {
                return Some(length);
            }
            for point in reached.clone() {
                for side in SIDES {
                    let next = add(point, side);
                    if reaches(self.at(point), side) && reaches(self.at(next), opposite(side)) {
                        reached.push(all[self.space.index(next).unwrap()]);
                    }
                }
            }
            reached.sort();
            reached.dedup();
        }
        None
    }

    fn has_block(&self, glyph: char, size: Point) -> bool {
        let square = points(size);
        let is_block = |corner: Point| square.iter().all(|&at| self.at(add(corner, at)) == glyph);
        points(self.space.size).into_iter().any(is_block)
    }
}
