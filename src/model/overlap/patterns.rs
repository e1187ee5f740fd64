//! Cutting samples into patterns.

use std::array;

use rustc_hash::FxHashMap;

use super::ends::End;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Grid, Raster, Size};
use crate::limits;
use crate::model::Pool;
use crate::model::sample::Turner;
use crate::settings::Settings;
use crate::timer::{LOADING, Timer};

/// The distinct windows of a sample, numbered from the commonest down.
pub struct Patterns {
    pub size: Size,
    /// For each pattern, the symbol in each of its slots.
    pub contents: Vec<u16>,
    /// How often the sample has each pattern.
    pub counts: Vec<f64>,
    /// One for each sample and orientation, if transitions follow the sample.
    pub placements: Vec<Placement>,
    /// For `--ground` and `--frame`.
    pub ends: Vec<End>,
    /// About samples that gave no pattern.
    pub warnings: Vec<Diagnostic>,
}

/// Which pattern lies where, in one orientation of the sample.
pub struct Placement {
    /// The positions at which a window fits.
    pub corners: Grid,
    pub patterns: Raster<u32>,
}

/// The number of each window that has been seen.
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
    /// Turning may add symbols to `pool`.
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
                if settings.follows_sample() {
                    patterns.placements.push(placement);
                }
            }
        }

        patterns.warnings = check_windows(pool, &has_window, size)?;
        patterns.sort();
        Ok(patterns)
    }

    /// Counts the window at each of `corners`.
    fn scan(
        &mut self,
        cells: &Raster<u16>,
        corners: Grid,
        numbers: &mut Numbers,
        timer: Timer,
    ) -> Result<Placement> {
        // With the cells that wrap round written out, each row of each window is a plain slice.
        let window = self.size;
        let padded_size = Size::from_fn(|axis| corners.size.axes()[axis] + window.axes()[axis] - 1);
        let padded = repeated(cells, padded_size);
        let row_offsets: Vec<usize> = window
            .row_starts()
            .map(|row| padded_size.index(row))
            .collect();

        let mut patterns = Raster::filled(corners.size, 0);
        let mut content = Vec::new();
        for (corner, pattern) in corners.size.points().zip(&mut patterns.values) {
            let starts_row = corner[0] == 0;
            if starts_row {
                timer.check(LOADING)?;
            }
            let start = padded_size.index(corner);
            content.clear();
            for row_offset in &row_offsets {
                content.extend_from_slice(&padded.values[start + row_offset..][..window.width]);
            }
            *pattern = self.add(&content, numbers)?;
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

    /// Renumbers the patterns from the commonest down. Those that tie keep their order. Returns the
    /// new number of each.
    pub fn sort(&mut self) -> Vec<u32> {
        let mut order: Vec<usize> = (0..self.counts.len()).collect();
        order.sort_by(|&a, &b| self.counts[b].total_cmp(&self.counts[a]));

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

/// Fails unless some sample has a window, and warns of each that has none.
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

/// Copies of `cells` side by side, out to `size`.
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
