//! Finding the grid of a mock-up.
//!
//! On its true grid a picture has far fewer different tiles than on one that is a pixel wider or
//! narrower. Such *dips* give the candidates, along each axis by itself. Halves and doubles of the
//! true size dip too, so the candidates are ranked by *cost*: the bits that it takes to describe
//! the picture as a set of tiles and a map of them. The same cost finds the offset.

use super::TileGrid;
use super::blocks::Blocks;
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::Color;

const MIN_SIDE: usize = 3;
const MAX_SIDE: usize = 128;
/// Dips are measured on strips of this thickness, so that the other axis does not matter.
const STRIP_THICKNESS: usize = 4;
const MIN_DIP: f64 = 1.05;
/// How many of the deepest dips are tried as squares, and along each axis as oblongs.
const SQUARE_COUNT: usize = 6;
const OBLONG_SIDE_COUNT: usize = 3;

/// What a pixel of a tile takes. Pixel art compresses well.
const BITS_PER_PIXEL: f64 = 0.5;
/// Factors on the cost, for what is unusual: tiles that are not square, and each edge of the
/// picture that cuts through tiles. Tiles with plain borders fit several offsets about as well.
const OBLONG_PENALTY: f64 = 1.2;
const CUT_PENALTY: f64 = 1.1;

/// A grid is one at all if the sizes next to it cost this many times as much.
const MIN_CONTRAST: f64 = 1.4;
/// A grid is likely if it costs at most this many times as much as the best: one that is a part or
/// a multiple of it, and any other.
const MAX_RELATIVE_COST: f64 = 5.0;
const MAX_STRANGER_COST: f64 = 1.25;

pub struct GridSearch {
    blocks: Blocks,
    /// How many pixels of the picture one pixel of its art covers. Enlarging adds nothing to
    /// describe.
    art_pixel_area: usize,
}

/// A grid that a picture may have.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub grid: TileGrid,
    /// How many times as much it would cost to be a pixel off in size.
    pub contrast: f64,
    /// Of different tiles.
    pub tile_count: usize,
    cost: f64,
}

impl GridSearch {
    /// `None` if there is no memory for it.
    pub fn new(picture: &Raster<Color>) -> Option<Self> {
        // A table of counts may need as much again.
        let bytes = 2 * picture.size.count() * Blocks::BYTES_PER_PIXEL;
        limits::can_allocate(bytes).then(|| Self {
            blocks: Blocks::new(picture),
            art_pixel_area: enlargement(picture).pow(2),
        })
    }

    /// The likely grids, the best first.
    pub fn candidates(&self) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for tile in self.dipping_sizes() {
            let candidate = self.judge(self.best_grid(tile));
            if candidate.contrast >= MIN_CONTRAST {
                candidates.push(candidate);
            }
        }
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));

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

    /// Tiles of this size at their best offset, which is found one axis at a time.
    pub fn best_grid(&self, tile: Size) -> TileGrid {
        let mut best = TileGrid {
            tile,
            offset: [0; 3],
        };
        let mut best_cost = self.cost(best);
        // Across once more, since the first time the rows may have been cut wrongly.
        for axis in [0, 1, 0] {
            let mut grid = best;
            for position in 0..tile.axes()[axis] {
                grid.offset[axis] = position;
                let cost = self.cost(grid);
                if cost < best_cost {
                    best = grid;
                    best_cost = cost;
                }
            }
        }
        best
    }

    fn dipping_sizes(&self) -> Vec<Size> {
        let across = self.dips(0);
        let down = self.dips(1);
        let both = across.iter().zip(&down).map(|(a, b)| (a * b).sqrt());
        let squares = deepest(&both.collect::<Vec<f64>>(), SQUARE_COUNT);
        let mut sizes: Vec<Size> = squares.iter().map(|&side| Size::flat(side, side)).collect();

        // In an enlarged picture the small multiples of a pixel dip most, and crowd out large
        // sizes.
        if self.art_pixel_area > 1 {
            let fits = |side: &usize| *side <= MAX_SIDE && !squares.contains(side);
            let doubles = squares.iter().map(|side| 2 * side).filter(fits);
            sizes.extend(doubles.map(|side| Size::flat(side, side)));
        }

        // An oblong that is a row of squares adds nothing.
        for width in deepest(&across, OBLONG_SIDE_COUNT) {
            for height in deepest(&down, OBLONG_SIDE_COUNT) {
                if !width.is_multiple_of(height) && !height.is_multiple_of(width) {
                    sizes.push(Size::flat(width, height));
                }
            }
        }
        sizes
    }

    /// For each side along `axis`, by how many times its strips' different pixels are fewer than
    /// those of the sides next to it.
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
        for axis in 0..2 {
            if grid.offset[axis] > 0 {
                cost *= CUT_PENALTY;
            }
            let rest = self.blocks.size.axes()[axis].saturating_sub(grid.offset[axis]);
            if !rest.is_multiple_of(grid.tile.axes()[axis]) {
                cost *= CUT_PENALTY;
            }
        }
        cost
    }

    /// What the tiles and the map of them take, for each pixel that they cover.
    fn bits_per_pixel(&self, grid: TileGrid) -> f64 {
        let mut counts = self.blocks.counts(grid);
        if counts.is_empty() {
            return f64::INFINITY;
        }
        // A sum in a fixed order is the same on every machine.
        counts.sort_unstable();

        let cell_count = grid.cells_in(self.blocks.size).count() as f64;
        let area = grid.tile.count() as f64;
        let art_area = area / self.art_pixel_area as f64;
        let mut bits = counts.len() as f64 * art_area * BITS_PER_PIXEL;
        for count in counts.into_iter().map(f64::from) {
            bits += count * libm::log2(cell_count / count);
        }
        bits / (cell_count * area)
    }
}

/// The largest step at which, along each axis, all the picture's changes of colour lie.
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

/// The sides with the `count` deepest of `dips`, as far as those are dips at all.
fn deepest(dips: &[f64], count: usize) -> Vec<usize> {
    let mut sides: Vec<usize> = (0..dips.len())
        .filter(|&side| dips[side] >= MIN_DIP)
        .collect();
    sides.sort_by(|&a, &b| dips[b].total_cmp(&dips[a]));
    sides.truncate(count);
    sides
}
