//! Global tile ids: a number that runs through all of a map's tilesets, with flips in its top bits.

/// The gid of a cell without a tile.
pub const EMPTY: u32 = 0;
/// The highest gid without its flips.
pub const MAX: u32 = (1 << 28) - 1;

pub const HORIZONTAL: u32 = 1 << 31;
pub const VERTICAL: u32 = 1 << 30;
/// Swaps x and y, before the other two.
pub const DIAGONAL: u32 = 1 << 29;

/// On a hexagonal map this turns a tile by 120 degrees, and `DIAGONAL` by 60: clockwise, and after
/// the other two.
const TWO_SIXTHS: u32 = 1 << 28;

/// The flips that give each of a hexagon's orientations, by its number.
const HEXAGON_FLIPS: [u32; 12] = [
    0,
    HORIZONTAL | VERTICAL | TWO_SIXTHS,
    HORIZONTAL | VERTICAL | DIAGONAL,
    HORIZONTAL | VERTICAL,
    TWO_SIXTHS,
    DIAGONAL,
    HORIZONTAL,
    HORIZONTAL | DIAGONAL,
    HORIZONTAL | TWO_SIXTHS,
    VERTICAL,
    VERTICAL | DIAGONAL,
    VERTICAL | TWO_SIXTHS,
];

/// The flips that give each of a square's orientations, by its number.
const FLIPS: [u32; 8] = [
    0,
    DIAGONAL | VERTICAL,
    HORIZONTAL | VERTICAL,
    DIAGONAL | HORIZONTAL,
    HORIZONTAL,
    DIAGONAL | HORIZONTAL | VERTICAL,
    VERTICAL,
    DIAGONAL,
];

pub fn without_flips(gid: u32) -> u32 {
    gid & MAX
}

/// The flips that give the orientation with this number.
pub fn flips(orientation_number: usize, is_hexagonal: bool) -> u32 {
    table(is_hexagonal)[orientation_number]
}

pub fn orientation_number(gid: u32, is_hexagonal: bool) -> usize {
    const HALF_TURN: u32 = DIAGONAL | TWO_SIXTHS;
    let mut flips = gid & !MAX;
    if !is_hexagonal {
        flips &= !TWO_SIXTHS;
    } else if flips & HALF_TURN == HALF_TURN {
        // Both flips together are a half turn too.
        flips ^= HALF_TURN | HORIZONTAL | VERTICAL;
    }
    let number = table(is_hexagonal).iter().position(|&known| known == flips);
    number.expect("the table has every one")
}

fn table(is_hexagonal: bool) -> &'static [u32] {
    if is_hexagonal { &HEXAGON_FLIPS } else { &FLIPS }
}
