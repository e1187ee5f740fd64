//! Detects the tile size and offset of a mock-up, which is a picture of a tile map.
//!
//! Cutting a picture at its true tile size gives far fewer distinct tiles than cutting it one pixel
//! wider or narrower. Such a drop in the count is called a *dip*. The sizes that dip, measured
//! along each axis separately, are the candidates.
//!
//! Half and double the true size dip too, so the candidates are ranked by *cost*: the number of
//! bits needed to store the picture as a tileset plus a tile map. The offset with the lowest cost
//! is chosen in the same way.

use super::TileGrid;
use super::blocks::Blocks;
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::Color;
use crate::sorting;

const MIN_SIDE: usize = 3;
const MAX_SIDE: usize = 128;
/// The thickness in pixels of the thin strips that are used to test tile sizes along one axis. Thin
/// strips make the result independent of the tile size along the other axis.
const STRIP_THICKNESS: usize = 4;
const MIN_DIP: f64 = 1.05;
/// `SQUARE_COUNT` is how many of the most promising side lengths are tried as square tiles.
/// `OBLONG_SIDE_COUNT` is how many widths, and how many heights, are combined into non-square
/// tiles.
const SQUARE_COUNT: usize = 6;
const OBLONG_SIDE_COUNT: usize = 3;

/// The estimated number of bits needed to store one pixel of a tile. It is low because pixel art
/// compresses well.
const BITS_PER_PIXEL: f64 = 0.5;
/// The factors by which the cost of an unusual tile grid is multiplied. `OBLONG_PENALTY` applies to
/// non-square tiles, and `CUT_PENALTY` applies once for each edge of the picture that cuts through
/// tiles. They are needed because tiles with plain borders fit several offsets about equally well.
const OBLONG_PENALTY: f64 = 1.2;
const CUT_PENALTY: f64 = 1.1;
/// The penalty that replaces `CUT_PENALTY` at the left and right edges when the x offset is chosen.
const SCROLL_PENALTY: f64 = 1.02;
/// A picture with at least `MIN_SCREENSHOT_ROWS` rows of tiles may have a status line at its top or
/// bottom, which takes up to one row in `ROWS_PER_STATUS_ROW`.
const MIN_SCREENSHOT_ROWS: usize = 10;
const ROWS_PER_STATUS_ROW: usize = 6;

/// The lowest `Candidate::contrast` at which a tile grid is considered at all. Tiles that are one
/// pixel larger or smaller must need this many times as many bits to store the picture.
const MIN_CONTRAST: f64 = 1.4;
/// A candidate grid is dropped if its cost is more than this multiple of the best grid's cost.
/// `MAX_RELATIVE_COST` applies to grids that line up with the best, such as half or double its
/// size, and `MAX_STRANGER_COST` applies to all other grids.
const MAX_RELATIVE_COST: f64 = 5.0;
const MAX_STRANGER_COST: f64 = 1.25;

pub struct GridSearch {
    blocks: Blocks,
    /// The number of picture pixels in one pixel of the original art, such as 4 for a picture
    /// scaled up 2 times. Costs are counted in original pixels, since scaling up adds no
    /// information.
    art_pixel_area: usize,
}

/// A tile grid that a picture may have, with scores for how well it fits.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub grid: TileGrid,
    /// How clearly this tile size stands out: the bits needed to store the picture with tiles one
    /// pixel larger or smaller, divided by the bits needed with this grid.
    pub contrast: f64,
    /// The number of distinct tiles that this grid cuts from the picture.
    pub tile_count: usize,
    cost: f64,
}

impl GridSearch {
    /// Prepares to search `picture` for its tile grid. Returns `None` if there is not enough
    /// memory.
    pub fn new(picture: &Raster<Color>) -> Option<Self> {
        // Ask for twice the size of the hash table, since counting the tiles may need as much
        // again.
        let bytes = 2 * picture.size.count() * Blocks::BYTES_PER_PIXEL;
        limits::can_allocate(bytes).then(|| Self {
            blocks: Blocks::new(picture),
            art_pixel_area: enlargement(picture).pow(2),
        })
    }

    /// Returns the tile grids that the picture is likely to have, with the best first.
    pub fn candidates(&self) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for tile in self.dipping_sizes() {
            let candidate = self.judge(self.best_grid(tile));
            if candidate.contrast >= MIN_CONTRAST {
                candidates.push(candidate);
            }
        }
        sorting::sort_by(&mut candidates, |a, b| a.cost.total_cmp(&b.cost));

        if let Some(&best) = candidates.first() {
            candidates.retain(|rival| {
                let is_related = rival.grid.shares_lines_with(best.grid);
                let max_ratio = if is_related {
                    MAX_RELATIVE_COST
                } else {
                    MAX_STRANGER_COST
                };
                rival.cost <= max_ratio * best.cost
            });
        }
        candidates
    }

    pub fn judge(&self, grid: TileGrid) -> Candidate {
        let resized = |step: isize| {
            let side = |side: usize| side.saturating_add_signed(step).max(1);
            let tile = Size::flat(side(grid.tile.width), side(grid.tile.height));
            self.bits_per_pixel(TileGrid { tile, ..grid })
        };
        Candidate {
            grid,
            contrast: resized(-1).min(resized(1)) / self.bits_per_pixel(grid),
            tile_count: self.blocks.counts(grid).len(),
            cost: self.cost(grid),
        }
    }

    /// Returns the best-fitting grid for tiles of size `tile`. It searches for the offset along one
    /// axis at a time.
    pub fn best_grid(&self, tile: Size) -> TileGrid {
        let mut best = TileGrid {
            tile,
            offset: [0; 3],
        };
        // Search the x offset a second time, because the first search may have used a wrong y
        // offset.
        for axis in [0, 1, 0] {
            let mut grid = best;
            let mut best_cost = f64::INFINITY;
            for position in 0..tile.axes()[axis] {
                grid.offset[axis] = position;
                let cost = if axis == 0 {
                    self.playfield_cost(grid)
                } else {
                    self.cost(grid)
                };
                if cost < best_cost {
                    best = grid;
                    best_cost = cost;
                }
            }
        }
        best
    }

    /// Returns the cost of `grid` for choosing its x offset. A screenshot's level is scrolled to any
    /// offset, while its status line stays put, so the top and the bottom rows are left out.
    fn playfield_cost(&self, grid: TileGrid) -> f64 {
        let row_count = grid.cells_in(self.blocks.size).height;
        if row_count < MIN_SCREENSHOT_ROWS {
            return self.cost(grid);
        }
        let margin = row_count.div_ceil(ROWS_PER_STATUS_ROW);
        let bits = self.bits_of(self.blocks.counts_within(grid, margin), grid.tile);
        bits * self.cut_factor(grid, 0, SCROLL_PENALTY)
    }

    fn dipping_sizes(&self) -> Vec<Size> {
        let across = self.dips(0);
        let down = self.dips(1);
        let both = across.iter().zip(&down).map(|(a, b)| (a * b).sqrt());
        let squares = deepest(&both.collect::<Vec<f64>>(), SQUARE_COUNT);
        let mut sizes: Vec<Size> = squares.iter().map(|&side| Size::flat(side, side)).collect();

        // In a scaled-up picture, small multiples of the scale factor score best and crowd out the
        // real tile size. So also try double each size.
        if self.art_pixel_area > 1 {
            let fits = |side: &usize| *side <= MAX_SIDE && !squares.contains(side);
            let doubles = squares.iter().map(|side| 2 * side).filter(fits);
            sizes.extend(doubles.map(|side| Size::flat(side, side)));
        }

        // Skip a size such as 16x8, where one side is a multiple of the other, since square tiles
        // already cover that case.
        for width in deepest(&across, OBLONG_SIDE_COUNT) {
            for height in deepest(&down, OBLONG_SIDE_COUNT) {
                if !width.is_multiple_of(height) && !height.is_multiple_of(width) {
                    sizes.push(Size::flat(width, height));
                }
            }
        }
        sizes
    }

    /// Scores each possible tile length along `axis`, and returns the scores indexed by length. The
    /// picture is cut into thin strips of that length, and the pixels of the distinct strips are
    /// counted. The score says how many times lower that count is than for lengths one pixel
    /// shorter or longer.
    fn dips(&self, axis: usize) -> Vec<f64> {
        let max_side = MAX_SIDE.min(self.blocks.size.axes()[axis] / 2);
        let different_pixels = |side: usize| {
            let mut sides = [STRIP_THICKNESS, STRIP_THICKNESS, 1];
            sides[axis] = side;
            let tile = Size::from_fn(|axis| sides[axis]);
            let offset = [0; 3];
            (self.blocks.counts(TileGrid { tile, offset }).len() * side) as f64
        };
        let amounts: Vec<f64> = (MIN_SIDE - 1..=max_side + 1)
            .map(different_pixels)
            .collect();

        let mut dips = vec![0.0; MIN_SIDE];
        for [smaller, own, larger] in amounts.array_windows() {
            dips.push(smaller.min(*larger) / own.max(1.0));
        }
        dips
    }

    fn cost(&self, grid: TileGrid) -> f64 {
        let mut cost = self.bits_per_pixel(grid);
        if grid.tile.width != grid.tile.height {
            cost *= OBLONG_PENALTY;
        }
        cost * self.cut_factor(grid, 0, CUT_PENALTY) * self.cut_factor(grid, 1, CUT_PENALTY)
    }

    /// Returns `penalty` once for each end of `axis` at which the picture cuts through tiles.
    fn cut_factor(&self, grid: TileGrid, axis: usize, penalty: f64) -> f64 {
        let rest = self.blocks.size.axes()[axis].saturating_sub(grid.offset[axis]);
        let is_cut = [
            grid.offset[axis] > 0,
            !rest.is_multiple_of(grid.tile.axes()[axis]),
        ];
        is_cut
            .map(|is_cut| if is_cut { penalty } else { 1.0 })
            .iter()
            .product()
    }

    /// Estimates the bits per pixel needed to store the picture as a tileset plus a tile map, when
    /// it is cut along `grid`.
    fn bits_per_pixel(&self, grid: TileGrid) -> f64 {
        self.bits_of(self.blocks.counts(grid), grid.tile)
    }

    /// Estimates the bits per pixel for distinct tiles of size `tile` that occur `counts` times.
    fn bits_of(&self, mut counts: Vec<u32>, tile: Size) -> f64 {
        if counts.is_empty() {
            return f64::INFINITY;
        }
        // Sort the counts, so that the floating-point sum over them is the same on every machine.
        counts.sort_unstable();

        let cell_count = f64::from(counts.iter().sum::<u32>());
        let area = tile.count() as f64;
        let art_area = area / self.art_pixel_area as f64;
        let mut bits = counts.len() as f64 * art_area * BITS_PER_PIXEL;
        for count in counts.into_iter().map(f64::from) {
            bits += count * libm::log2(cell_count / count);
        }
        bits / (cell_count * area)
    }
}

/// Detects the factor by which a picture was scaled up, or returns 1. The factor is the greatest
/// common divisor of the distances between colour changes, across and down.
fn enlargement(picture: &Raster<Color>) -> usize {
    let mut step = 0;
    let mut first_changes = [None; 2];
    for point in picture.size.points() {
        for axis in (0..2).filter(|&axis| point[axis] > 0) {
            let mut before = point;
            before[axis] -= 1;
            if picture[before] != picture[point] {
                let first = *first_changes[axis].get_or_insert(point[axis]);
                step = greatest_common_divisor(step, point[axis].abs_diff(first));
            }
        }
        if step == 1 {
            break;
        }
    }
    step.max(1)
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    match b {
        0 => a,
        _ => greatest_common_divisor(b, a % b),
    }
}

/// Returns the `count` tile lengths with the highest scores in `dips`, which is indexed by length.
/// Lengths that score below `MIN_DIP` are left out.
fn deepest(dips: &[f64], count: usize) -> Vec<usize> {
    let mut sides: Vec<usize> = (0..dips.len())
        .filter(|&side| dips[side] >= MIN_DIP)
        .collect();
    sorting::sort_by(&mut sides, |&a, &b| dips[b].total_cmp(&dips[a]));
    sides.truncate(count);
    sides
}
