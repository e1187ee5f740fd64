//! The rules for a whole map: how to ask for each, and what it means.

use std::collections::BTreeSet;

use super::space::{Point, SIDES, Shape, Space, add, opposite, points};
use super::{Flag, HOLE, Input, Symbol};

#[derive(Clone, Debug)]
pub(super) enum Rule {
    Border(Symbol),
    Require {
        symbol: Symbol,
        sign: &'static str,
        amount: Amount,
    },
    UseAll,
    Connected(Walkable),
    Loop,
    ForbidBlock {
        symbol: Symbol,
        size: Point,
    },
    /// With an index into `SIDES`.
    Side {
        side: usize,
        symbol: Symbol,
    },
    Apart {
        symbols: [Symbol; 2],
        distance: usize,
    },
    Mirror(&'static str),
    Tree(Walkable),
    Path {
        over: Walkable,
        ends: [End; 2],
        min_length: usize,
    },
}

#[derive(Clone, Debug)]
pub(super) enum Walkable {
    Symbol(Symbol),
    Lines,
}

#[derive(Clone, Debug)]
pub(super) enum End {
    Symbol(Symbol),
    Side(usize),
}

fn side_name(side: usize) -> &'static str {
    Shape::Cube.side_name(SIDES[side])
}

impl Walkable {
    fn name(&self) -> &str {
        match self {
            Self::Symbol(symbol) => &symbol.name,
            Self::Lines => "line",
        }
    }
}

impl End {
    fn name(&self) -> String {
        match self {
            Self::Symbol(symbol) => symbol.name.clone(),
            Self::Side(side) => format!("side:{}", side_name(*side)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Amount {
    Cells(usize),
    Percent(usize),
}

/// A finished map.
pub(super) struct Filled<'a> {
    pub input: &'a Input,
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
        } = self
        {
            flags.extend([Flag::new("from", from.name()), Flag::new("to", to.name())]);
            flags.extend((*min_length > 1).then(|| Flag::new("path-length", min_length)));
        }
        flags
    }

    pub fn flag(&self) -> Flag {
        match self {
            Self::Border(symbol) => Flag::new("border", &symbol.name),
            Self::Require {
                symbol,
                sign,
                amount,
            } => match amount {
                Amount::Cells(count) => {
                    Flag::new("require", format!("{}{sign}{count}", symbol.name))
                }
                Amount::Percent(share) => {
                    Flag::new("require", format!("{}{sign}{share}%", symbol.name))
                }
            },
            Self::UseAll => Flag::switch("use-all"),
            Self::Connected(over) => Flag::new("connected", over.name()),
            Self::Loop => Flag::new("loop", "line"),
            Self::ForbidBlock { symbol, size } => {
                let [width, height, depth] = size;
                Flag::new(
                    "forbid-block",
                    format!("{}:{width}x{height}x{depth}", symbol.name),
                )
            }
            Self::Side { side, symbol } => {
                Flag::new("side", format!("{}={}", side_name(*side), symbol.name))
            }
            Self::Apart {
                symbols: [a, b],
                distance,
            } if a == b => Flag::new("apart", format!("{}:{distance}", a.name)),
            Self::Apart {
                symbols: [a, b],
                distance,
            } => Flag::new("apart", format!("{},{}:{distance}", a.name, b.name)),
            Self::Mirror(axes) => Flag::new("mirror", axes),
            Self::Tree(over) => Flag::new("tree", over.name()),
            Self::Path { over, .. } => Flag::new("path", over.name()),
        }
    }

    pub fn holds(&self, map: &Filled<'_>) -> bool {
        match self {
            Self::Border(symbol) => (0..4).all(|side| map.is_lined(side, symbol)),
            Self::Require {
                symbol,
                sign,
                amount,
            } => map.has_amount(symbol, sign, *amount),
            Self::UseAll => map.uses_all,
            Self::Connected(over) => map.region_count(over) <= 1,
            Self::Loop => map.lines_are_closed() && map.region_count(&Walkable::Lines) == 1,
            Self::ForbidBlock { symbol, size } => !map.has_block(symbol, *size),
            Self::Side { side, symbol } => map.is_lined(*side, symbol),
            Self::Apart { symbols, distance } => map.keeps_apart(symbols, *distance),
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
                .is_some_and(|length| length >= *min_length),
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

impl Filled<'_> {
    /// The cell at `point`. Past an open edge is as a hole.
    fn at(&self, point: Point) -> char {
        let index = self.space.index(point);
        index.map_or(HOLE, |index| self.cells[index])
    }

    fn points(&self) -> impl Iterator<Item = Point> + use<> {
        points(self.space.size).into_iter()
    }

    fn sides(&self) -> impl Iterator<Item = Point> + use<> {
        self.input.shape().sides().iter().copied()
    }

    /// `point`, brought back into the map along the axes that wrap.
    fn wrapped(&self, point: Point) -> Point {
        let Space { size, wrap } = self.space;
        [0, 1, 2].map(|axis| {
            if wrap[axis] {
                point[axis].rem_euclid(size[axis])
            } else {
                point[axis]
            }
        })
    }

    fn step(&self, point: Point, side: Point) -> Point {
        self.wrapped(self.input.shape().step(point, side))
    }

    fn reaches(&self, over: &Walkable, point: Point, side: Point) -> bool {
        match over {
            Walkable::Symbol(symbol) => symbol.selects(self.at(point)),
            Walkable::Lines => self
                .input
                .piece(self.at(point))
                .is_some_and(|it| it.has_line(side)),
        }
    }

    fn holds(&self, over: &Walkable, point: Point) -> bool {
        self.sides().any(|side| self.reaches(over, point, side))
    }

    fn is_linked(&self, over: &Walkable, point: Point, side: Point) -> bool {
        self.reaches(over, point, side)
            && self.reaches(over, self.step(point, side), opposite(side))
    }

    /// The first piece of the tile at `point` and where that lies, which may be outside the map. If
    /// `over` has only a part of the tile, each cell stands for itself.
    fn unit(&self, over: &Walkable, point: Point) -> (char, Point) {
        let cell = self.at(point);
        match (self.input.piece(cell), over) {
            (None, _) => (cell, point),
            (Some(piece), Walkable::Symbol(symbol))
                if !piece.whole.iter().all(|&it| symbol.selects(it)) =>
            {
                (cell, point)
            }
            (Some(piece), _) => (
                piece.whole[0],
                self.wrapped(add(point, opposite(piece.position))),
            ),
        }
    }

    /// The tiles that `over` holds, with each large tile once.
    fn units(&self, over: &Walkable) -> BTreeSet<(char, Point)> {
        let members = self.points().filter(|&point| self.holds(over, point));
        members.map(|point| self.unit(over, point)).collect()
    }

    fn is_lined(&self, side: usize, symbol: &Symbol) -> bool {
        let mut along = self.points().filter(|&point| self.is_on_side(point, side));
        along.all(|point| self.at(point) == HOLE || symbol.selects(self.at(point)))
    }

    fn has_amount(&self, symbol: &Symbol, sign: &str, amount: Amount) -> bool {
        let total = self.cells.iter().filter(|&&cell| cell != HOLE).count();
        let (count, hundredths) = match amount {
            Amount::Cells(tiles) => (
                self.units(&Walkable::Symbol(symbol.clone())).len(),
                100 * tiles,
            ),
            Amount::Percent(share) => (
                self.cells.iter().filter(|&&it| symbol.selects(it)).count(),
                share * total,
            ),
        };
        match sign {
            ">=" => 100 * count >= hundredths,
            "<=" => 100 * count <= hundredths,
            _ => count == (hundredths + 50) / 100,
        }
    }

    /// The cells that are 0, 1, 2 and so on steps away from the nearest of `starts`.
    fn rings(
        &self,
        starts: Vec<Point>,
        may_cross: &dyn Fn(Point, Point) -> bool,
    ) -> Vec<Vec<Point>> {
        let mut seen = starts.clone();
        let mut rings = vec![starts];
        loop {
            let mut ring = Vec::new();
            for &point in rings.last().unwrap() {
                for side in self.sides() {
                    let next = self.step(point, side);
                    if self.space.index(next).is_some()
                        && !seen.contains(&next)
                        && may_cross(point, side)
                    {
                        seen.push(next);
                        ring.push(next);
                    }
                }
            }
            if ring.is_empty() {
                return rings;
            }
            rings.push(ring);
        }
    }

    fn region_count(&self, over: &Walkable) -> usize {
        let mut left: Vec<Point> = self.points().filter(|&it| self.holds(over, it)).collect();
        let mut count = 0;
        while let Some(&start) = left.first() {
            let region = self
                .rings(vec![start], &|point, side| {
                    self.is_linked(over, point, side)
                })
                .concat();
            left.retain(|point| !region.contains(point));
            count += 1;
        }
        count
    }

    /// Whether every tile has no arm or two, and both of those lead to cells of the map.
    fn lines_are_closed(&self) -> bool {
        let mut linked_arm_count = 0;
        for point in self.points() {
            let Some(piece) = self.input.piece(self.at(point)) else {
                continue;
            };
            if !matches!(piece.whole_arm_count, 0 | 2) {
                return false;
            }
            let is_linked = |&&side: &&Point| self.at(self.step(point, side)) != HOLE;
            linked_arm_count += piece.arms.iter().filter(is_linked).count();
        }
        linked_arm_count == 2 * self.units(&Walkable::Lines).len()
    }

    fn is_on_side(&self, point: Point, side: usize) -> bool {
        let open = Space {
            wrap: [false; 3],
            ..self.space
        };
        open.index(add(point, SIDES[side])).is_none()
    }

    /// The steps between two hexagons, or the largest gap between two squares along any axis.
    fn distance(&self, a: Point, b: Point) -> usize {
        if self.input.shape().staggered_axis().is_some() {
            let rings = self.rings(vec![a], &|_, _| true);
            return rings.iter().position(|ring| ring.contains(&b)).unwrap();
        }
        let gap = |axis: usize| {
            let direct = a[axis].abs_diff(b[axis]);
            match self.space.wrap[axis] {
                true => direct.min(self.space.size[axis] as usize - direct),
                false => direct,
            }
        };
        gap(0).max(gap(1)).max(gap(2))
    }

    /// A large tile is measured from its first piece.
    fn keeps_apart(&self, symbols: &[Symbol; 2], distance: usize) -> bool {
        let [first, second] = symbols.clone().map(|symbol| {
            let over = Walkable::Symbol(symbol);
            let is_first =
                |&it: &Point| self.holds(&over, it) && self.unit(&over, it).0 == self.at(it);
            Vec::from_iter(self.points().filter(is_first))
        });
        first.iter().all(|&a| {
            second
                .iter()
                .all(|&b| a == b || self.distance(a, b) >= distance)
        })
    }

    fn is_mirrored(&self, axis: usize) -> bool {
        self.points().all(|point| {
            let mut opposite = point;
            opposite[axis] = self.space.size[axis] - 1 - point[axis];
            let [cell, other] = [self.at(point), self.at(opposite)];
            let image = self
                .input
                .piece(cell)
                .map_or(Some(cell), |it| it.images[axis]);
            cell == HOLE || other == HOLE || image == Some(other)
        })
    }

    /// A large tile counts as one cell.
    fn is_tree(&self, over: &Walkable) -> bool {
        let mut link_ends = 0;
        for point in self.points() {
            let piece = self.input.piece(self.at(point));
            for side in self
                .sides()
                .filter(|&side| self.is_linked(over, point, side))
            {
                let is_inner = piece.is_some_and(|it| it.next_piece(side).is_some());
                let is_in_unit =
                    is_inner && self.unit(over, point) == self.unit(over, self.step(point, side));
                link_ends += usize::from(!is_in_unit);
            }
        }
        self.region_count(over) == 1 && link_ends / 2 + 1 == self.units(over).len()
    }

    /// The cells that it visits.
    fn shortest_walk(&self, over: &Walkable, ends: &[End; 2]) -> Option<usize> {
        let has_end_symbol = |point: Point| {
            let selects = |end: &End| matches!(end, End::Symbol(it) if it.selects(self.at(point)));
            ends.iter().any(selects)
        };
        let reaches = |point: Point, side: Point| {
            self.reaches(over, point, side) || (has_end_symbol(point) && !self.holds(over, point))
        };
        let is_end = |end: &End, point: Point| match end {
            End::Symbol(symbol) => symbol.selects(self.at(point)),
            End::Side(side) => {
                self.is_on_side(point, *side) && self.sides().any(|it| reaches(point, it))
            }
        };
        let starts = self.points().filter(|&it| is_end(&ends[0], it)).collect();
        let rings = self.rings(starts, &|point, side| {
            reaches(point, side) && reaches(self.step(point, side), opposite(side))
        });
        let has_end = |ring: &Vec<Point>| ring.iter().any(|&it| is_end(&ends[1], it));
        Some(1 + rings.iter().position(has_end)?)
    }

    fn has_block(&self, symbol: &Symbol, size: Point) -> bool {
        let block = points(size);
        let is_block = |corner: Point| {
            block
                .iter()
                .all(|&it| symbol.selects(self.at(add(corner, it))))
        };
        self.points().any(is_block)
    }
}
