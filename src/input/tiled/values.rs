//! Parsers for the kinds of value in Tiled's attributes. Each parser's error says what was
//! expected.

use crate::error::Result;
use crate::grid::Size;
use crate::model::Color;
use crate::settings::{Parsed, parse_within};
use crate::tiled::{Element, gid};

/// The largest width or height that is accepted: in pixels for an image or a tile, and in cells for
/// a map.
const MAX_SIDE: usize = 1 << 22;
const MAX_OFFSET: f64 = (1 << 20) as f64;

pub fn side(text: &str) -> Parsed<usize> {
    parse_within(text, 1..=MAX_SIDE)
}

pub fn length(text: &str) -> Parsed<usize> {
    parse_within(text, 0..=MAX_SIDE)
}

pub fn id(text: &str) -> Parsed<u32> {
    Ok(parse_within(text, 0..=gid::MAX as usize)? as u32)
}

/// Parses a column or row number, which may be negative.
pub fn position(text: &str) -> Parsed<i64> {
    let position: i32 = text.parse().map_err(|_| "expected a whole number")?;
    Ok(position.into())
}

/// Parses a drawing offset in pixels, which may be negative or fractional.
pub fn offset(text: &str) -> Parsed<f64> {
    let offset = text.parse().ok().filter(|it: &f64| it.abs() <= MAX_OFFSET);
    offset.ok_or_else(|| format!("expected a number from -{MAX_OFFSET} to {MAX_OFFSET}"))
}

/// Parses an opacity or a probability, which must be finite and not negative.
pub fn amount(text: &str) -> Parsed<f64> {
    let amount = text
        .parse()
        .ok()
        .filter(|it: &f64| it.is_finite() && *it >= 0.0);
    amount.ok_or_else(|| "expected a number that is not negative".into())
}

/// Parses a colour written as `#rrggbb` or `#aarrggbb`, with or without the `#`. Returns `None` for
/// anything else, which Tiled also treats as no colour.
pub fn color(text: &str) -> Option<Color> {
    let digits = text.trim().trim_start_matches('#');
    let value = u32::from_str_radix(digits, 16).ok()?;
    let [alpha, red, green, blue] = value.to_be_bytes();
    match digits.len() {
        6 => Some(Color::rgb(value)),
        8 => Some(Color::new([red, green, blue, alpha])),
        _ => None,
    }
}

/// Reads a size from the attributes `{prefix}width` and `{prefix}height`, such as `tilewidth` and
/// `tileheight`. Returns `None` if either is missing or zero.
pub fn size(element: &Element, prefix: &str) -> Result<Option<Size>> {
    let width = element.parse(&format!("{prefix}width"), length)?;
    let height = element.parse(&format!("{prefix}height"), length)?;
    let size = Size::flat(width.unwrap_or(0), height.unwrap_or(0));
    Ok((size.count() > 0).then_some(size))
}

/// Parses two attributes of `element`, such as `x` and `y`. A missing attribute counts as zero.
pub fn pair<T: Default>(
    element: &Element,
    [x, y]: [&str; 2],
    parser: fn(&str) -> Parsed<T>,
) -> Result<[T; 2]> {
    let x = element.parse(x, parser)?;
    let y = element.parse(y, parser)?;
    Ok([x.unwrap_or_default(), y.unwrap_or_default()])
}
