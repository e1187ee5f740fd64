//! The options that are not constraints, as checked and typed values.

mod parse;

pub use parse::{
    Parsed, check_not_empty, parse_choice, parse_mark, parse_seconds, parse_size, parse_switch,
    parse_text, parse_weight, parse_whole, parse_within, parse_wrap,
};

use std::path::PathBuf;
use std::time::Duration;

use crate::grid::{Size, Wrap};
use crate::solve::Order;

pub const ORDERS: [(&str, Order); 4] = [
    ("entropy", Order::Entropy),
    ("fewest", Order::Fewest),
    ("scanline", Order::Scanline),
    ("random", Order::Random),
];

pub const TRANSITIONS: [(&str, Transitions); 2] = [
    ("overlap", Transitions::Overlap),
    ("sample", Transitions::Sample),
];

/// `None` leaves a choice to the kind of input.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub size: Option<AskedSize>,
    pub seed: Option<u64>,
    pub wrap: Wrap,
    pub order: Order,
    pub steps: Option<u64>,
    pub timeout: Option<Duration>,
    pub stats: bool,

    pub pattern_size: Option<usize>,
    pub symmetry: Option<usize>,
    /// The opposite of `--wrap-input`.
    pub open_input: bool,
    pub ground: bool,
    pub transitions: Transitions,
    pub subset: Option<String>,
    pub quantize: Option<usize>,
    pub downscale: Option<usize>,
    pub encoding: Option<String>,

    pub template: Option<PathBuf>,
    pub unknown: Option<String>,
    pub hole: Option<String>,
    pub improve: Option<u64>,
}

/// A size as the user writes it, with or without a depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AskedSize {
    pub width: usize,
    pub height: usize,
    pub depth: Option<usize>,
}

impl AskedSize {
    /// The size, with `depth` if it has none of its own.
    pub fn or_depth(self, depth: usize) -> Size {
        Size {
            width: self.width,
            height: self.height,
            depth: self.depth.unwrap_or(depth),
        }
    }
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
    /// The side of a pattern.
    pub fn n(&self) -> usize {
        self.pattern_size.unwrap_or(3)
    }

    /// Patterns of one cell have no overlap to agree on, so they always follow the sample.
    pub fn follows_sample(&self) -> bool {
        self.transitions == Transitions::Sample || self.n() == 1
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
