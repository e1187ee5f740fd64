//! Describes box-drawing glyphs such as `┌`: which sides their lines reach, and what they become
//! when they are rotated or mirrored.

use std::array;
use std::ops::Range;
use std::sync::LazyLock;

use crate::grid::{Orientation, Side, Square, Topology};

/// The lines ("arms") that run from the centre of a box-drawing glyph to its four sides, in the
/// order of `Square.sides()`. Each is 0 for no line, 1 for light, 2 for heavy or 3 for double.
pub type Arms = [u8; 4];

/// The codes of the three kinds of line in box-drawing glyphs: light, heavy and double.
pub const STROKES: [u8; 3] = [1, 2, 3];

const UNICODE_BLOCK: Range<char> = '\u{2500}'..'\u{2580}';

/// Lists every box-drawing glyph. Four digits after the glyph give its lines going up, right, down
/// and left (0 none, 1 light, 2 heavy, 3 double). A final letter marks a dashed or rounded style.
const TABLE: &str = "\
    ─0101 ━0202 │1010 ┃2020 ┄0101c ┅0202c ┆1010c ┇2020c ┈0101d ┉0202d ┊1010d ┋2020d \
    ┌0110 ┍0210 ┎0120 ┏0220 ┐0011 ┑0012 ┒0021 ┓0022 └1100 ┕1200 ┖2100 ┗2200 \
    ┘1001 ┙1002 ┚2001 ┛2002 ├1110 ┝1210 ┞2110 ┟1120 ┠2120 ┡2210 ┢1220 ┣2220 \
    ┤1011 ┥1012 ┦2011 ┧1021 ┨2021 ┩2012 ┪1022 ┫2022 ┬0111 ┭0112 ┮0211 ┯0212 \
    ┰0121 ┱0122 ┲0221 ┳0222 ┴1101 ┵1102 ┶1201 ┷1202 ┸2101 ┹2102 ┺2201 ┻2202 \
    ┼1111 ┽1112 ┾1211 ┿1212 ╀2111 ╁1121 ╂2121 ╃2112 ╄2211 ╅1122 ╆1221 ╇2212 \
    ╈1222 ╉2122 ╊2221 ╋2222 ╌0101b ╍0202b ╎1010b ╏2020b ═0303 ║3030 ╒0310 ╓0130 \
    ╔0330 ╕0013 ╖0031 ╗0033 ╘1300 ╙3100 ╚3300 ╛1003 ╜3001 ╝3003 ╞1310 ╟3130 \
    ╠3330 ╡1013 ╢3031 ╣3033 ╤0313 ╥0131 ╦0333 ╧1303 ╨3101 ╩3303 ╪1313 ╫3131 \
    ╬3333 ╭0110r ╮0011r ╯1001r ╰1100r ╴0001 ╵1000 ╶0100 ╷0010 ╸0002 ╹2000 ╺0200 \
    ╻0020 ╼0201 ╽1020 ╾0102 ╿2010";

static BOX_GLYPHS: LazyLock<Vec<BoxGlyph>> =
    LazyLock::new(|| TABLE.split_whitespace().map(BoxGlyph::parse).collect());

struct BoxGlyph {
    character: char,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Shape {
    arms: Arms,
    style: Option<char>,
}

impl BoxGlyph {
    /// Parses one entry of `TABLE`, such as `┌0110`.
    fn parse(entry: &str) -> Self {
        let chars: Vec<char> = entry.chars().collect();
        let arms: Arms = array::from_fn(|side| chars[1 + side] as u8 - b'0');
        let style = chars.get(1 + arms.len()).copied();
        Self {
            character: chars[0],
            shape: Shape { arms, style },
        }
    }
}

impl Shape {
    fn of(glyph: &str) -> Option<Self> {
        let character: char = glyph.parse().ok()?;
        if !UNICODE_BLOCK.contains(&character) {
            return None;
        }
        let entry = BOX_GLYPHS
            .iter()
            .find(|entry| entry.character == character)?;
        Some(entry.shape)
    }

    fn glyph(self) -> Option<String> {
        let entry = BOX_GLYPHS.iter().find(|entry| entry.shape == self)?;
        Some(entry.character.to_string())
    }

    fn oriented(self, orientation: Orientation) -> Self {
        let mut arms = Arms::default();
        for &side in Square.sides() {
            let moved = Square.orient_side(side, orientation);
            arms[moved.index()] = self.arms[side.index()];
        }
        Self { arms, ..self }
    }
}

/// Returns the kind of line that `glyph` draws to each of its four sides. The result is all zeros
/// if `glyph` is not a box-drawing character.
pub fn arms(glyph: &str) -> Arms {
    Shape::of(glyph).map(|shape| shape.arms).unwrap_or_default()
}

/// Returns the kind of line (light, heavy or double) that `glyph` draws to `side`, or `None` if it
/// draws none. The 3D sides above and below always give `None`.
pub fn stroke(glyph: &str, side: Side) -> Option<u8> {
    let stroke = arms(glyph).get(side.index()).copied();
    stroke.filter(|&stroke| stroke > 0)
}

/// Returns the box-drawing glyph that has exactly the lines in `arms`, if Unicode has one.
pub fn with_arms(arms: Arms) -> Option<String> {
    Shape { arms, style: None }.glyph()
}

/// Rotates and mirrors a box-drawing glyph by `orientation`. Any other glyph is returned unchanged.
pub fn oriented(glyph: &str, orientation: Orientation) -> String {
    let swaps_diagonals = (orientation.turns % 2 == 1) != orientation.mirrored;
    match glyph {
        "╱" if swaps_diagonals => "╲".to_owned(),
        "╲" if swaps_diagonals => "╱".to_owned(),
        _ => Shape::of(glyph)
            .and_then(|shape| shape.oriented(orientation).glyph())
            .unwrap_or_else(|| glyph.to_owned()),
    }
}

/// Returns the usual ASCII replacement for a box-drawing glyph, such as `-` for `─` and `+` for
/// `┼`.
pub fn ascii_box(glyph: &str) -> Option<&'static str> {
    let [up, right, down, left] = arms(glyph).map(|stroke| stroke > 0);
    let is_vertical = up || down;
    let is_horizontal = left || right;
    match glyph {
        "╱" => Some("/"),
        "╲" => Some("\\"),
        _ if is_vertical && is_horizontal => Some("+"),
        _ if is_vertical => Some("|"),
        _ if is_horizontal => Some("-"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::glyph::bitmap;

    fn in_every_orientation(glyph: &str) -> String {
        let orientations = Square.orientations().into_iter();
        orientations
            .map(|orientation| oriented(glyph, orientation))
            .collect()
    }

    #[test]
    fn box_glyphs_turn_left_and_then_mirror() {
        assert_eq!(in_every_orientation("┗"), "┗┛┓┏┛┗┏┓");
        assert_eq!(in_every_orientation("╭"), "╭╰╯╮╮╯╰╭");
        assert_eq!(in_every_orientation("╘"), "╘╜╕╓╛╙╒╖");
        assert_eq!(in_every_orientation("╱"), "╱╲╱╲╲╱╲╱");
    }

    #[test]
    fn drawn_lines_reach_exactly_the_sides_that_have_arms() {
        for BoxGlyph { character, shape } in BOX_GLYPHS.iter() {
            let is_dashed = !matches!(shape.style, None | Some('r'));
            if is_dashed {
                continue;
            }
            let bitmap = bitmap(&character.to_string(), 1);
            for &side in Square.sides() {
                let is_reached = side.face(bitmap.size).points().any(|point| bitmap[point]);
                let has_arm = shape.arms[side.index()] > 0;
                assert_eq!(is_reached, has_arm, "{character} {side:?}");
            }
        }
    }
}
