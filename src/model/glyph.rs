//! What is known about glyphs: their width, their ink, and how box-drawing ones join and turn.

use std::sync::LazyLock;

use unicode_width::UnicodeWidthStr;

use crate::error::is_unprintable;
use crate::grid::{Orientation, Raster, Size, Square, Topology};

/// Each box-drawing glyph, the strokes of its arms going up, right, down and left, and a letter for its style if it
/// is dashed or rounded. A stroke is 0 for none, 1 for light, 2 for heavy and 3 for double.
const BOXES: &str = "\
    ─0101 ━0202 │1010 ┃2020 ┄0101c ┅0202c ┆1010c ┇2020c ┈0101d ┉0202d ┊1010d ┋2020d ┌0110 ┍0210 ┎0120 ┏0220 \
    ┐0011 ┑0012 ┒0021 ┓0022 └1100 ┕1200 ┖2100 ┗2200 ┘1001 ┙1002 ┚2001 ┛2002 ├1110 ┝1210 ┞2110 ┟1120 \
    ┠2120 ┡2210 ┢1220 ┣2220 ┤1011 ┥1012 ┦2011 ┧1021 ┨2021 ┩2012 ┪1022 ┫2022 ┬0111 ┭0112 ┮0211 ┯0212 \
    ┰0121 ┱0122 ┲0221 ┳0222 ┴1101 ┵1102 ┶1201 ┷1202 ┸2101 ┹2102 ┺2201 ┻2202 ┼1111 ┽1112 ┾1211 ┿1212 \
    ╀2111 ╁1121 ╂2121 ╃2112 ╄2211 ╅1122 ╆1221 ╇2212 ╈1222 ╉2122 ╊2221 ╋2222 ╌0101b ╍0202b ╎1010b ╏2020b \
    ═0303 ║3030 ╒0310 ╓0130 ╔0330 ╕0013 ╖0031 ╗0033 ╘1300 ╙3100 ╚3300 ╛1003 ╜3001 ╝3003 ╞1310 ╟3130 \
    ╠3330 ╡1013 ╢3031 ╣3033 ╤0313 ╥0131 ╦0333 ╧1303 ╨3101 ╩3303 ╪1313 ╫3131 ╬3333 ╭0110r ╮0011r ╯1001r \
    ╰1100r ╴0001 ╵1000 ╶0100 ╷0010 ╸0002 ╹2000 ╺0200 ╻0020 ╼0201 ╽1020 ╾0102 ╿2010";

#[derive(Clone, Copy, PartialEq, Eq)]
struct Shape {
    arms: [u8; 4],
    style: Option<char>,
}

static SHAPES: LazyLock<Vec<(char, Shape)>> = LazyLock::new(|| {
    let parse = |entry: &str| {
        let chars: Vec<char> = entry.chars().collect();
        (
            chars[0],
            Shape {
                arms: std::array::from_fn(|side| chars[side + 1] as u8 - b'0'),
                style: chars.get(5).copied(),
            },
        )
    };
    BOXES.split_whitespace().map(parse).collect()
});

fn shape(glyph: &str) -> Option<Shape> {
    let only: char = glyph
        .parse()
        .ok()
        .filter(|c| ('\u{2500}'..'\u{2580}').contains(c))?;
    SHAPES
        .iter()
        .find(|entry| entry.0 == only)
        .map(|entry| entry.1)
}

fn with_shape(shape: Shape) -> Option<String> {
    SHAPES
        .iter()
        .find(|entry| entry.1 == shape)
        .map(|entry| entry.0.to_string())
}

/// The stroke with which `glyph` reaches each of the four sides, in the order of `Square.sides()`; 0 where it does not.
pub fn arms(glyph: &str) -> [u8; 4] {
    shape(glyph).map_or([0; 4], |shape| shape.arms)
}

/// The box-drawing glyph with these arms.
pub fn with_arms(arms: [u8; 4]) -> Option<String> {
    with_shape(Shape { arms, style: None })
}

/// A box-drawing glyph as it looks in `orientation`. Any other glyph stays as it is.
pub fn oriented(glyph: &str, orientation: Orientation) -> String {
    let flips = (orientation.turns % 2 == 1) != orientation.mirrored;
    let turned = match (glyph, shape(glyph)) {
        ("╱", _) if flips => Some("╲".to_owned()),
        ("╲", _) if flips => Some("╱".to_owned()),
        (_, Some(shape)) => {
            let mut arms = [0; 4];
            Square.sides().iter().for_each(|&side| {
                arms[Square.orient_side(side, orientation).index()] = shape.arms[side.index()]
            });
            with_shape(Shape { arms, ..shape })
        }
        _ => None,
    };
    turned.unwrap_or_else(|| glyph.to_owned())
}

/// The 7-bit glyph that conventionally stands in for a box-drawing one.
pub fn ascii_box(glyph: &str) -> Option<&'static str> {
    match (glyph, arms(glyph).map(|stroke| stroke > 0)) {
        ("╱", _) => Some("/"),
        ("╲", _) => Some("\\"),
        (_, [false, false, false, false]) => None,
        (_, [false, _, false, _]) => Some("-"),
        (_, [_, false, _, false]) => Some("|"),
        _ => Some("+"),
    }
}

/// The terminal columns that `glyph` takes: 1 or 2.
pub fn columns(glyph: &str) -> usize {
    glyph.width().clamp(1, 2)
}

/// Whether a grapheme cluster takes up room of its own on a terminal, and does nothing else there.
pub fn is_visible(glyph: &str) -> bool {
    glyph.width() > 0 && !glyph.contains(is_unprintable)
}

/// The size of a glyph's picture in a map whose widest glyph takes this many columns.
pub fn box_size(columns: usize) -> Size {
    Size::flat(8 * columns, 16)
}

/// Which pixels `glyph` inks, in GNU Unifont, whose box-drawing lines run to the edges of their boxes.
pub fn bitmap(glyph: &str, columns: usize) -> Raster<bool> {
    let size = box_size(columns);
    let Some(drawn) = glyph.chars().next().and_then(unifont::get_glyph) else {
        // The font ends at U+FFFF. Beyond it each glyph gets a badge of its own, so that a map stays readable.
        let hash = glyph.bytes().fold(0u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let badge = |[x, y, _]: [usize; 3]| {
            x % 7 > 0 && y % 7 > 0 && hash >> (40 + y * 3 + x.min(7 - x)) & 1 == 1
        };
        return Raster::from_fn(Size::flat(8, 8), badge).resized(size);
    };
    let own = Raster::from_fn(Size::flat(drawn.get_width(), 16), |[x, y, _]| {
        drawn.get_pixel(x, y)
    });
    let squeezed = |point| own.portion(point, size).points().any(|point| own[point]);
    Raster::from_fn(size, squeezed)
}

/// The part of its box that `glyph` inks, from 0 to 1.
pub fn ink(glyph: &str) -> f32 {
    let bitmap = bitmap(glyph, columns(glyph));
    bitmap.values.iter().filter(|inked| **inked).count() as f32 / bitmap.values.len() as f32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn box_glyphs_turn_left_and_then_mirror() {
        let all = |glyph| {
            (0..8)
                .map(|number| oriented(glyph, Square.orientation(number)))
                .collect::<String>()
        };
        assert_eq!(
            [all("┗"), all("╭"), all("╘"), all("╱")],
            ["┗┛┓┏┛┗┏┓", "╭╰╯╮╮╯╰╭", "╘╜╕╓╛╙╒╖", "╱╲╱╲╲╱╲╱"]
        );
    }

    #[test]
    fn drawn_lines_reach_exactly_the_sides_that_have_arms() {
        for (glyph, shape) in SHAPES
            .iter()
            .filter(|(_, shape)| matches!(shape.style, None | Some('r')))
        {
            let bitmap = bitmap(&glyph.to_string(), 1);
            for &side in Square.sides() {
                let reached = side.face(bitmap.size).points().any(|point| bitmap[point]);
                assert_eq!(reached, shape.arms[side.index()] > 0, "{glyph} {side:?}");
            }
        }
    }
}
