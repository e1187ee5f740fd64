//! Parsers for the values of options, which the readers of files use for similar values too.

use std::ops::RangeInclusive;
use std::time::Duration;

use unicode_segmentation::UnicodeSegmentation;

use super::values::{AskedPin, AskedSize, Position, TileSize, Tolerance, Weighting};
use crate::error::is_unprintable;
use crate::grid::{Cubic, Point, Side, Topology, Wrap};
use crate::limits;

/// The result of parsing a value. The error says what was expected, and the caller adds the name of
/// the option or key.
pub type Parsed<T> = Result<T, String>;

/// The longest time that an option may give. It is about thirty years, so no clock can overflow.
const MAX_SECONDS: f64 = 1e9;

/// Parses `WxH`, `WxHxD` or one number, which is the side of a square.
pub fn parse_size(text: &str) -> Parsed<AskedSize> {
    const EXPECTED: &str = "expected WIDTHxHEIGHT, such as 80x24, or WIDTHxHEIGHTxDEPTH";
    let mut lengths: Vec<usize> = Vec::new();
    for length in text.split(['x', 'X', '×']) {
        lengths.push(length.trim().parse().map_err(|_| EXPECTED)?);
    }
    if lengths.contains(&0) {
        return Err("every side must be at least 1".into());
    }
    if lengths.len() > 3 {
        return Err(EXPECTED.into());
    }
    let width = lengths[0];
    Ok(AskedSize {
        width,
        height: lengths.get(1).copied().unwrap_or(width),
        depth: lengths.get(2).copied(),
    })
}

pub fn parse_pattern_size(text: &str) -> Parsed<AskedSize> {
    match parse_size(text) {
        Ok(size) if size.longest_side() <= limits::PATTERN_SIDE => Ok(size),
        _ => Err(format!(
            "expected a whole number from 1 to {}, or WIDTHxHEIGHT of such numbers",
            limits::PATTERN_SIDE
        )),
    }
}

pub fn parse_tile_size(text: &str) -> Parsed<TileSize> {
    if is_auto(text) {
        return Ok(TileSize::Auto);
    }
    match parse_size(text) {
        Ok(size) if size.depth.is_none() => Ok(TileSize::Fixed(size.or_depth(1))),
        _ => Err("expected the pixels of one tile, such as 16 or 8x12, or `auto`".into()),
    }
}

pub fn parse_tolerance(text: &str) -> Parsed<Tolerance> {
    if is_auto(text) {
        return Ok(Tolerance::Auto);
    }
    match text.trim().parse() {
        Ok(levels) if (0.0..=255.0).contains(&levels) => Ok(Tolerance::Levels(levels)),
        _ => Err("expected a number of levels from 0 to 255, or `auto`".into()),
    }
}

fn is_auto(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("auto")
}

pub fn parse_tile_offset(text: &str) -> Parsed<Point> {
    const EXPECTED: &str = "expected X,Y: the pixels to the left of the first tile, and above it";
    let (x, y) = text.split_once(',').ok_or(EXPECTED)?;
    let parse = |number: &str| number.trim().parse().map_err(|_| EXPECTED);
    Ok([parse(x)?, parse(y)?, 0])
}

pub fn parse_pin(text: &str) -> Parsed<AskedPin> {
    const EXPECTED: &str = "expected SYMBOL@X,Y, where X and Y count from 0 at the top left";
    let (symbol, place) = text.rsplit_once('@').ok_or(EXPECTED)?;
    let numbers: Vec<&str> = place.split(',').collect();
    if symbol.is_empty() || !(2..=3).contains(&numbers.len()) {
        return Err(EXPECTED.into());
    }
    let mut cell = [0; 3];
    for (coordinate, number) in cell.iter_mut().zip(numbers) {
        *coordinate = number.trim().parse().map_err(|_| EXPECTED)?;
    }
    Ok(AskedPin {
        text: text.to_owned(),
        symbol: symbol.to_owned(),
        cell,
    })
}

pub fn parse_position(text: &str) -> Parsed<Position> {
    let expected = || {
        format!(
            "expected X,Y: two whole numbers from {} to {}",
            i64::MIN,
            i64::MAX
        )
    };
    let (x, y) = text.split_once(',').ok_or_else(expected)?;
    let parse = |number: &str| number.trim().parse().map_err(|_| expected());
    Ok([parse(x)?, parse(y)?])
}

/// Parses the name of a side of the map, such as `up` or `below`.
pub fn parse_side(text: &str) -> Parsed<Side> {
    let sides: Vec<_> = Cubic
        .sides()
        .iter()
        .map(|&side| (side.name(), side))
        .collect();
    parse_choice(text, &sides)
}

pub fn parse_switch(text: &str) -> Parsed<bool> {
    parse_choice(text, &[("true", true), ("false", false)])
}

pub fn parse_seconds(text: &str) -> Parsed<Duration> {
    match text.trim().parse() {
        Ok(seconds) if (0.0..MAX_SECONDS).contains(&seconds) => {
            Ok(Duration::from_secs_f64(seconds))
        }
        _ => Err("expected a number of seconds".into()),
    }
}

/// Looks `text` up among the names in `choices`, ignoring case, and returns the value beside it.
pub fn parse_choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    for &(name, value) in choices {
        if name.eq_ignore_ascii_case(text.trim()) {
            return Ok(value);
        }
    }
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    Err(format!("expected one of {}", names.join(", ")))
}

pub fn parse_within(text: &str, range: RangeInclusive<usize>) -> Parsed<usize> {
    match text.trim().parse() {
        Ok(number) if range.contains(&number) => Ok(number),
        _ => Err(format!(
            "expected a whole number from {} to {}",
            range.start(),
            range.end()
        )),
    }
}

pub fn parse_whole(text: &str) -> Parsed<u64> {
    text.trim()
        .parse()
        .map_err(|_| format!("expected a whole number from 0 to {}", u64::MAX))
}

pub fn check_not_empty(text: &str) -> Parsed<()> {
    if text.is_empty() {
        return Err("it is empty".into());
    }
    Ok(())
}

/// Parses a name or a path, which may be any text that is not empty.
pub fn parse_text(text: &str) -> Parsed<String> {
    check_not_empty(text)?;
    Ok(text.to_owned())
}

/// Parses the glyph that marks an undecided cell or a hole in text.
pub fn parse_mark(text: &str) -> Parsed<String> {
    let is_glyph = text.graphemes(true).count() == 1 && !text.contains(is_unprintable);
    if is_glyph || text == "space" {
        Ok(text.to_owned())
    } else {
        Err("expected one glyph, or `space`".into())
    }
}

pub fn parse_wrap(text: &str) -> Parsed<Wrap> {
    const AXES: [char; 3] = ['x', 'y', 'z'];
    if text == "none" {
        return Ok([false; 3]);
    }
    if text.is_empty() || !text.chars().all(|axis| AXES.contains(&axis)) {
        return Err("expected none, or some of the axes x, y and z, such as xy".into());
    }
    Ok(AXES.map(|axis| text.contains(axis)))
}

pub fn parse_weighting(text: &str) -> Parsed<Weighting> {
    match text.rsplit_once(':') {
        Some((symbol, factor)) if !symbol.is_empty() => Ok(Weighting {
            symbol: symbol.to_owned(),
            factor: parse_weight(factor)?,
        }),
        _ => Err("expected SYMBOL:FACTOR, such as water:0.5".into()),
    }
}

/// Parses a tile's weight, written with a decimal point or a decimal comma.
pub fn parse_weight(text: &str) -> Parsed<f64> {
    if let Some((whole, fraction)) = text.split_once(',')
        && fraction.len() == 3
        && !whole.starts_with('0')
    {
        return Err(
            "this comma could mark decimals or thousands; use a decimal point, or no mark".into(),
        );
    }
    match text.trim().replace(',', ".").parse::<f64>() {
        Ok(weight) if weight.is_finite() && weight >= 0.0 => Ok(weight),
        _ => Err("a weight is a finite number that is not negative".into()),
    }
}
