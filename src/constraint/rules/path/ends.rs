//! The `--from` and `--to` options, which say where the walk of `--path` may start and end.

use std::fmt;

use crate::constraint::shared::{Answer, Joins, Tracker};
use crate::constraint::{Planner, Program};
use crate::error::Result;
use crate::grid::{Region, Side};
use crate::settings::{Parsed, check_not_empty, parse_side};

/// The value of `--from` or `--to`.
#[derive(Clone, Debug)]
pub enum AskedEnd {
    Symbol(String),
    /// The walk may start or end at any walkable cell along this side of the map.
    Side(Side),
}

impl AskedEnd {
    pub fn parse(text: &str) -> Parsed<Self> {
        check_not_empty(text)?;
        match text.strip_prefix("side:") {
            Some(side) => parse_side(side).map(Self::Side),
            None => Ok(Self::Symbol(text.to_owned())),
        }
    }

    /// Writes clingo rules that make `atom` true for each cell `S` that qualifies as this end of
    /// the walk.
    pub fn export(&self, atom: &str, program: &mut Program<'_>) -> Result<()> {
        match self {
            Self::Symbol(symbol) => {
                for name in program.names(&program.model.select(symbol)?) {
                    writeln!(program.out, "{atom} :- symbol(S,{name}).")?;
                }
            }
            Self::Side(side) => {
                let position = side.face(program.size).start[side.axis()].to_string();
                let mut coordinates = ["X", "Y", "Z"];
                coordinates[side.axis()] = &position;
                let site = coordinates[..program.model.topology.dimensions()].join(",");
                writeln!(program.out, "{atom} :- path_inside(S), S = ({site}).")?;
            }
        }
        Ok(())
    }
}

/// Formats the end as it is written after `--from` or `--to`, such as `side:up`.
impl fmt::Display for AskedEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(symbol) => f.write_str(symbol),
            Self::Side(side) => write!(f, "side:{}", side.name()),
        }
    }
}

/// One end of the walk of `--path`. A cell qualifies if it lies in `region` and holds one of the
/// symbols in `members`.
#[derive(Clone, Debug)]
pub struct End {
    pub members: Tracker,
    region: Region,
    is_side: bool,
}

impl End {
    pub fn new(
        asked: &AskedEnd,
        joins: &Joins,
        flags: &str,
        planner: &mut Planner<'_>,
    ) -> Result<Self> {
        let size = planner.cells.layout.cells.size;
        Ok(match *asked {
            AskedEnd::Symbol(ref symbol) => Self {
                members: planner.track_symbol(symbol)?,
                region: Region::whole(size),
                is_side: false,
            },
            AskedEnd::Side(side) => {
                planner.need_side(flags, side)?;
                Self {
                    members: planner.track(joins.members())?,
                    region: side.face(size),
                    is_side: true,
                }
            }
        })
    }

    /// Tells whether `cell` qualifies as this end of the walk: yes, no, or not decided yet.
    pub fn at(&self, cell: usize) -> Answer {
        let answer = self.members.at(cell);
        let size = self.members.cells.layout.cells.size;
        if answer != Answer::No && (!self.is_side || self.region.contains(size.point(cell))) {
            answer
        } else {
            Answer::No
        }
    }

    /// Whether a walk that steps on `cell` has certainly reached this end. That holds if the cell
    /// already qualifies, or if the end is a side of the map and the cell is on it and may be
    /// walkable.
    pub fn is_forced_at(&self, cell: usize) -> bool {
        match self.at(cell) {
            Answer::Yes => true,
            Answer::Maybe => self.is_side,
            Answer::No => false,
        }
    }

    /// Lists the cells that can still qualify as this end of the walk.
    pub fn candidates(&self) -> impl Iterator<Item = usize> {
        let size = self.members.cells.layout.cells.size;
        let cells = self.region.points().map(move |point| size.index(point));
        cells.filter(|&cell| self.members.at(cell) != Answer::No)
    }
}
