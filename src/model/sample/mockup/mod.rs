//! Reads mock-ups, which are pictures of tile maps. The picture is cut into tiles, and tiles with
//! identical pixels become one symbol.

mod blocks;
mod choice;
mod search;
mod stretching;

pub(super) use choice::unasked_mockup_warning;

use self::choice::{Choice, Picture};
use super::{Pool, Sample, SampleKind, check_size};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Point, Raster, Region, Size};
use crate::limits;
use crate::model::{Color, Legend, SymbolDraft};
use crate::settings::TileSize;

/// The fewest cells that the mock-ups must have to get the warning that their tiles hardly repeat.
/// That warning is given when there are nine distinct tiles for every ten cells.
const MIN_CELLS_TO_JUDGE: usize = 100;

const REPEAT_HINT: &str = "tiles must repeat pixel for pixel: check --tile-size and --tile-offset, \
                           and use a PNG that was neither smoothed nor saved as JPEG";

const SHEET_HINT: &str = "if this is a sprite sheet, name it under [sheet] in a TOML tileset";

/// The size and offset of the grid along which a picture is cut into tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TileGrid {
    /// The size of one tile, in pixels.
    pub tile: Size,
    /// The position of the top left pixel of the first whole tile.
    pub offset: Point,
}

impl TileGrid {
    /// Returns how many whole tiles fit across and down a picture of `size` pixels.
    pub fn cells_in(self, size: Size) -> Size {
        Size::from_fn(|axis| {
            size.axes()[axis].saturating_sub(self.offset[axis]) / self.tile.axes()[axis]
        })
    }

    /// Returns whether the last whole tiles end exactly at the right and bottom edges of a picture
    /// of `size` pixels.
    pub fn ends_with(self, size: Size) -> bool {
        let covered = self.cells_in(size).times(self.tile);
        (0..2).all(|axis| self.offset[axis] + covered.axes()[axis] == size.axes()[axis])
    }

    /// Returns whether the two grids line up: along each axis, every line of the coarser grid is
    /// also a line of the finer one, as with tiles of 8 and 16 pixels.
    fn shares_lines_with(self, other: Self) -> bool {
        (0..2).all(|axis| {
            let sides = [self, other].map(|grid| grid.tile.axes()[axis]);
            let shorter = sides[0].min(sides[1]);
            sides.iter().all(|side| side.is_multiple_of(shorter))
                && self.offset[axis] % shorter == other.offset[axis] % shorter
        })
    }

    /// Returns the pixels of each whole tile of `picture`, row by row.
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
    /// Cuts pictures of tile maps into tiles and pools them as samples. The tiles are named `0`,
    /// `1` and so on, in the order in which they first appear.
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

    /// Warns about each sample after the first that shares no tile with any other sample. Tiles of
    /// one solid colour do not count, since unrelated pictures may share those by chance.
    fn warn_of_strangers(&mut self) {
        let is_drawn = |symbol: &SymbolDraft| {
            let pixels = symbol.art().map_or(&[][..], |art| &art.values);
            pixels.iter().any(|&pixel| pixel != pixels[0])
        };
        for name in self.strangers(&is_drawn) {
            let message = format!("{name} shares no drawn tile with the other samples");
            let hint = "check that they have the same tile size, scale and colours";
            self.warnings.push(Diagnostic::warning(message).hint(hint));
        }
    }

    /// Fails if no tile occurs twice in the samples, and warns if few tiles do. A generated map
    /// could only copy such samples.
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

/// Cuts `picture` along `grid` into a sample of tiles. The symbols get no names yet, so that
/// pooling merges the tiles of different pictures by their pixels alone.
fn cut(picture: &Raster<Color>, grid: TileGrid) -> Result<Sample> {
    let size = grid.cells_in(picture.size);
    check_size(size)?;

    let too_many = |_| {
        let message = format!("it has more than {} different tiles", limits::PATTERNS);
        Error::new(message).hint(REPEAT_HINT)
    };
    let Legend { keys, cells } = Legend::number(size, grid.tiles(picture)).map_err(too_many)?;
    let symbols = keys
        .into_iter()
        .map(|tile| SymbolDraft::of_pixels("", tile));
    Ok(Sample::new(SampleKind::Mockup, symbols.collect(), cells))
}
