//! `--from` and `--to`: where a walk may start, and where it may end.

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
    /// Any cell along it that can be walked on.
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

    /// Writes rules by which `atom` holds for each site `S` that is such an end.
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

/// Writes the end as the option spells it.
impl fmt::Display for AskedEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(symbol) => f.write_str(symbol),
            Self::Side(side) => write!(f, "side:{}", side.name()),
        }
    }
}

/// The cells of `region` that hold one of `members`.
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

    /// Whether `cell` is one.
    pub fn at(&self, cell: usize) -> Answer {
        let answer = self.members.at(cell);
        let size = self.members.cells.layout.cells.size;
        if answer != Answer::No && self.region.contains(size.point(cell)) {
            answer
        } else {
            Answer::No
        }
    }

    /// Whether `cell` is one, or would be one if it were walked on.
    pub fn is_forced_at(&self, cell: usize) -> bool {
        match self.at(cell) {
            Answer::Yes => true,
            Answer::Maybe => self.is_side,
            Answer::No => false,
        }
    }

    /// The cells that may be one.
    pub fn candidates(&self) -> impl Iterator<Item = usize> {
        let size = self.members.cells.layout.cells.size;
        let cells = self.region.points().map(move |point| size.index(point));
        cells.filter(|&cell| self.members.at(cell) != Answer::No)
    }
}
