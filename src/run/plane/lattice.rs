//! The layout of the parts into which each of the four passes divides the plane.
//!
//! ```text
//! + - - - - - + - - - - - +
//! |           |           |     First the blocks, which leave gaps between them.
//! |   block   |   block   |     Then strips over the gaps marked |, and over those marked -.
//! |           |           |     Last a square over each +.
//! + - - - - - + - - - - - +
//! ```
//!
//! A gap is as wide as the furthest that a rule looks, so the parts of one pass cannot see each
//! other.

use std::array;
use std::ops::Range;

use crate::grid::{Point, Region};
use crate::model::{Model, SampleKind};
use crate::solve::Random;

/// A coordinate on the plane. A user's coordinates have 64 bits, and the extra bits leave room for
/// parts that reach beyond the largest of them.
pub type Coordinate = i128;

/// The sizes of the parts, in nodes, unless a rule needs wider gaps. All are even, so that the
/// shifted rows of hexagons line up between parts.
struct Measures {
    spacing: usize,
    /// How far a strip reaches into the blocks beside it.
    strip_margin: usize,
    crossing_margin: usize,
}

const FLAT: Measures = Measures {
    spacing: 64,
    strip_margin: 8,
    crossing_margin: 12,
};
/// The part sizes for mock-ups and Tiled maps. They are smaller than usual, because the large
/// structures of such inputs are hard to fit to a long pinned rim.
const LEVELS: Measures = Measures {
    spacing: 32,
    strip_margin: 6,
    crossing_margin: 8,
};
const VOXELS: Measures = Measures {
    spacing: 32,
    strip_margin: 4,
    crossing_margin: 6,
};

/// Blocks lie at least this many gaps apart.
const MIN_SPACING_IN_GAPS: usize = 6;

/// A rectangle of the plane: `start` is inside it and `end` is just past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub start: [Coordinate; 2],
    pub end: [Coordinate; 2],
}

impl Area {
    pub fn at(start: [Coordinate; 2], lengths: [usize; 2]) -> Self {
        let end = array::from_fn(|axis| start[axis] + lengths[axis] as Coordinate);
        Self { start, end }
    }

    pub fn lengths(self) -> [usize; 2] {
        array::from_fn(|axis| (self.end[axis] - self.start[axis]) as usize)
    }

    pub fn range(self, axis: usize) -> Range<Coordinate> {
        self.start[axis]..self.end[axis]
    }

    pub fn contains(self, point: [Coordinate; 2]) -> bool {
        (0..2).all(|axis| self.range(axis).contains(&point[axis]))
    }

    /// Lists the points of the area row by row.
    pub fn points(self) -> impl Iterator<Item = [Coordinate; 2]> {
        self.range(1)
            .flat_map(move |y| self.range(0).map(move |x| [x, y]))
    }

    /// Returns the smallest area that contains both this area and `other`.
    pub fn union(self, other: Self) -> Self {
        Self {
            start: array::from_fn(|axis| self.start[axis].min(other.start[axis])),
            end: array::from_fn(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    /// Returns the overlap of `other` with `self`, as a region that is `depth` layers deep. Its
    /// coordinates count from the top left corner of `self`.
    pub fn region_of(self, other: Self, depth: usize) -> Region {
        let within = |corner: [Coordinate; 2], layer: usize| -> Point {
            let [x, y] = array::from_fn(|axis| {
                let clamped = corner[axis].clamp(self.start[axis], self.end[axis]);
                (clamped - self.start[axis]) as usize
            });
            [x, y, layer]
        };
        Region {
            start: within(other.start, 0),
            end: within(other.end, depth),
        }
    }
}

/// The four rounds in which the plane is solved anew, in their order. Each has its own kind of
/// part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pass {
    Blocks,
    /// The pass that solves strips over the vertical gaps between blocks.
    Columns,
    /// The pass that solves strips over the horizontal gaps between blocks.
    Rows,
    Crossings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub pass: Pass,
    /// The column and row, in the lattice of blocks, of the block that this part belongs to.
    pub place: [Coordinate; 2],
}

impl Part {
    /// Returns the part's own seed in the world that has `world_seed`.
    pub fn seed(self, world_seed: u64) -> u64 {
        let [column, row] = self.place.map(|coordinate| coordinate as u64);
        Random::hash(world_seed, &[self.pass as u64, column, row])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    /// The number of nodes from the start of one block to the start of the next.
    pub spacing: usize,
    /// The width in nodes of the gap between two blocks, which is also the width of the pinned rim
    /// around a part.
    pub gap: usize,
    strip_margin: usize,
    crossing_margin: usize,
    /// The number of rows of a plane that runs only left and right.
    height: Option<usize>,
}

impl Lattice {
    /// Returns the lattice for rules that look at most `reach` nodes away.
    pub fn new(model: &Model, reach: usize, height: Option<usize>) -> Self {
        let measures = match model.samples().map(|samples| samples.kind) {
            _ if model.is_3d() => VOXELS,
            Some(SampleKind::Mockup | SampleKind::TiledMap) => LEVELS,
            _ => FLAT,
        };
        let gap = reach.max(1).next_multiple_of(model.topology.period());
        Self {
            spacing: measures.spacing.max(MIN_SPACING_IN_GAPS * gap),
            gap,
            strip_margin: measures.strip_margin,
            crossing_margin: measures.crossing_margin,
            height,
        }
    }

    pub fn is_unbounded(&self, axis: usize) -> bool {
        axis == 0 || (axis == 1 && self.height.is_none())
    }

    pub fn passes(&self) -> &'static [Pass] {
        match self.height {
            Some(_) => &[Pass::Blocks, Pass::Columns],
            None => &[Pass::Blocks, Pass::Columns, Pass::Rows, Pass::Crossings],
        }
    }

    /// The passes that come before `pass`.
    pub fn passes_before(&self, pass: Pass) -> &'static [Pass] {
        &self.passes()[..pass as usize]
    }

    /// Returns the range that a part of `pass` covers along `axis`, counted from the start of the
    /// gap before its block.
    fn extent(&self, pass: Pass, axis: usize) -> Range<Coordinate> {
        let gap = self.gap as Coordinate;
        let over_gap = |margin: usize| -(margin as Coordinate)..gap + margin as Coordinate;
        match (pass, axis, self.height) {
            (_, 1, Some(height)) => 0..height as Coordinate,
            (Pass::Crossings, ..) => over_gap(self.crossing_margin),
            (Pass::Columns, 0, _) | (Pass::Rows, 1, _) => over_gap(self.strip_margin),
            _ => gap..self.spacing as Coordinate,
        }
    }

    /// Returns the nodes that `part` solves anew, without its pinned rim.
    pub fn area(&self, part: Part) -> Area {
        let corner = part.place.map(|place| place * self.spacing as Coordinate);
        Area {
            start: array::from_fn(|axis| corner[axis] + self.extent(part.pass, axis).start),
            end: array::from_fn(|axis| corner[axis] + self.extent(part.pass, axis).end),
        }
    }

    pub fn area_with_rim(&self, part: Part) -> Area {
        let mut area = self.area(part);
        for axis in (0..2).filter(|&axis| self.is_unbounded(axis)) {
            area.start[axis] -= self.gap as Coordinate;
            area.end[axis] += self.gap as Coordinate;
        }
        area
    }

    pub fn lengths_with_rim(&self, pass: Pass) -> [usize; 2] {
        let place = [0, 0];
        self.area_with_rim(Part { pass, place }).lengths()
    }

    /// Returns the range of block columns and rows whose parts in `pass` overlap `area`. The range
    /// may be empty.
    pub fn places_over(&self, pass: Pass, area: Area) -> Area {
        let spacing = self.spacing as Coordinate;
        let mut places = Area::at([0, 0], [1, 1]);
        for axis in (0..2).filter(|&axis| self.is_unbounded(axis)) {
            let extent = self.extent(pass, axis);
            places.start[axis] = (area.start[axis] - extent.end).div_euclid(spacing) + 1;
            places.end[axis] = (area.end[axis] - 1 - extent.start).div_euclid(spacing) + 1;
        }
        places
    }

    /// The parts of `pass` that overlap `area`, row by row.
    pub fn parts_over(&self, pass: Pass, area: Area) -> impl Iterator<Item = Part> + use<> {
        let places = self.places_over(pass, area).points();
        places.map(move |place| Part { pass, place })
    }
}
