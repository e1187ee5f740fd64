//! The typed values of the options that are not rules.

use std::path::PathBuf;
use std::time::Duration;
use std::{array, fmt};

use super::parse::parse_mark;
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

pub const VIEWPOINTS: [(&str, Viewpoint); 2] = [
    ("top-down", Viewpoint::TopDown),
    ("side-on", Viewpoint::SideOn),
];

/// The values of the options that are not rules. Where a field is `None`, the kind of input supplies
/// the default.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub size: Option<AskedSize>,
    /// The corner of a rectangle of the unbounded plane.
    pub at: Option<Position>,
    pub seed: Option<u64>,
    pub wrap: Wrap,
    pub search: SearchSettings,
    pub stats: bool,

    pub pattern_size: Option<AskedSize>,
    pub symmetry: Option<usize>,
    /// The shape of the cells of a sample in text or CSV, unless they are squares.
    pub grid: Option<Stagger>,
    /// Whether the sample ends at its edges. This is the opposite of `--wrap-input`.
    pub open_input: bool,
    /// The value of `--level`. That is a preference, but the model must be built for it too.
    pub level: Option<Viewpoint>,
    pub ground: bool,
    pub frame: bool,
    pub transitions: Transitions,
    pub subset: Option<String>,
    /// Each value of `--layers`, which may hold several names with commas between them.
    pub layers: Vec<String>,
    pub tolerance: Option<Tolerance>,
    pub quantize: Option<usize>,
    pub downscale: Option<usize>,
    pub tile_size: Option<TileSize>,
    pub tile_offset: Option<Point>,
    pub encoding: Option<String>,

    pub template: Option<PathBuf>,
    pub pins: Vec<AskedPin>,
    pub unknown: Option<String>,
    pub hole: Option<String>,
    pub weights: Vec<Weighting>,
}

/// The settings that say how the solver searches, whatever the map.
#[derive(Clone, Copy, Debug, Default)]
pub struct SearchSettings {
    pub order: Order,
    /// The number of steps after which a run stops, finished or not.
    pub steps: Option<u64>,
    pub timeout: Option<Duration>,
    /// The number of rounds of improvement, if the user overrules the preferences' own choice.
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

    /// Returns the size with `change` applied to each of its sides.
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

    /// Returns the full size, taking `depth` as its depth if the user gave none.
    pub fn or_depth(self, depth: usize) -> Size {
        Size {
            width: self.width,
            height: self.height,
            depth: self.depth.unwrap_or(depth),
        }
    }
}

/// Writes the size in the shortest form that `--size` reads: `3`, `3x2` or `3x3x2`.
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

/// The value of one `--pin`: a symbol, and the cell that must hold it.
#[derive(Clone, Debug)]
pub struct AskedPin {
    /// The whole value as the user wrote it, for messages.
    pub text: String,
    pub symbol: String,
    pub cell: Point,
}

/// The value of one `--weight`: a symbol, and the factor that its weight is multiplied by.
#[derive(Clone, Debug)]
pub struct Weighting {
    pub symbol: String,
    pub factor: f64,
}

/// The value of `--tile-size`: the size in pixels of one tile of a mock-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TileSize {
    Auto,
    Fixed(Size),
}

/// How much two edges of pixels may differ on average, and still meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tolerance {
    Auto,
    /// The largest mean difference, on a scale from 0 to 255.
    Levels(f64),
}

/// From where a game level is seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Viewpoint {
    #[default]
    TopDown,
    SideOn,
}

/// Which patterns of a sample may be neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transitions {
    /// Any two patterns that agree where they overlap may be neighbours.
    #[default]
    Overlap,
    /// Two patterns may be neighbours only if they are neighbours somewhere in the sample.
    Sample,
}

impl Settings {
    /// Returns the value of `-n`, which is 3 unless it was given.
    pub fn asked_pattern_size(&self) -> AskedSize {
        self.pattern_size.unwrap_or(AskedSize::square(3))
    }

    /// Whether patterns may be neighbours only as they are in the sample. That always holds for
    /// patterns of one cell, which have no overlap to agree on.
    pub fn follows_sample(&self) -> bool {
        let is_one_cell = self.asked_pattern_size().or_depth(1) == Size::ONE;
        self.transitions == Transitions::Sample || is_one_cell
    }

    /// Whether the model must keep the place of every pattern in the samples.
    pub fn needs_placements(&self) -> bool {
        self.follows_sample() || self.level.is_some()
    }

    /// Returns the axes on which the map wraps. With `--ground` it never wraps vertically.
    pub fn map_wrap(&self, topology: &dyn Topology) -> Wrap {
        let mut wrap = self.wrap;
        if self.ground {
            wrap[topology.vertical_axis()] = false;
        }
        wrap
    }

    /// Tells for each axis whether `--frame` gives the map the sample's edges at its two ends.
    pub fn framed_axes(&self, topology: &dyn Topology) -> [bool; 3] {
        let wrap = self.map_wrap(topology);
        array::from_fn(|axis| self.frame && axis < topology.dimensions() && !wrap[axis])
    }

    /// Returns the axes along which the sample is treated as seamless.
    pub fn sample_wrap(&self, topology: &dyn Topology) -> Wrap {
        let is_framed = self.framed_axes(topology);
        array::from_fn(|axis| {
            let is_grounded = self.ground && axis == topology.vertical_axis();
            !self.open_input && !is_grounded && !is_framed[axis]
        })
    }

    pub fn order_name(&self) -> &'static str {
        let (name, _) = ORDERS[self.search.order as usize];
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

    /// Returns the glyph that stands for an undecided cell in text.
    pub fn unknown_mark(&self) -> &str {
        self.unknown.as_deref().map_or("?", glyph_named)
    }

    /// Returns the glyph that stands for a hole in text. That is a blank unless `--hole` is a
    /// single glyph, since `--hole` may also be a colour or a word.
    pub fn hole_mark(&self) -> &str {
        match &self.hole {
            Some(mark) if parse_mark(mark).is_ok() => glyph_named(mark),
            _ => " ",
        }
    }
}

/// Returns the glyph that an option means by `name`: a blank for `space`, and otherwise `name`.
pub fn glyph_named(name: &str) -> &str {
    if name == "space" { " " } else { name }
}
