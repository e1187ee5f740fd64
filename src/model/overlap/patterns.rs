//! Cuts samples into patterns, which are their distinct small windows of cells.

use std::array;

use rustc_hash::FxHashMap;

use super::ends::End;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Grid, Point, Raster, Size};
use crate::limits;
use crate::model::Pool;
use crate::model::sample::Turner;
use crate::settings::Settings;
use crate::sorting;
use crate::timer::{LOADING, Timer};

/// The distinct windows of the samples, numbered with the most common first.
pub struct Patterns {
    pub size: Size,
    /// The symbol ids of all patterns, one pattern after another.
    pub contents: Vec<u16>,
    /// The number of times that each pattern occurs in the samples.
    pub counts: Vec<f64>,
    /// The position of every pattern in each orientation of each sample. It is filled only if
    /// the settings need it.
    pub placements: Vec<Placement>,
    /// The patterns along the samples' edges and corners, which `--ground` and `--frame` need.
    pub ends: Vec<End>,
    /// Warnings about samples that were too small to give any pattern.
    pub warnings: Vec<Diagnostic>,
}

/// Records which pattern lies at each position of one sample in one orientation.
#[derive(Debug)]
pub struct Placement {
    /// The grid of all positions in the sample at which a window's top left corner can lie.
    pub corners: Grid,
    /// The number of the pattern at each position, or `NO_PATTERN`.
    pub patterns: Raster<u32>,
}

impl Placement {
    /// Marks a hexagon at the edge of a sample, whose window does not fit.
    pub const NO_PATTERN: u32 = u32::MAX;

    pub fn at(&self, point: Point) -> Option<usize> {
        let pattern = self.patterns[point];
        (pattern != Self::NO_PATTERN).then_some(pattern as usize)
    }
}

/// A map from the symbols in a window to the number of its pattern.
pub type Numbers = FxHashMap<Box<[u16]>, u32>;

impl Patterns {
    pub fn none(size: Size) -> Self {
        Self {
            size,
            contents: Vec::new(),
            counts: Vec::new(),
            placements: Vec::new(),
            ends: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Cuts every window of `size` out of each sample, in the first `symmetry` orientations.
    /// Rotating a tile or a box-drawing glyph may add new symbols to `pool`.
    pub fn cut(
        pool: &mut Pool,
        size: Size,
        symmetry: usize,
        settings: &Settings,
        timer: Timer,
    ) -> Result<Self> {
        let topology = pool.topology;
        let original_count = pool.symbols.len();
        let mut numbers = Numbers::default();
        let mut patterns = Self::none(size);
        patterns.ends = End::all(topology, settings);

        let wrap = settings.sample_wrap(topology);

        let mut has_window = vec![false; pool.samples.len()];
        for orientation in topology.symmetries(symmetry) {
            let turner = Turner::new(pool, original_count, orientation)?;
            for (index, sample) in pool.samples.iter().enumerate() {
                let grid = Grid {
                    size: sample.value.size,
                    wrap,
                    topology,
                };
                let corners = grid.oriented(orientation).windows(size);
                if corners.size.count() == 0 {
                    continue;
                }
                has_window[index] = true;
                let cells = turner.turn(&sample.value);
                let placement = patterns.scan(&cells, corners, &mut numbers, timer)?;

                for end in &mut patterns.ends {
                    end.note(&placement, orientation);
                }
                if settings.needs_placements() {
                    patterns.placements.push(placement);
                }
            }
        }

        patterns.warnings = check_windows(pool, &has_window, size)?;
        patterns.sort();
        Ok(patterns)
    }

    /// Counts the window of `cells` at each position in `corners`, and returns which pattern lies
    /// where.
    fn scan(
        &mut self,
        cells: &Raster<u16>,
        corners: Grid,
        numbers: &mut Numbers,
        timer: Timer,
    ) -> Result<Placement> {
        // Pad the sample with copies of the cells that wrap round, so that every window has its
        // cells at the same offsets from its corner.
        let window = self.size;
        let padded_size = Size::from_fn(|axis| corners.size.axes()[axis] + window.axes()[axis] - 1);
        let padded = repeated(cells, padded_size);
        let offsets: Vec<usize> = window
            .points()
            .map(|slot| padded_size.index(slot))
            .collect();

        let mut patterns = Raster::filled(corners.size, 0);
        let mut content = vec![0; offsets.len()];
        // Most windows fit in one integer, which is several times quicker to look up than a slice.
        let max_symbol = cells.values.iter().copied().max().unwrap_or(0);
        let symbol_bits = u16::BITS - max_symbol.leading_zeros();
        let is_packable = symbol_bits as usize * offsets.len() <= u64::BITS as usize;
        let mut by_packed: FxHashMap<u64, u32> = FxHashMap::default();
        for (corner, pattern) in corners.size.points().zip(&mut patterns.values) {
            let starts_row = corner[0] == 0;
            if starts_row {
                timer.check(LOADING)?;
            }
            let start = padded_size.index(corner);
            let mut packed = 0;
            for (symbol, offset) in content.iter_mut().zip(&offsets) {
                *symbol = padded.values[start + offset];
                packed = packed << symbol_bits | u64::from(*symbol);
            }
            if let Some(&number) = by_packed.get(&packed) {
                self.counts[number as usize] += 1.0;
                *pattern = number;
                continue;
            }
            *pattern = self.add(&content, numbers)?;
            if is_packable {
                by_packed.insert(packed, *pattern);
            }
        }
        Ok(Placement { corners, patterns })
    }

    /// Counts one window, and returns its pattern's number.
    pub fn add(&mut self, content: &[u16], numbers: &mut Numbers) -> Result<u32> {
        if let Some(&number) = numbers.get(content) {
            self.counts[number as usize] += 1.0;
            return Ok(number);
        }
        if self.counts.len() == limits::PATTERNS {
            let message = format!("it has more than {} different patterns", limits::PATTERNS);
            let hint = "use fewer colours (--quantize 8), a smaller -n, a lower --symmetry \
                        or a smaller sample";
            return Err(Error::new(message).hint(hint));
        }
        let number = self.counts.len() as u32;
        numbers.insert(content.into(), number);
        self.contents.extend_from_slice(content);
        self.counts.push(1.0);
        Ok(number)
    }

    /// Renumbers the patterns so that the most common comes first, with ties kept in order. Returns
    /// the new number for each old number.
    pub fn sort(&mut self) -> Vec<u32> {
        let mut order: Vec<usize> = (0..self.counts.len()).collect();
        sorting::sort_by(&mut order, |&a, &b| {
            self.counts[b].total_cmp(&self.counts[a])
        });

        let slot_count = self.size.count();
        let mut contents = Vec::with_capacity(self.contents.len());
        let mut new_numbers = vec![0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            contents.extend_from_slice(&self.contents[old * slot_count..][..slot_count]);
            new_numbers[old] = new as u32;
        }
        self.contents = contents;
        self.counts = order.iter().map(|&old| self.counts[old]).collect();

        for placement in &mut self.placements {
            renumber(&mut placement.patterns.values, &new_numbers);
        }
        for end in &mut self.ends {
            renumber(&mut end.patterns, &new_numbers);
        }
        new_numbers
    }
}

/// Returns a warning for each sample that is too small to hold one pattern. It fails if all the
/// samples are too small.
pub fn check_windows(pool: &Pool, has_window: &[bool], window: Size) -> Result<Vec<Diagnostic>> {
    const HINT: &str = "use a smaller -n or a larger sample";
    let fault = |size: Size| {
        format!("at {size} the sample is smaller than a {window} pattern, and does not wrap")
    };
    if !has_window.contains(&true) {
        return Err(Error::new(fault(pool.samples[0].value.size)).hint(HINT));
    }

    let mut warnings = Vec::new();
    for (sample, &has_window) in pool.samples.iter().zip(has_window) {
        if !has_window {
            let message = format!("{} is left out: {}", sample.name, fault(sample.value.size));
            warnings.push(Diagnostic::warning(message).hint(HINT));
        }
    }
    Ok(warnings)
}

/// Repeats `cells` like wallpaper to fill a raster of `size`.
fn repeated(cells: &Raster<u16>, size: Size) -> Raster<u16> {
    let lengths = cells.size.axes();
    Raster::from_fn(size, |point| {
        cells[array::from_fn(|axis| point[axis] % lengths[axis])]
    })
}

fn renumber(patterns: &mut [u32], new_numbers: &[u32]) {
    for pattern in patterns {
        *pattern = new_numbers[*pattern as usize];
    }
}
