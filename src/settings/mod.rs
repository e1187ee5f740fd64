//! The options that are not constraints, as checked and typed values.

mod parse;

pub use parse::{
    Parsed, check_not_empty, parse_choice, parse_mark, parse_pattern_size, parse_position,
    parse_seconds, parse_side, parse_size, parse_switch, parse_text, parse_tile_offset,
    parse_tile_size, parse_tolerance, parse_weight, parse_weighting, parse_whole, parse_within,
    parse_wrap,
};

use std::path::PathBuf;
use std::time::Duration;
use std::{array, fmt};

use crate::grid::{Point, Size, Stagger, Topology, Wrap};
use crate::solve::Order;

pub const ORDERS: [(&str, Order); 4] = [
    ("entropy", Order::Entropy),
    ("fewest", Order::Fewest),
    ("scanline", Order::Scanline),
    ("random", Order::Random),
];

pub const GRIDS: [(&str, Option<Stagger>); 3] = [
    ("square", None),
    ("hex", Some(Stagger::POINTY)),
    ("hex-flat", Some(Stagger::FLAT)),
];

pub const TRANSITIONS: [(&str, Transitions); 2] = [
    ("overlap", Transitions::Overlap),
    ("sample", Transitions::Sample),
];

/// `None` leaves a choice to the kind of input.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub size: Option<AskedSize>,
    /// The corner of a rectangle of the unbounded plane.
    pub at: Option<Position>,
    pub seed: Option<u64>,
    pub wrap: Wrap,
    pub order: Order,
    pub steps: Option<u64>,
    pub timeout: Option<Duration>,
    pub stats: bool,

    pub pattern_size: Option<AskedSize>,
    pub symmetry: Option<usize>,
    /// Of a sample in text or CSV.
    pub grid: Option<Stagger>,
    /// The opposite of `--wrap-input`.
    pub open_input: bool,
    pub ground: bool,
    pub frame: bool,
    pub transitions: Transitions,
    pub subset: Option<String>,
    /// Lists of a Tiled map's layers, with commas in them.
    pub layers: Vec<String>,
    pub tolerance: Option<Tolerance>,
    pub quantize: Option<usize>,
    pub downscale: Option<usize>,
    pub tile_size: Option<TileSize>,
    pub tile_offset: Option<Point>,
    pub encoding: Option<String>,

    pub template: Option<PathBuf>,
    pub unknown: Option<String>,
    pub hole: Option<String>,
    pub weights: Vec<Weighting>,
    pub improve: Option<u64>,
}

/// A cell of the unbounded plane, as `[x, y]`.
pub type Position = [i64; 2];

/// A size as the user writes it, with or without a depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AskedSize {
    pub width: usize,
    pub height: usize,
    pub depth: Option<usize>,
}

impl AskedSize {
    pub const fn square(side: usize) -> Self {
        Self {
            width: side,
            height: side,
            depth: None,
        }
    }

    /// The size with each side changed by `change`.
    pub fn map(self, change: impl Fn(usize) -> usize) -> Self {
        Self {
            width: change(self.width),
            height: change(self.height),
            depth: self.depth.map(change),
        }
    }

    pub fn longest_side(self) -> usize {
        self.width.max(self.height).max(self.depth.unwrap_or(1))
    }

    /// The size, with `depth` if it has none of its own.
    pub fn or_depth(self, depth: usize) -> Size {
        Size {
            width: self.width,
            height: self.height,
            depth: self.depth.unwrap_or(depth),
        }
    }
}

/// The shortest way to write it: `3`, `3x2` or `3x3x2`.
impl fmt::Display for AskedSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, height, .. } = self;
        match self.depth {
            Some(depth) => write!(f, "{width}x{height}x{depth}"),
            None if width == height => write!(f, "{width}"),
            None => write!(f, "{width}x{height}"),
        }
    }
}

/// One `--weight`.
#[derive(Clone, Debug)]
pub struct Weighting {
    pub symbol: String,
    pub factor: f64,
}

/// The pixels of one tile of a mock-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TileSize {
    Auto,
    Fixed(Size),
}

/// How much two edges of pixels may differ on average, and still meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tolerance {
    Auto,
    /// Of 255.
    Levels(f64),
}

/// Which patterns of a sample may be neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transitions {
    /// Any that agree where they overlap.
    #[default]
    Overlap,
    /// Only those that are neighbours in the sample.
    Sample,
}

impl Settings {
    /// The size of a pattern as it was asked for, or else the usual one.
    pub fn asked_pattern_size(&self) -> AskedSize {
        self.pattern_size.unwrap_or(AskedSize::square(3))
    }

    /// Patterns of one cell have no overlap to agree on, so they always follow the sample.
    pub fn follows_sample(&self) -> bool {
        let is_one_cell = self.asked_pattern_size().or_depth(1) == Size::ONE;
        self.transitions == Transitions::Sample || is_one_cell
    }

    /// The axes on which the map wraps. What stands on the ground does not wrap vertically.
    pub fn map_wrap(&self, topology: &dyn Topology) -> Wrap {
        let mut wrap = self.wrap;
        if self.ground {
            wrap[topology.vertical_axis()] = false;
        }
        wrap
    }

    /// For each axis, whether the map must end there as the sample does.
    pub fn framed_axes(&self, topology: &dyn Topology) -> [bool; 3] {
        let wrap = self.map_wrap(topology);
        array::from_fn(|axis| self.frame && axis < topology.dimensions() && !wrap[axis])
    }

    /// The axes on which the sample is read as tiling.
    pub fn sample_wrap(&self, topology: &dyn Topology) -> Wrap {
        let is_framed = self.framed_axes(topology);
        array::from_fn(|axis| {
            let is_grounded = self.ground && axis == topology.vertical_axis();
            !self.open_input && !is_grounded && !is_framed[axis]
        })
    }

    pub fn order_name(&self) -> &'static str {
        let (name, _) = ORDERS[self.order as usize];
        name
    }

    pub fn wrap_name(&self) -> String {
        let mut name = String::new();
        for (axis, wraps) in "xyz".chars().zip(self.wrap) {
            if wraps {
                name.push(axis);
            }
        }
        if name.is_empty() {
            name.push_str("none");
        }
        name
    }

    /// What stands for an undecided cell in text.
    pub fn unknown_mark(&self) -> &str {
        self.unknown.as_deref().map_or("?", glyph_named)
    }

    /// What stands for a hole in text. `--hole` may also be a colour or a word, which cannot.
    pub fn hole_mark(&self) -> &str {
        match &self.hole {
            Some(mark) if parse_mark(mark).is_ok() => glyph_named(mark),
            _ => " ",
        }
    }
}

/// A glyph as options spell it: itself, or `space` for the blank.
pub fn glyph_named(name: &str) -> &str {
    if name == "space" { " " } else { name }
}
