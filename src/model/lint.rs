//! Mistakes that leave an input usable, but probably not what its author meant.

use rustc_hash::FxHashSet;

use super::{Model, Sample, Tileset, quantize};
use crate::error::Diagnostic;
use crate::grid::{Raster, Side, Size};
use crate::settings::Settings;
use crate::solve::bits;

/// Warnings about a sample, read with `settings`.
pub fn sample(sample: &Sample, settings: &Settings) -> Vec<Diagnostic> {
    let noisy = (sample.is_image && settings.quantize.is_none())
        .then(|| near_equal_colors(sample))
        .flatten();
    let enlarged = (sample.is_image && settings.downscale.is_none())
        .then(|| enlargement(&sample.cells))
        .flatten();
    let seam = (!settings.open_input && noisy.is_none())
        .then(|| seam(&sample.cells, settings.ground))
        .flatten();
    [noisy, enlarged, seam].into_iter().flatten().collect()
}

fn near_equal_colors(sample: &Sample) -> Option<Diagnostic> {
    let colors = sample.symbols.len();
    let clusters = quantize::histogram(sample.symbols.iter().map(|symbol| symbol.color), 5).len();
    (colors >= 32 && colors >= 2 * clusters).then(|| {
        Diagnostic::warning(format!(
            "the sample has {colors} colours, many of them nearly equal, so the output can only copy it"
        ))
        .hint("reduce them with --quantize 8, and save pixel art as PNG, never as JPEG")
    })
}

fn enlargement(cells: &Raster<u16>) -> Option<Diagnostic> {
    let Size {
        width,
        height,
        depth,
    } = cells.size;
    let is_blocky = |factor: usize| {
        let corner = |[x, y, z]: [usize; 3]| [x - x % factor, y - y % factor, z];
        width % factor == 0
            && height % factor == 0
            && cells
                .size
                .points()
                .all(|point| cells[point] == cells[corner(point)])
    };
    // Fewer than three blocks a side are more likely a design, such as a chequerboard, than enlarged pixels.
    let factor = (2..=width.min(height) / 3)
        .rev()
        .find(|&factor| is_blocky(factor))?;
    let is_plain = cells.values.iter().all(|&value| value == cells.values[0]);
    (depth == 1 && !is_plain).then(|| {
        Diagnostic::warning(format!(
            "the sample looks like pixel art enlarged {factor} times, so its patterns show almost nothing"
        ))
        .hint(format!("undo that with --downscale {factor}, or pass --downscale 1 if it is meant"))
    })
}

/// A sample that does not tile shows, across its seam, neighbours that it shows nowhere else, or a sharper break
/// than anywhere inside.
fn seam(cells: &Raster<u16>, ground: bool) -> Option<Diagnostic> {
    let vertical = if cells.size.depth > 1 {
        Side::ABOVE
    } else {
        Side::DOWN
    };
    let sides = [Side::RIGHT, Side::DOWN, Side::ABOVE]
        .into_iter()
        .filter(|&side| !(ground && side == vertical));
    let side = sides
        .filter(|side| cells.size.axes()[side.axis()] >= 6)
        .find(|&side| {
            let (axis, length) = (side.axis(), cells.size.axes()[side.axis()]);
            let (mut inside, mut across, mut breaks) =
                (FxHashSet::default(), Vec::new(), vec![0; length]);
            for point in cells.size.points() {
                let mut next = point;
                next[axis] = (point[axis] + 1) % length;
                let pair = (cells[point].min(cells[next]), cells[point].max(cells[next]));
                breaks[point[axis]] += usize::from(pair.0 != pair.1);
                if next[axis] == 0 {
                    across.push(pair)
                } else {
                    _ = inside.insert(pair)
                }
            }
            let new = across
                .iter()
                .filter(|pair| pair.0 != pair.1 && !inside.contains(pair))
                .count();
            let (at_seam, usual) = (
                breaks[length - 1],
                breaks[..length - 1].iter().copied().max().unwrap_or(0),
            );
            (2 * new >= across.len() && inside.len() < cells.size.count() / 2)
                || (2 * at_seam > across.len() && 2 * at_seam > 3 * usual)
        })?;
    let ends = if side == Side::RIGHT {
        "left and right"
    } else {
        "top and bottom"
    };
    let hint = if side == vertical {
        "use --ground if it stands on its bottom edge, or else --no-wrap-input"
    } else {
        "use --no-wrap-input"
    };
    Some(
        Diagnostic::warning(format!(
            "the sample does not seem to tile: its {ends} edges do not match, and the seam will show"
        ))
        .hint(hint),
    )
}

/// Warnings about the tiles of `tileset` at the indices `members`, from which `model` was built. At most one for
/// each family of tiles.
pub fn tiles(tileset: &Tileset, members: &[usize], model: &Model) -> Vec<Diagnostic> {
    let (rules, mut warned, mut diagnostics) = (&model.rules, FxHashSet::default(), Vec::new());
    let is_meant_for_rim = |pattern: usize, side: Side| {
        model
            .boundaries
            .iter()
            .any(|rim| rim.side == side && bits::contains(&rim.patterns, pattern))
    };
    let is_dead_end =
        |pattern: usize, side: Side| rules.relations[side.index()].allowed(pattern).is_empty();
    for (pattern, tile) in members
        .iter()
        .map(|&index| &tileset.tiles[index])
        .enumerate()
    {
        let dead = model
            .sides()
            .iter()
            .find(|&&side| is_dead_end(pattern, side) && !is_meant_for_rim(pattern, side));
        if let Some(side) = dead.filter(|_| warned.insert(&tile.symbol.family)) {
            let hint = match tile.symbol.edge(*side) {
                "" => "no tile's opposite side matches it, or their rules forbid it".to_owned(),
                label => format!(
                    "it needs a tile with `{label}` on its `{}` side that the rules allow",
                    side.opposite().name()
                ),
            };
            let message = format!(
                "nothing can touch the `{}` side of `{}`, so it can appear only at the border",
                side.name(),
                tile.symbol.name
            );
            diagnostics.push(
                Diagnostic::warning(message)
                    .at(tile.span.clone())
                    .hint(hint),
            );
        }
    }

    let inland = inland(model, |side| {
        model
            .boundaries
            .iter()
            .any(|rim| rim.side.axis() == side.axis())
    });
    for (pattern, tile) in members
        .iter()
        .map(|&index| &tileset.tiles[index])
        .enumerate()
    {
        if !inland[pattern] && warned.insert(&tile.symbol.family) {
            let message = format!(
                "`{}` can never appear away from the border",
                tile.symbol.name
            );
            let hint =
                "on some side, every tile that may touch it leads to a side that nothing can touch";
            diagnostics.push(
                Diagnostic::warning(message)
                    .at(tile.span.clone())
                    .hint(hint),
            );
        }
    }
    diagnostics
}

/// For each pattern, whether it has neighbours without end on every side that is not `exempt`.
fn inland(model: &Model, exempt: impl Fn(Side) -> bool) -> Vec<bool> {
    let (relations, patterns) = (&model.rules.relations, model.rules.pattern_count());
    let sides: Vec<Side> = model
        .sides()
        .iter()
        .copied()
        .filter(|&side| !exempt(side))
        .collect();
    let count = |side: &Side| {
        (0..patterns)
            .map(|pattern| relations[side.index()].allowed(pattern).len())
            .collect()
    };
    let mut left: Vec<Vec<usize>> = sides.iter().map(count).collect();
    let mut alive: Vec<bool> = (0..patterns)
        .map(|pattern| left.iter().all(|left| left[pattern] > 0))
        .collect();
    let mut dead: Vec<usize> = (0..patterns).filter(|&pattern| !alive[pattern]).collect();
    while let Some(pattern) = dead.pop() {
        for (left, side) in left.iter_mut().zip(&sides) {
            for other in relations[side.opposite().index()]
                .allowed(pattern)
                .iter()
                .map(|&other| other as usize)
            {
                left[other] -= 1;
                if left[other] == 0 && std::mem::take(&mut alive[other]) {
                    dead.push(other);
                }
            }
        }
    }
    alive
}
