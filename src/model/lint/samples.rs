//! Warns about samples that will probably not give the map that the user expects, for example
//! because they have noisy colours, were scaled up, or do not tile seamlessly.

use std::mem;

use rustc_hash::FxHashSet;

use crate::error::Diagnostic;
use crate::grid::{Grid, Raster, Region, Size, Square, Topology};
use crate::model::{Color, Pool, SampleKind, SymbolDraft, quantize};
use crate::settings::Settings;

/// The fewest colours that a sample must have to get the warning about noisy colours.
const MIN_NOISY_COLORS: usize = 32;
/// The number of low bits in each channel that are ignored when looking for nearly equal colours.
const NOISE_BITS: u32 = 5;
/// The fewest solid blocks across and down that a picture must have to count as scaled-up pixel
/// art. A picture with fewer is more likely a deliberate design, such as a chequerboard.
const MIN_ENLARGED_BLOCKS: usize = 3;
/// The shortest width or height, in cells, along which a sample is checked for tiling seamlessly.
const MIN_SEAM_AXIS_LENGTH: usize = 6;

/// Returns the warnings about the samples of `pool` when they are read with `settings`.
pub fn samples(pool: &Pool, settings: &Settings) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if pool.looks_like_mockup {
        return warnings;
    }

    warnings.extend(no_air_warning(pool));

    let is_image = pool.kind == SampleKind::Image;
    let is_noisy = is_image && settings.quantize.is_none() && has_near_equal_colors(pool);
    if is_noisy {
        warnings.push(noise_warning(pool.symbols.len()));
    }

    for sample in &pool.samples {
        let subject = match pool.samples.len() {
            1 => "the sample",
            _ => &sample.name,
        };
        if is_image
            && settings.downscale.is_none()
            && let Some(factor) = enlargement_factor(&sample.value)
        {
            warnings.push(enlargement_warning(subject, factor));
        }
        if !is_noisy && let Some(axis) = axis_with_seam(&sample.value, pool.topology, settings) {
            warnings.push(seam_warning(subject, pool.topology, axis));
        }
    }
    warnings
}

/// Warns if a 3D sample of text or CSV has nothing that is drawn as air, unless the user has chosen
/// its colours.
fn no_air_warning(pool: &Pool) -> Option<Diagnostic> {
    let is_solid = |it: &SymbolDraft| !it.color.is_given() && it.color.value() != Color::CLEAR;
    if !pool.topology.is_3d() || pool.symbols.len() < 2 || !pool.symbols.iter().all(is_solid) {
        return None;
    }
    let top_corner = *pool.samples[0].value.values.last()?;
    let name = &pool.symbols[usize::from(top_corner)].name;
    let message = "no symbol of the sample is air, so a picture of the map is a solid box";
    let hint = format!(
        "to make `{name}` air, name the sample in a TOML file that has [colors] with {name:?} = \"#00000000\""
    );
    Some(Diagnostic::warning(message).hint(hint))
}

/// Returns a hint if a Tiled map seems to be separate swatches on an empty ground. The gaps between
/// them are learnt like any other cell, and come out as holes.
pub fn swatches_note(pool: &Pool) -> Option<String> {
    let is_empty = |it: &SymbolDraft| pool.tiled.is_some() && it.stack().is_empty();
    let empty = pool.symbols.iter().position(is_empty)? as u16;
    let mut swatch_count = 0;
    for sample in &pool.samples {
        swatch_count += count_swatches(sample.value.map(|symbol| symbol != empty))?;
    }
    let note = "the sample seems to be separate swatches, so the map will have empty cells between \
                its tiles; --require empty=0 fills them";
    (swatch_count > 1).then(|| note.to_owned())
}

/// Counts the separate areas that are drawn. Returns `None` if any is unlike a swatch, which is at
/// least two cells each way and nearly fills its bounding box.
fn count_swatches(mut is_drawn: Raster<bool>) -> Option<usize> {
    let grid = Grid {
        size: is_drawn.size,
        wrap: [false; 3],
        topology: &Square,
    };
    let mut count = 0;
    for start in grid.size.points() {
        let mut stack = vec![start];
        let mut bounds = None;
        let mut area = 0;
        while let Some(cell) = stack.pop() {
            if mem::take(&mut is_drawn[cell]) {
                area += 1;
                bounds = Some(Region::block(cell, Size::ONE).union(bounds));
                stack.extend(
                    Square
                        .sides()
                        .iter()
                        .filter_map(|it| grid.shift(cell, it.offset())),
                );
            }
        }
        let Some(size) = bounds.map(Region::size) else {
            continue;
        };
        if size.width.min(size.height) < 2 || 4 * area < 3 * size.count() {
            return None;
        }
        count += 1;
    }
    Some(count)
}

fn has_near_equal_colors(pool: &Pool) -> bool {
    let color_count = pool.symbols.len();
    let colors = pool.symbols.iter().map(|symbol| symbol.color.value());
    let cluster_count = quantize::histogram(colors, NOISE_BITS).len();
    color_count >= MIN_NOISY_COLORS && color_count >= 2 * cluster_count
}

fn noise_warning(color_count: usize) -> Diagnostic {
    let message = format!(
        "the sample has {color_count} colours, many of them nearly equal, \
         so the output can only copy it"
    );
    let hint = "reduce them with --quantize 8, and save pixel art as PNG, never as JPEG";
    Diagnostic::warning(message).hint(hint)
}

/// Detects a 2D picture that was scaled up, and returns the factor. The factor is the side of the
/// largest single-colour squares that the whole picture divides into.
fn enlargement_factor(cells: &Raster<u16>) -> Option<usize> {
    let is_plain = cells.values.iter().all(|&value| value == cells.values[0]);
    if is_plain || cells.size.depth != 1 {
        return None;
    }
    let max_factor = cells.size.width.min(cells.size.height) / MIN_ENLARGED_BLOCKS;
    (2..=max_factor)
        .rev()
        .find(|&factor| consists_of_blocks(cells, factor))
}

fn consists_of_blocks(cells: &Raster<u16>, side: usize) -> bool {
    let size = cells.size;
    if !size.width.is_multiple_of(side) || !size.height.is_multiple_of(side) {
        return false;
    }
    size.points().all(|[x, y, z]| {
        let corner = [x - x % side, y - y % side, z];
        cells[[x, y, z]] == cells[corner]
    })
}

fn enlargement_warning(subject: &str, factor: usize) -> Diagnostic {
    let message = format!(
        "{subject} looks like pixel art enlarged {factor} times, \
         so its patterns show almost nothing"
    );
    let hint =
        format!("undo that with --downscale {factor}, or pass --downscale 1 to keep this size");
    Diagnostic::warning(message).hint(hint)
}

/// Returns the first axis along which the sample is treated as seamless although its opposite edges
/// do not match.
fn axis_with_seam(
    cells: &Raster<u16>,
    topology: &dyn Topology,
    settings: &Settings,
) -> Option<usize> {
    (0..topology.dimensions()).find(|&axis| {
        let wraps = topology.possible_wrap(settings.sample_wrap(topology), cells.size)[axis];
        let length = cells.size.axes()[axis];
        wraps && length >= MIN_SEAM_AXIS_LENGTH && has_seam(cells, axis)
    })
}

/// The symbols of two neighbouring cells, as an unordered pair.
#[derive(PartialEq, Eq, Hash)]
struct SymbolPair {
    low: u16,
    high: u16,
}

impl SymbolPair {
    fn new(a: u16, b: u16) -> Self {
        Self {
            low: a.min(b),
            high: a.max(b),
        }
    }

    fn is_break(&self) -> bool {
        self.low != self.high
    }
}

/// Guesses whether the sample's opposite edges along `axis` fail to match. They fail if joining
/// them puts symbols together that touch nowhere inside the sample, or makes a sharper change than
/// any inside it.
fn has_seam(cells: &Raster<u16>, axis: usize) -> bool {
    let length = cells.size.axes()[axis];
    let mut inside = FxHashSet::default();
    let mut across = Vec::new();
    // Count, for each row, column or layer along the axis, the cells that differ from their
    // neighbour in the next one.
    let mut breaks = vec![0; length];
    for point in cells.size.points() {
        let mut next = point;
        next[axis] = (point[axis] + 1) % length;
        let pair = SymbolPair::new(cells[point], cells[next]);
        if pair.is_break() {
            breaks[point[axis]] += 1;
        }
        if next[axis] == 0 {
            across.push(pair);
        } else {
            inside.insert(pair);
        }
    }

    let is_new = |pair: &&SymbolPair| pair.is_break() && !inside.contains(*pair);
    let new_count = across.iter().filter(is_new).count();
    let pairs_repeat_inside = inside.len() < cells.size.count() / 2;
    let has_new_neighbours = pairs_repeat_inside && 2 * new_count >= across.len();

    let at_seam = breaks[length - 1];
    let max_inside = breaks[..length - 1].iter().copied().max().unwrap_or(0);
    let has_sharper_break = 2 * at_seam > across.len() && 2 * at_seam > 3 * max_inside;

    has_new_neighbours || has_sharper_break
}

fn seam_warning(subject: &str, topology: &dyn Topology, axis: usize) -> Diagnostic {
    let ends = if axis == 0 {
        "left and right"
    } else {
        "top and bottom"
    };
    let message = format!(
        "{subject} does not seem to tile: its {ends} edges do not match, and the seam will show"
    );
    let hint = if axis == topology.vertical_axis() && topology.stagger().is_none() {
        "use --ground if it stands on its bottom edge, or else --no-wrap-input"
    } else {
        "use --no-wrap-input"
    };
    Diagnostic::warning(message).hint(hint)
}
