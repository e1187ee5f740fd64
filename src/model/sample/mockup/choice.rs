//! Decides on the tile grid along which each mock-up (a picture of a tile map) is cut, and warns if
//! the user's `--tile-size` looks wrong.

use super::search::{Candidate, GridSearch};
use super::stretching::is_stretched;
use super::{SHEET_HINT, TileGrid};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Point, Raster, Size};
use crate::model::{Color, Named};
use crate::settings::{AskedSize, TileSize};

/// The `Candidate::contrast` at or above which a detected tile grid is taken as certainly right.
const SURE_CONTRAST: f64 = 2.0;
/// The user's tile grid is judged wrong if it gives at least this many times as many distinct tiles
/// as a grid that is certainly right.
const WRONG_GRID_EXCESS: usize = 2;
/// A grid whose tiles each occur this many times on average is trusted, since a wrong grid never
/// repeats that much.
const MIN_SURE_REPEATS: usize = 12;
/// A picture given without `--tile-size` is reported as a likely tile map only if its tiles are at
/// least `MIN_UNASKED_SIDE` pixels a side, and at least `MIN_UNASKED_TILE_COUNT` of them differ.
/// These limits keep a plain sample such as a brick wall from being reported.
const MIN_UNASKED_SIDE: usize = 6;
const MIN_UNASKED_TILE_COUNT: usize = 6;
/// A picture given without `--tile-size` is checked for a tile grid only if it has room for this
/// many tiles of `MIN_UNASKED_SIDE` pixels a side.
const MIN_UNASKED_CELL_COUNT: usize = 100;

pub type Picture<'a> = Named<&'a Raster<Color>>;

#[derive(Default)]
pub struct Choice {
    /// The chosen tile grid of each picture.
    pub grids: Vec<TileGrid>,
    pub warnings: Vec<Diagnostic>,
    pub notes: Vec<String>,
}

impl Choice {
    pub fn new(pictures: &[Picture<'_>], size: TileSize, offset: Option<Point>) -> Result<Self> {
        let mut choice = Self::default();
        let chosen = match size {
            TileSize::Auto => choice.find(pictures, offset),
            TileSize::Fixed(tile) => pictures
                .iter()
                .try_for_each(|it| choice.accept(it, tile, offset)),
        };
        for (index, picture) in pictures.iter().enumerate() {
            choice
                .warnings
                .extend(stretching_warning(picture, choice.grids.get(index)));
        }
        chosen.map_err(|error| error.with_warnings(&choice.warnings))?;
        Ok(choice)
    }

    /// Uses the tile size and offset that the user gave for `picture`. It warns or fails if the
    /// picture clearly has a different grid.
    fn accept(&mut self, picture: &Picture<'_>, tile: Size, offset: Option<Point>) -> Result<()> {
        let grid = TileGrid {
            tile,
            offset: offset.unwrap_or_default(),
        };
        self.grids.push(grid);
        let size = picture.value.size;
        if grid.cells_in(size).count() < 2 {
            return Err(picture.blame(no_room(picture.value, grid)));
        }

        let is_unexplained_rest = offset.is_none() && !grid.ends_with(size);
        let asked = flags(grid);
        match better_grid(picture.value, grid) {
            Some(better) if is_unexplained_rest => {
                let message = format!("at {size} pixels it has no grid at {asked}");
                let hint = "to use your tile size anyway, add --tile-offset 0,0";
                return Err(picture.blame(Error::new(message).hint(advice(better)).hint(hint)));
            }
            Some(better) => {
                let message = format!("{} does not seem to have a grid at {asked}", picture.name);
                self.warnings
                    .push(Diagnostic::warning(message).hint(advice(better)));
            }
            None if is_unexplained_rest => {
                let message = format!(
                    "{} is {size} pixels, which is not whole tiles of {tile}, \
                     so the rest is left out",
                    picture.name
                );
                let hint = "--tile-offset says where the tiles start, even if that is 0,0";
                self.warnings.push(Diagnostic::warning(message).hint(hint));
            }
            None => {}
        }
        Ok(())
    }

    /// Detects one tile size for all the pictures, for `--tile-size auto`. A picture that is too
    /// small to show a grid uses the size found in the other pictures.
    fn find(&mut self, pictures: &[Picture<'_>], offset: Option<Point>) -> Result<()> {
        let mut findings = Vec::new();
        for picture in pictures {
            findings.push(picture.with(search(picture)?.candidates()));
        }
        let tile = common_size(&findings)?;

        for (picture, finding) in pictures.iter().zip(&findings) {
            let found = finding.value.iter().find(|it| it.grid.tile == tile);
            let grid = match (offset, found) {
                (Some(offset), _) => TileGrid { tile, offset },
                (None, Some(found)) => found.grid,
                (None, None) => search(picture)?.best_grid(tile),
            };
            if grid.cells_in(picture.value.size).count() < 2 {
                return Err(picture.blame(no_room(picture.value, grid)));
            }
            self.grids.push(grid);
            self.notes.push(note(finding, grid));
        }
        Ok(())
    }
}

fn stretching_warning(picture: &Picture<'_>, grid: Option<&TileGrid>) -> Option<Diagnostic> {
    let tile_side = |axis: usize| grid.map(|grid| grid.tile.axes()[axis]);
    if !(0..2).any(|axis| is_stretched(picture.value, axis, tile_side(axis))) {
        return None;
    }
    let message = format!(
        "{} was enlarged by a factor that is not whole, so copies of its tiles differ",
        picture.name
    );
    let hint = "take the screenshot at the game's own size, or shrink it back to that size without smoothing";
    Some(Diagnostic::warning(message).hint(hint))
}

fn search(picture: &Picture<'_>) -> Result<GridSearch> {
    GridSearch::new(picture.value).ok_or_else(|| {
        let error = Error::new("finding its grid takes more than memory can hold");
        picture.blame(error.hint("give the tile size in pixels yourself, as in --tile-size 16"))
    })
}

fn no_room(picture: &Raster<Color>, grid: TileGrid) -> Error {
    let message = format!(
        "at {} pixels it has no grid at {}",
        picture.size,
        flags(grid)
    );
    Error::new(message)
        .hint("--tile-size is the pixels of one tile, and --size the tiles of the map")
}

/// Returns the picture's real tile grid if the user's grid, `asked`, is certainly wrong. A grid
/// that subdivides the real tiles or groups several of them does not count as wrong.
fn better_grid(picture: &Raster<Color>, asked: TileGrid) -> Option<TileGrid> {
    let search = GridSearch::new(picture)?;
    let own = search.judge(asked);
    let is_better = |other: &Candidate| {
        other.contrast >= SURE_CONTRAST
            && !other.grid.shares_lines_with(asked)
            && WRONG_GRID_EXCESS * other.tile_count <= own.tile_count
    };

    // Usually the user's grid is clearly right, and then the search of other sizes is skipped.
    let shifted = search.judge(search.best_grid(asked.tile));
    let repeats_well = MIN_SURE_REPEATS * own.tile_count <= asked.cells_in(picture.size).count();
    if own.contrast >= SURE_CONTRAST && repeats_well && shifted.grid == asked {
        return None;
    }
    let best = *search.candidates().first()?;
    let better = [best, shifted].into_iter().find(is_better)?;
    (!best.grid.shares_lines_with(asked)).then_some(better.grid)
}

/// Picks one tile size for several pictures. It is the best-ranked size of the first picture that
/// is also a candidate in all the others. Pictures in which no grid was found are ignored.
fn common_size(findings: &[Named<Vec<Candidate>>]) -> Result<Size> {
    let mut with_grid = findings.iter().filter(|it| !it.value.is_empty());
    let Some(first) = with_grid.next() else {
        let error = Error::new("--tile-size auto finds no grid of tiles that repeat")
            .hint("give the tile size in pixels yourself, as in --tile-size 16")
            .hint("tiles must repeat pixel for pixel, so use a PNG that was not smoothed")
            .hint(SHEET_HINT);
        return Err(findings[0].blame(error));
    };

    let mut sizes: Vec<Size> = first.value.iter().map(|it| it.grid.tile).collect();
    for other in with_grid {
        sizes.retain(|&size| other.value.iter().any(|it| it.grid.tile == size));
        if sizes.is_empty() {
            let message = format!(
                "samples of different tile sizes: {} has tiles of {}, but {} of {}",
                first.name, first.value[0].grid.tile, other.name, other.value[0].grid.tile
            );
            let hint = "use pictures that are made of the same tiles, at the same scale";
            return Err(Error::new(message).at(other.span.clone()).hint(hint));
        }
    }
    Ok(sizes[0])
}

fn note(finding: &Named<Vec<Candidate>>, grid: TileGrid) -> String {
    let mut note = format!("{}: found {}", finding.name, flags(grid));
    let sizes = finding.value.iter().map(|candidate| candidate.grid.tile);
    let others: Vec<String> = sizes
        .filter(|&size| size != grid.tile)
        .map(spelling)
        .collect();
    if !others.is_empty() {
        note += &format!("; also likely: {}", others.join(", "));
    }
    note
}

/// Returns a warning if `picture`, which was given without `--tile-size`, looks like a picture of a
/// tile map.
pub fn unasked_mockup_warning(picture: &Picture<'_>) -> Option<Diagnostic> {
    let size = picture.value.size;
    let has_room = size.count() >= MIN_UNASKED_CELL_COUNT * MIN_UNASKED_SIDE * MIN_UNASKED_SIDE;
    if !has_room || size.depth > 1 {
        return None;
    }

    let best = *GridSearch::new(picture.value)?.candidates().first()?;
    let grid = best.grid;
    let is_sure = best.contrast >= SURE_CONTRAST
        && best.tile_count >= MIN_UNASKED_TILE_COUNT
        && grid.tile.width.min(grid.tile.height) >= MIN_UNASKED_SIDE;
    // If every tile is one solid colour, the picture is scaled-up pixel art and not a tile map.
    let has_detail = |tile: Raster<Color>| tile.values.iter().any(|&it| it != tile.values[0]);
    if !is_sure || !grid.tiles(picture.value).any(has_detail) {
        return None;
    }

    let message = format!(
        "{} looks like a tile map, but is read pixel by pixel without {}",
        picture.name,
        flags(grid)
    );
    let hint = "add that to make a level of its tiles, or --downscale 1 to keep reading pixels";
    Some(Diagnostic::warning(message).hint(hint))
}

fn advice(grid: TileGrid) -> String {
    format!("its tiles repeat at {}", flags(grid))
}

/// Returns the command-line options that select `grid`, such as `--tile-size 16 --tile-offset 2,0`.
fn flags(grid: TileGrid) -> String {
    let mut flags = format!("--tile-size {}", spelling(grid.tile));
    let [x, y, _] = grid.offset;
    if x > 0 || y > 0 {
        flags += &format!(" --tile-offset {x},{y}");
    }
    flags
}

fn spelling(tile: Size) -> String {
    let asked = AskedSize {
        width: tile.width,
        height: tile.height,
        depth: None,
    };
    asked.to_string()
}
