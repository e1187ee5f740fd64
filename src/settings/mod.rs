//! Options as checked, typed values, and the parsing that makes them.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use unicode_segmentation::UnicodeSegmentation;

use crate::error::is_unprintable;
use crate::grid::{Size, Wrap};
use crate::solve::Order;

/// The error says what was expected.
type Parsed<T> = Result<T, String>;

pub const ORDERS: [(&str, Order); 4] = [
    ("entropy", Order::Entropy),
    ("fewest", Order::Fewest),
    ("scanline", Order::Scanline),
    ("random", Order::Random),
];

/// `None` leaves a choice to the kind of input.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The size, and whether it was given with a depth.
    pub size: Option<(Size, bool)>,
    pub seed: Option<u64>,
    pub wrap: Wrap,
    pub order: Order,
    pub steps: Option<u64>,
    pub timeout: Option<Duration>,
    pub stats: bool,

    pub pattern_size: Option<usize>,
    pub symmetry: Option<usize>,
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
    pub border: Option<String>,
    pub require: Vec<Requirement>,
    pub connected: Vec<String>,
    pub single_loop: Option<String>,
    pub forbid_block: Vec<(String, usize)>,
    pub use_all: bool,
    pub balance: bool,
    pub maximize: Option<String>,
    pub target: Option<PathBuf>,
    pub improve: Option<u64>,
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
        ORDERS[self.order as usize].0
    }

    pub fn wrap_name(&self) -> String {
        let axes: String = "xyz"
            .chars()
            .zip(self.wrap)
            .filter_map(|(axis, wraps)| wraps.then_some(axis))
            .collect();
        if axes.is_empty() {
            "none".to_owned()
        } else {
            axes
        }
    }

    /// What stands for an undecided cell in text.
    pub fn unknown_mark(&self) -> &str {
        self.unknown.as_deref().map_or("?", glyph_named)
    }

    /// What stands for a hole in text.
    pub fn hole_mark(&self) -> &str {
        self.hole
            .as_deref()
            .filter(|mark| parse_mark(mark).is_ok())
            .map_or(" ", glyph_named)
    }
}

/// A glyph as options spell it: itself, or `space` for the blank.
pub fn glyph_named(name: &str) -> &str {
    if name == "space" { " " } else { name }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transitions {
    #[default]
    Overlap,
    Sample,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtLeast,
    AtMost,
    Exactly,
}

/// One `--require`.
#[derive(Clone, Debug)]
pub struct Requirement {
    /// As the user wrote it.
    pub text: String,
    pub symbol: String,
    bound: Bound,
    amount: Amount,
}

#[derive(Clone, Copy, Debug)]
enum Amount {
    Cells(usize),
    /// In millionths of the map.
    Share(u64),
}

impl Requirement {
    pub fn parse(text: &str) -> Parsed<Self> {
        let expected = || {
            "expected SYMBOL>=N, SYMBOL<=N or SYMBOL=N, where N is a number or a share such as 40%"
                .to_owned()
        };
        let (left, amount) = text.rsplit_once('=').ok_or_else(expected)?;
        // A lone `>` or `<` before the sign is the symbol itself.
        let (symbol, bound) = match (left.strip_suffix('>'), left.strip_suffix('<')) {
            (Some(symbol), _) if !symbol.is_empty() => (symbol, Bound::AtLeast),
            (_, Some(symbol)) if !symbol.is_empty() => (symbol, Bound::AtMost),
            _ if left.is_empty() => return Err(expected()),
            _ => (
                left.strip_suffix('=')
                    .filter(|symbol| !symbol.is_empty())
                    .unwrap_or(left),
                Bound::Exactly,
            ),
        };
        let amount = match amount.trim().strip_suffix('%') {
            Some(percent) => {
                let percent = percent
                    .trim()
                    .parse()
                    .ok()
                    .filter(|percent: &f64| (0.0..=100.0).contains(percent));
                Amount::Share(
                    (percent.ok_or("a share lies between 0% and 100%")? * 1e4).round() as u64,
                )
            }
            None => Amount::Cells(amount.trim().parse().map_err(|_| expected())?),
        };
        let symbol = if symbol.trim().is_empty() {
            " "
        } else {
            symbol.trim()
        };
        Ok(Self {
            text: text.to_owned(),
            symbol: symbol.to_owned(),
            bound,
            amount,
        })
    }

    /// The least and the most that it allows in a map of `cells`.
    pub fn range(&self, cells: usize) -> (usize, usize) {
        let rounded = |nudge: u64| match self.amount {
            Amount::Cells(count) => count,
            Amount::Share(millionths) => ((millionths * cells as u64 + nudge) / 1_000_000) as usize,
        };
        match self.bound {
            Bound::AtLeast => (rounded(999_999), cells),
            Bound::AtMost => (0, rounded(0)),
            Bound::Exactly => (rounded(500_000), rounded(500_000)),
        }
    }
}

/// `WxH`, `WxHxD` or the side of a square, and whether a depth was given.
pub fn parse_size(text: &str) -> Parsed<(Size, bool)> {
    let sides: Result<Vec<usize>, _> = text
        .split(['x', 'X', '×'])
        .map(|side| side.trim().parse())
        .collect();
    match sides.unwrap_or_default()[..] {
        ref sides if sides.contains(&0) => Err("every side must be at least 1".into()),
        [side] => Ok((Size::flat(side, side), false)),
        [width, height] => Ok((Size::flat(width, height), false)),
        [width, height, depth] => Ok((
            Size {
                width,
                height,
                depth,
            },
            true,
        )),
        _ => Err("expected WIDTHxHEIGHT, such as 80x24, or WIDTHxHEIGHTxDEPTH".into()),
    }
}

pub fn parse_switch(text: &str) -> Parsed<bool> {
    parse_choice(text, &[("true", true), ("false", false)])
}

pub fn parse_seconds(text: &str) -> Parsed<Duration> {
    let seconds = text
        .trim()
        .parse()
        .ok()
        .filter(|seconds| (0.0..1e9).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "expected a number of seconds".into())
}

pub fn parse_choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    let names = || {
        choices
            .iter()
            .map(|choice| choice.0)
            .collect::<Vec<_>>()
            .join(", ")
    };
    found
        .map(|choice| choice.1)
        .ok_or_else(|| format!("expected one of {}", names()))
}

pub fn parse_within(text: &str, range: RangeInclusive<usize>) -> Parsed<usize> {
    let number = text
        .trim()
        .parse()
        .ok()
        .filter(|number| range.contains(number));
    number.ok_or_else(|| {
        format!(
            "expected a whole number from {} to {}",
            range.start(),
            range.end()
        )
    })
}

pub fn parse_whole(text: &str) -> Parsed<u64> {
    text.trim()
        .parse()
        .map_err(|_| format!("expected a whole number from 0 to {}", u64::MAX))
}

pub fn parse_mark(text: &str) -> Parsed<String> {
    let is_glyph =
        UnicodeSegmentation::graphemes(text, true).count() == 1 && !text.contains(is_unprintable);
    if is_glyph || text == "space" {
        Ok(text.to_owned())
    } else {
        Err("expected one glyph, or `space`".into())
    }
}

pub fn parse_wrap(text: &str) -> Parsed<Wrap> {
    let axes = if text == "none" { "" } else { text };
    match text.is_empty() || axes.contains(|axis| !"xyz".contains(axis)) {
        true => Err("expected none, or some of the axes x, y and z, such as xy".into()),
        false => Ok(['x', 'y', 'z'].map(|axis| axes.contains(axis))),
    }
}

pub fn parse_block(text: &str) -> Parsed<(String, usize)> {
    let (symbol, side) = text
        .rsplit_once(':')
        .filter(|parts| !parts.0.is_empty())
        .ok_or("expected SYMBOL:K, such as space:3")?;
    Ok((symbol.to_owned(), parse_within(side, 1..=64)?))
}

/// A tile's weight, written with a decimal point or a decimal comma.
pub fn parse_weight(text: &str) -> Parsed<f64> {
    if text
        .split_once(',')
        .is_some_and(|(whole, part)| part.len() == 3 && !whole.starts_with('0'))
    {
        return Err(
            "this comma could mark decimals or thousands; use a decimal point, or no mark".into(),
        );
    }
    let weight = text
        .trim()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|weight: &f64| weight.is_finite() && *weight >= 0.0);
    weight.ok_or_else(|| "a weight is a finite number that is not negative".into())
}
