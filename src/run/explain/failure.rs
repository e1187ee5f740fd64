//! The reason why there is no map, as data that a view or a game can point at.

use crate::error::{Error, ErrorKind};
use crate::grid::{Point, Side, Size};

#[derive(Clone, Debug)]
pub enum Failure {
    /// The search for one map failed.
    Search(Box<SearchFailure>),
    /// The input cannot fill the plane, because even a small map has no solution, and any plane
    /// would contain such a map.
    NoPlane(Box<SearchFailure>),
    /// No map was found that wraps, and the plane needs such a map to start from.
    PlaneNotFound { seed: u64 },
    /// Nothing was found that can follow the first `rows` rows of an endless map.
    DeadEnd { rows: u64 },
    /// The work stopped for a reason outside the search, such as a timeout or a lack of memory.
    Stopped(Error),
}

#[derive(Clone, Debug)]
pub struct SearchFailure {
    /// The size of the map that was searched for.
    pub size: Size,
    pub cause: Cause,
    /// The neighbours and restrictions that took away the candidates of a cell, if a cell was left
    /// with none.
    pub limits: Vec<Limit>,
    pub advice: Vec<Advice>,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// An odd number of lines with this edge label enter the area round `cell`, and no tile can end
    /// a line.
    LooseEnds {
        label: String,
        count: usize,
        cell: Point,
    },
    /// The pins listed in `pins` cannot all be kept. If any one pin is left out, the remaining pins
    /// could not be shown to clash.
    Pins {
        pins: Vec<NamedPin>,
        rule: Option<BlamedRule>,
    },
    /// The map has too few or too many cells for a rule that counts them.
    Count { rule: BlamedRule },
    /// Nothing fits at `cell`, either from the start or after every choice was tried.
    Contradiction {
        cell: Point,
        rule: Option<BlamedRule>,
        has_searched: bool,
    },
    /// The search used up its budget or its time, so there may still be a solution.
    GaveUp {
        seed: u64,
        steps: u64,
        contradictions: u64,
        /// The cell near which the search failed most often.
        cell: Option<Point>,
        rule: Option<BlamedRule>,
    },
}

#[derive(Clone, Debug)]
pub struct NamedPin {
    pub cell: Point,
    /// The glyph or name that the template has in the cell.
    pub name: String,
}

#[derive(Clone, Debug)]
pub enum BlamedRule {
    /// One of wavefold's rules, as its option with the value, such as `--border wall`.
    Option(String),
    /// A constraint that a user of the library wrote.
    Custom,
}

/// One thing that limits a cell, and the patterns that it leaves the cell.
#[derive(Clone, Debug)]
pub struct Limit {
    pub by: Limiter,
    pub allowed: PatternSet,
}

#[derive(Clone, Debug)]
pub enum Limiter {
    Neighbour {
        cell: Point,
        /// The neighbour's side that faces the limited cell, if the two share a side.
        side: Option<Side>,
        holds: PatternSet,
    },
    Pin,
    Rule(BlamedRule),
    /// An edge of the map, as the model describes it.
    Boundary(String),
}

#[derive(Clone, Debug)]
pub struct PatternSet {
    /// The names of the symbols that the patterns have in their middle.
    pub names: Vec<String>,
    /// The number of patterns, unless each pattern is a single symbol, as a tile is.
    pub pattern_count: Option<usize>,
}

/// A likely reason for the failure that the search itself cannot prove.
#[derive(Clone, Debug)]
pub enum Advice {
    /// A pin of the symbol with this name would fit further from the edge of the map.
    Room { name: String },
    /// `--mirror` may be to blame, because it can use only tiles or patterns whose mirror image is
    /// also in the input.
    Mirror { is_tileset: bool },
    /// `--frame` may be to blame, because a frame is only certain to fit a map of the sample's
    /// size.
    Frame { sample_size: Size },
    /// The map is less than half as high as a sample whose top and bottom it must have.
    TooLow,
    /// `--wrap` may be to blame, because if the input repeats with a period, the size of a wrapping
    /// map must be a multiple of that period.
    Wrap,
}

impl Failure {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Search(search) | Self::NoPlane(search) => match search.cause {
                Cause::GaveUp { .. } => ErrorKind::GaveUp,
                _ => ErrorKind::NoSolution,
            },
            Self::PlaneNotFound { .. } | Self::DeadEnd { .. } => ErrorKind::GaveUp,
            Self::Stopped(error) => error.kind(),
        }
    }

    /// Lists the cells of the map that are to blame: the pins that clash, or the cell where nothing
    /// fits.
    pub fn cells(&self) -> Vec<Point> {
        let Self::Search(search) = self else {
            return Vec::new();
        };
        match &search.cause {
            Cause::LooseEnds { cell, .. } | Cause::Contradiction { cell, .. } => vec![*cell],
            Cause::Pins { pins, .. } => pins.iter().map(|pin| pin.cell).collect(),
            Cause::Count { .. } => Vec::new(),
            Cause::GaveUp { cell, .. } => Vec::from_iter(*cell),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}
