//! Tiled's global tile ids (gids). A gid numbers a tile across all of a map's tilesets, and its top
//! bits say how the tile is flipped.

/// The gid of a cell without a tile.
pub const EMPTY: u32 = 0;
/// The highest global tile id, not counting the flip flags in the top four bits.
pub const MAX: u32 = (1 << 28) - 1;

pub const HORIZONTAL: u32 = 1 << 31;
pub const VERTICAL: u32 = 1 << 30;
/// The flip flag that swaps a tile's x and y. It applies before the horizontal and vertical flips.
pub const DIAGONAL: u32 = 1 << 29;

/// The flag that turns a tile by 120 degrees on a hexagonal map, where `DIAGONAL` turns it by 60.
/// Both turns are clockwise, and apply after the horizontal and vertical flips.
const TWO_SIXTHS: u32 = 1 << 28;

/// Tiled's flip flags for each orientation of a hexagon, indexed by the orientation's number.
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

/// Tiled's flip flags for each orientation of a square, indexed by the orientation's number.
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

/// Returns Tiled's flip flags for the orientation with this number.
pub fn flips(orientation_number: usize, is_hexagonal: bool) -> u32 {
    table(is_hexagonal)[orientation_number]
}

pub fn orientation_number(gid: u32, is_hexagonal: bool) -> usize {
    const HALF_TURN: u32 = DIAGONAL | TWO_SIXTHS;
    let mut flips = gid & !MAX;
    if !is_hexagonal {
        flips &= !TWO_SIXTHS;
    } else if flips & HALF_TURN == HALF_TURN {
        // The 60-degree and 120-degree flags together make a half turn, which the table writes as a
        // horizontal plus a vertical flip.
        flips ^= HALF_TURN | HORIZONTAL | VERTICAL;
    }
    let number = table(is_hexagonal).iter().position(|&known| known == flips);
    number.expect("the table has every one")
}

fn table(is_hexagonal: bool) -> &'static [u32] {
    if is_hexagonal { &HEXAGON_FLIPS } else { &FLIPS }
}
