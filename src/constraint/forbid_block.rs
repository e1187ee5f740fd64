//! `--forbid-block`: no square of a given side is made of one symbol alone.

use super::parts::{Answer, Tracker};
use super::{Definition, Kind, Planner, Request};
use crate::error::Result;
use crate::grid::{Grid, Point, Size, reversed};
use crate::settings::{Parsed, parse_within};
use crate::solve::{Constraint, Context, Objection, Wave};

pub static DEFINITION: Definition = Definition::new("forbid-block", Kind::Local, plan)
    .help("No KxK square of it alone")
    .values("SYMBOL:K", |text| Block::parse(text).map(drop))
    .in_endless_maps()
    .on_the_plane();

const MAX_SIDE: usize = 64;

/// One `--forbid-block`.
struct Block {
    symbol: String,
    side: usize,
}

impl Block {
    fn parse(text: &str) -> Parsed<Self> {
        match text.rsplit_once(':') {
            Some((symbol, side)) if !symbol.is_empty() => Ok(Self {
                symbol: symbol.to_owned(),
                side: parse_within(side, 1..=MAX_SIDE)?,
            }),
            _ => Err("expected SYMBOL:K, such as space:3".into()),
        }
    }
}

fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    for Block { symbol, side } in request.parsed(Block::parse) {
        let constraint = ForbidBlock::new(planner.track_symbol(&symbol)?, side);
        planner.add(&format!("--forbid-block {symbol}:{side}"), constraint);
        planner.reach(side - 1);
    }
    Ok(())
}

/// Counts the sure members of every square. A square is named by its first corner.
#[derive(Clone, Debug)]
struct ForbidBlock {
    members: Tracker,
    square: Size,
    /// Where a square can be.
    corners: Grid,
    /// For each square, how many of its cells are sure to be members.
    filled: Vec<u32>,
    /// Squares to look at. Every square that is full, or has one open cell left to fill it, is
    /// among them.
    tight: Vec<Point>,
}

impl ForbidBlock {
    fn new(members: Tracker, side: usize) -> Self {
        let square = Size::flat(side, side);
        let corners = members.cells.layout.cells.windows(square);
        Self {
            members,
            square,
            corners,
            filled: vec![0; corners.size.count()],
            tight: Vec::new(),
        }
    }

    /// A cell of the square at `corner` that may or may not become a member.
    fn open_cell(&self, corner: Point) -> Option<usize> {
        let map = self.members.cells.layout.cells;
        self.square
            .points()
            .filter_map(|within| map.shift(corner, within.map(|step| step as i32)))
            .map(|point| map.size.index(point))
            .find(|&cell| self.members.at(cell) == Answer::Maybe)
    }
}

impl Constraint for ForbidBlock {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let map = self.members.cells.layout.cells;
        self.members.update_and_report(wave, nodes, |change| {
            let point = map.size.point(change.cell);
            for within in self.square.points() {
                let to_corner = reversed(within.map(|step| step as i32));
                let Some(corner) = map.shift(point, to_corner) else {
                    continue;
                };
                if !self.corners.size.contains(corner) {
                    continue;
                }
                let filled = &mut self.filled[self.corners.size.index(corner)];
                if change.new == Answer::Yes {
                    *filled += 1;
                } else if change.old == Answer::Yes {
                    *filled -= 1;
                }
                if *filled as usize + 1 >= self.square.count() {
                    self.tight.push(corner);
                }
            }
        });
    }

    fn update_cost(&self) -> u64 {
        Tracker::UPDATE_COST + 5 * self.square.count() as u64
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        // A full square stays on the list, since the undo that follows may not empty it.
        while let Some(&corner) = self.tight.last() {
            let filled = self.filled[self.corners.size.index(corner)] as usize;
            if filled == self.square.count() {
                let location = self.members.cells.layout.locate(corner);
                return Err(Objection::Broken(location.node));
            }
            if filled + 1 == self.square.count()
                && let Some(cell) = self.open_cell(corner)
            {
                self.members.force_no(context.wave, cell);
            }
            self.tight.pop();
        }
        Ok(())
    }
}
