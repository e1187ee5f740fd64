//! Global tile ids: a number that runs through all of a map's tilesets, with flips in its top bits.

/// The gid of a cell without a tile.
pub const EMPTY: u32 = 0;
/// The highest gid without its flips.
pub const MAX: u32 = (1 << 28) - 1;

pub const HORIZONTAL: u32 = 1 << 31;
pub const VERTICAL: u32 = 1 << 30;
/// Swaps x and y, before the other two.
pub const DIAGONAL: u32 = 1 << 29;

/// The flips that give each of a square's orientations, by its number.
pub const FLIPS: [u32; 8] = [
    0,
    DIAGONAL | VERTICAL,
    HORIZONTAL | VERTICAL,
    DIAGONAL | HORIZONTAL,
    HORIZONTAL,
    DIAGONAL | HORIZONTAL | VERTICAL,
    VERTICAL,
    DIAGONAL,
];

/// Also without the fourth flag, which only hexagons use.
pub fn without_flips(gid: u32) -> u32 {
    gid & MAX
}

pub fn orientation_number(gid: u32) -> usize {
    let flips = gid & (HORIZONTAL | VERTICAL | DIAGONAL);
    let number = FLIPS.iter().position(|&known| known == flips);
    number.expect("the table has all eight")
}
