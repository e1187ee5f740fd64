//! The overlapping model: every window of the output is a window of the sample.
//!
//! Patterns and their shared strips are found by hashing, so the work grows in line with the sample.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sample::check_size;
use super::{Boundary, Medium, Model, Sample};
use crate::error::{Error, Result};
use crate::grid::{Grid, Offset, Raster, Region, Size, Topology, Wrap};
use crate::limits;
use crate::settings::Settings;
use crate::solve::{Relation, Rules, bits};

/// The distinct windows found so far.
#[derive(Default)]
struct Patterns {
    numbers: FxHashMap<Box<[u16]>, u32>,
    contents: Vec<u16>,
    counts: Vec<f64>,
}

impl Patterns {
    /// Counts the window at each of `corners`, and returns their pattern numbers.
    fn scan(&mut self, cells: &Raster<u16>, corners: Size, window: Size) -> Result<Raster<u32>> {
        let padded = Size::from_fn(|axis| corners.axes()[axis] + window.axes()[axis] - 1);
        let padded = Raster::from_fn(padded, |point| {
            cells[std::array::from_fn(|axis| point[axis] % cells.size.axes()[axis])]
        });
        let rows: Vec<usize> = Size { width: 1, ..window }
            .points()
            .map(|row| padded.size.index(row))
            .collect();
        let (mut found, mut content) = (Raster::filled(corners, 0), Vec::new());
        for (corner, number) in corners.points().zip(&mut found.values) {
            let start = padded.size.index(corner);
            content.clear();
            rows.iter().for_each(|row| {
                content.extend_from_slice(&padded.values[start + row..][..window.width])
            });
            *number = self.count(&content)?;
        }
        Ok(found)
    }

    /// Renumbers the patterns from the commonest down, and returns the new number of each.
    fn sort(&mut self) -> Vec<u32> {
        let mut order: Vec<usize> = (0..self.counts.len()).collect();
        order.sort_by(|&a, &b| self.counts[b].total_cmp(&self.counts[a]));
        let (slots, mut numbers) = (self.contents.len() / order.len(), vec![0; order.len()]);
        order
            .iter()
            .zip(0..)
            .for_each(|(&old, new)| numbers[old] = new);
        self.contents = order
            .iter()
            .flat_map(|&old| &self.contents[old * slots..][..slots])
            .copied()
            .collect();
        self.counts = order.iter().map(|&old| self.counts[old]).collect();
        numbers
    }

    fn count(&mut self, content: &[u16]) -> Result<u32> {
        if let Some(&number) = self.numbers.get(content) {
            self.counts[number as usize] += 1.0;
            return Ok(number);
        }
        if self.counts.len() == limits::PATTERNS {
            return Err(Error::new(format!("it has more than {} different patterns", limits::PATTERNS))
                .hint("use fewer colours (--quantize 8), a smaller -n, a lower --symmetry or a smaller sample"));
        }
        self.numbers
            .insert(content.into(), self.counts.len() as u32);
        self.contents.extend_from_slice(content);
        self.counts.push(1.0);
        Ok(self.counts.len() as u32 - 1)
    }
}

impl Model {
    pub fn from_sample(mut sample: Sample, settings: &Settings) -> Result<Self> {
        check_size(sample.cells.size)?;
        let topology = sample.topology;
        let (solid, n) = (topology.is_3d(), settings.n());
        if solid && n > limits::SOLID_PATTERN_SIDE {
            return Err(Error::new(format!(
                "-n {n} is too large for voxels: the limit is {}",
                limits::SOLID_PATTERN_SIDE
            )));
        }
        let window = topology.window(n);
        let ends = topology.top_and_bottom();
        let mut wrap = [!settings.open_input; 3];
        wrap[topology.vertical_axis()] &= !settings.ground;
        let symmetry =
            settings
                .symmetry
                .unwrap_or(match (sample.is_image, settings.ground && !solid) {
                    (false, _) => 1,
                    (true, true) => 2,
                    (true, false) => 8,
                });
        if symmetry > 1 && sample.medium == Medium::Art {
            return Err(
                Error::new("--symmetry would turn the map but not its tiles")
                    .hint("place the turned tiles in the map instead"),
            );
        }

        let (mut patterns, mut views, originals) = (
            Patterns::default(),
            Vec::<Raster<u32>>::new(),
            sample.symbols.len(),
        );
        let mut ground: [Vec<u32>; 2] = Default::default();
        for orientation in topology.symmetries(symmetry) {
            let cells = sample.oriented(orientation, originals);
            let corners = Grid {
                size: cells.size,
                wrap,
                topology,
            }
            .windows(window);
            if corners.size.count() == 0 {
                let message = format!(
                    "at {} the sample is smaller than a {window} pattern, and does not wrap",
                    cells.size
                );
                return Err(Error::new(message).hint("use a smaller -n or a larger sample"));
            }
            let found = patterns.scan(&cells, corners.size, window)?;
            if settings.ground && (solid || orientation.turns == 0) {
                for (seen, side) in ground.iter_mut().zip(ends) {
                    seen.extend(corners.boundary(side).map(|corner| found.values[corner]));
                }
            }
            views.extend(settings.follows_sample().then_some(found));
        }

        let numbers = patterns.sort();
        let lists = views
            .iter_mut()
            .map(|view| &mut view.values)
            .chain(&mut ground);
        lists
            .flatten()
            .for_each(|pattern: &mut u32| *pattern = numbers[*pattern as usize]);

        let (offsets, relations) = if settings.follows_sample() {
            let offsets = topology.offsets_within(n.div_ceil(2));
            let relations = as_seen(&views, topology, wrap, &offsets, patterns.counts.len())?;
            (offsets, relations)
        } else {
            let offsets = topology.side_offsets().into_iter();
            offsets
                .map(|offset| (offset, agreeing(&patterns.contents, window, offset)))
                .unzip()
        };
        let rules = Rules::new(patterns.counts, offsets, relations);
        let mut boundaries = Vec::new();
        if settings.ground {
            for (side, seen) in ends.into_iter().zip(ground) {
                let seen = seen.into_iter().map(|pattern| pattern as usize);
                let patterns = bits::collect(rules.words, seen).into();
                boundaries.push(Boundary { side, patterns });
            }
        }
        super::complete_glyphs(&mut sample.symbols);
        Ok(Self {
            boundaries,
            rules: Arc::new(rules),
            symbols: sample.symbols,
            medium: sample.medium,
            topology,
            pattern_size: window,
            contents: patterns.contents,
            sample: Some(sample.cells),
            symmetry,
        })
    }

    /// The allowed triples of pattern, offset and pattern: for a tileset at the sides, and for a sample at every
    /// offset out to (N + 1) / 2, the offset zero included.
    pub fn transitions(&self, settings: &Settings) -> u64 {
        let stored = self.rules.relations.iter().map(Relation::pairs).sum();
        let patterns = self.rules.pattern_count() as u64;
        match self.sample {
            None => stored,
            Some(_) if settings.follows_sample() => stored + patterns,
            Some(_) => {
                let offsets = self.topology.offsets_within(settings.n().div_ceil(2));
                patterns
                    + offsets
                        .iter()
                        .map(|&offset| agreeing(&self.contents, self.pattern_size, offset).pairs())
                        .sum::<u64>()
            }
        }
    }
}

/// Allows two patterns to lie `offset` apart if they agree where they overlap.
fn agreeing(contents: &[u16], window: Size, offset: Offset) -> Relation {
    let strips = |offset: Offset| {
        let slots: Vec<usize> = Region::overlap(window, offset)
            .points()
            .map(|slot| window.index(slot))
            .collect();
        contents.chunks(window.count()).map(move |content| {
            slots
                .iter()
                .map(|&slot| content[slot])
                .collect::<Vec<u16>>()
        })
    };
    let mut classes: FxHashMap<Vec<u16>, u32> = FxHashMap::default();
    let mut classify = |strip: Vec<u16>| {
        let next = classes.len() as u32;
        *classes.entry(strip).or_insert(next)
    };
    let class_of: Vec<u32> = strips(offset).map(&mut classify).collect();
    let mut allowed = vec![Vec::new(); classes.len()];
    for (strip, pattern) in strips(offset.map(|step| -step)).zip(0..) {
        classes
            .get(&strip)
            .into_iter()
            .for_each(|&class| allowed[class as usize].push(pattern));
    }
    Relation::from_classes(class_of, allowed)
}

/// Allows two patterns to lie at an offset only if they do so in one of `views`.
fn as_seen(
    views: &[Raster<u32>],
    topology: &'static dyn Topology,
    wrap: Wrap,
    offsets: &[Offset],
    patterns: usize,
) -> Result<Vec<Relation>> {
    let (mut relations, mut total) = (Vec::new(), 0);
    for &offset in offsets {
        let mut pairs = FxHashSet::default();
        for view in views {
            let grid = Grid {
                size: view.size,
                wrap,
                topology,
            };
            pairs.extend(
                view.size
                    .points()
                    .filter_map(|point| Some((view[point], view[grid.shift(point, offset)?]))),
            );
        }
        total += pairs.len();
        if total > limits::TRANSITIONS {
            return Err(Error::new(format!(
                "it has more than {} different transitions",
                limits::TRANSITIONS
            ))
            .hint("use --transitions overlap, fewer colours (--quantize 8) or a smaller sample"));
        }
        let mut lists = vec![Vec::new(); patterns];
        pairs
            .into_iter()
            .for_each(|(from, to)| lists[from as usize].push(to));
        relations.push(Relation::from_lists(lists));
    }
    Ok(relations)
}
