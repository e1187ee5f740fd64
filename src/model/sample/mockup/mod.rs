//! Mock-ups: pictures of tile maps, in which equal blocks of pixels are one symbol.

mod blocks;
mod choice;
mod search;

pub(super) use choice::unasked_mockup_warning;

use rustc_hash::FxHashSet;

use self::choice::{Choice, Picture};
use super::{Pool, Sample, SampleKind, check_size};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Point, Raster, Region, Size};
use crate::limits;
use crate::model::{Color, Legend, Symbol};
use crate::settings::TileSize;

/// Of at least this many tiles, it is suspect if nine in ten are unique.
const MIN_CELLS_TO_JUDGE: usize = 100;

const REPEAT_HINT: &str = "tiles must repeat to the pixel: check --tile-size and --tile-offset, \
                           and use a PNG that was neither smoothed nor saved as JPEG";

const SHEET_HINT: &str = "a sprite sheet is no mock-up: name it under [sheet] in a TOML tileset";

/// Where the tiles of a picture lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TileGrid {
    /// In pixels.
    pub tile: Size,
    /// The first pixel of the first whole tile.
    pub offset: Point,
}

impl TileGrid {
    /// How many whole tiles a picture of `size` has across and down.
    pub fn cells_in(self, size: Size) -> Size {
        Size::from_fn(|axis| {
            size.axes()[axis].saturating_sub(self.offset[axis]) / self.tile.axes()[axis]
        })
    }

    /// Whether a picture of `size` has no pixels to the right of its last tile, nor below it.
    pub fn ends_with(self, size: Size) -> bool {
        let covered = self.cells_in(size).times(self.tile);
        (0..2).all(|axis| self.offset[axis] + covered.axes()[axis] == size.axes()[axis])
    }

    /// Whether, along each axis, all the lines of one grid are among those of the other.
    fn shares_lines_with(self, other: Self) -> bool {
        (0..2).all(|axis| {
            let sides = [self, other].map(|grid| grid.tile.axes()[axis]);
            let shorter = sides[0].min(sides[1]);
            sides.iter().all(|side| side.is_multiple_of(shorter))
                && self.offset[axis] % shorter == other.offset[axis] % shorter
        })
    }

    /// The pixels of each whole tile of `picture`, row by row.
    pub fn tiles(self, picture: &Raster<Color>) -> impl Iterator<Item = Raster<Color>> {
        self.cells_in(picture.size).points().map(move |cell| {
            let mut region = Region::block(cell, self.tile);
            for axis in 0..2 {
                region.start[axis] += self.offset[axis];
                region.end[axis] += self.offset[axis];
            }
            picture.crop(region)
        })
    }
}

impl Pool {
    /// The tiles are named by numbers, in the order in which they first appear.
    pub(super) fn of_mockups(
        pictures: &[Picture<'_>],
        size: TileSize,
        offset: Option<Point>,
    ) -> Result<Self> {
        let choice = Choice::new(pictures, size, offset)?;
        let samples = pictures.iter().zip(choice.grids).map(|(picture, grid)| {
            let sample = cut(picture.value, grid).map_err(|error| picture.blame(error))?;
            Ok(picture.with(sample))
        });
        let warned = |error: Error| error.with_warnings(&choice.warnings);
        let mut pool = Self::new(samples).map_err(warned)?;
        pool.warnings.extend_from_slice(&choice.warnings);
        pool.notes = choice.notes;

        for (number, symbol) in pool.symbols.iter_mut().enumerate() {
            symbol.name = number.to_string();
            symbol.family = number.to_string();
        }
        pool.check_tiles_repeat().map_err(warned)?;
        pool.warn_of_strangers();
        Ok(pool)
    }

    /// Warns of a sample that has no drawn tile in common with the others. Any two may share a
    /// tile of one colour.
    fn warn_of_strangers(&mut self) {
        let tiles_of = |cells: &Raster<u16>| FxHashSet::from_iter(cells.values.iter().copied());
        let sets: Vec<FxHashSet<u16>> = self.samples.iter().map(|it| tiles_of(&it.value)).collect();
        let mut owner_counts = vec![0; self.symbols.len()];
        for &tile in sets.iter().flatten() {
            owner_counts[usize::from(tile)] += 1;
        }

        let is_shared_drawing = |&tile: &u16| {
            let mut pixels = self.symbols[usize::from(tile)]
                .art
                .iter()
                .flat_map(|art| &art.values);
            let first = pixels.next();
            owner_counts[usize::from(tile)] > 1 && pixels.any(|pixel| Some(pixel) != first)
        };
        for (sample, set) in self.samples.iter().zip(&sets).skip(1) {
            if !set.iter().any(is_shared_drawing) {
                let message = format!(
                    "{} shares no drawn tile with the other samples",
                    sample.name
                );
                let hint = "check that they have the same tile size, scale and colours";
                self.warnings.push(Diagnostic::warning(message).hint(hint));
            }
        }
    }

    /// A map can only copy samples in which nothing occurs twice.
    fn check_tiles_repeat(&mut self) -> Result<()> {
        let cell_count: usize = self.samples.iter().map(|it| it.value.size.count()).sum();
        let tile_count = self.symbols.len();
        let first = &self.samples[0];
        if tile_count == cell_count {
            let message =
                format!("all {cell_count} tiles are different, so there is nothing to learn");
            return Err(first.blame(Error::new(message).hint(REPEAT_HINT).hint(SHEET_HINT)));
        }
        if cell_count >= MIN_CELLS_TO_JUDGE && 10 * tile_count >= 9 * cell_count {
            let message = format!(
                "{}: {tile_count} of {cell_count} tiles are different, so a map can only copy it",
                first.name
            );
            self.warnings
                .push(Diagnostic::warning(message).hint(REPEAT_HINT));
        }
        Ok(())
    }
}

/// The symbols have no names yet, so that equal pixels alone make them one in a pool.
fn cut(picture: &Raster<Color>, grid: TileGrid) -> Result<Sample> {
    let size = grid.cells_in(picture.size);
    check_size(size)?;

    let too_many = |_| {
        let message = format!("it has more than {} different tiles", limits::PATTERNS);
        Error::new(message).hint(REPEAT_HINT)
    };
    let Legend { keys, cells } = Legend::number(size, grid.tiles(picture)).map_err(too_many)?;
    let symbols = keys.into_iter().map(|tile| Symbol::of_pixels("", tile));
    Ok(Sample::new(SampleKind::Mockup, symbols.collect(), cells))
}
