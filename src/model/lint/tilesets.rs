//! Warns about tiles that cannot be placed freely, and about pixel edges that almost match.

use rustc_hash::FxHashSet;

use crate::error::Diagnostic;
use crate::grid::Side;
use crate::model::tiles::NearMiss;
use crate::model::{Boundary, BoundaryKind, Model, NearMisses, Tile, Tileset};
use crate::solve::{SparseSet, bits};

const MAX_NAMED_MISSES: usize = 4;

/// Warns about tiles that can appear only at the border of a map, at most once for all the
/// orientations of a tile. `members` holds the indices in `tileset` of the tiles that `model` was
/// built from.
pub fn tiles(tileset: &Tileset, members: &[usize], model: &Model) -> Vec<Diagnostic> {
    let tiles: Vec<&Tile> = members.iter().map(|&index| &tileset.tiles[index]).collect();
    let mut warned_families = FxHashSet::default();
    let mut warnings = Vec::new();

    for (pattern, tile) in tiles.iter().enumerate() {
        if let Some(side) = dead_end(model, pattern)
            && !warned_families.contains(&tile.symbol.family)
        {
            warned_families.insert(&tile.symbol.family);
            warnings.push(dead_end_warning(tile, side));
        }
    }

    for (tile, is_inland) in tiles.iter().zip(inland_patterns(model)) {
        if !is_inland && !warned_families.contains(&tile.symbol.family) {
            warned_families.insert(&tile.symbol.family);
            warnings.push(border_only_warning(tile));
        }
    }
    warnings
}

pub fn near_misses(misses: &NearMisses<'_>) -> Diagnostic {
    let describe = |miss: &NearMiss<'_>| {
        format!(
            "the `{}` side of `{}` and the `{}` side of `{}` differ by only {:.2} of 255",
            miss.side.name(),
            miss.tile.symbol.name,
            miss.side.opposite().name(),
            miss.neighbour.symbol.name,
            miss.difference
        )
    };
    let first = &misses.examples[0];
    let message = format!("a near miss: {}, so they do not meet", describe(first));
    let mut warning = Diagnostic::warning(message).at(first.tile.span.clone());
    for miss in misses.examples.iter().take(MAX_NAMED_MISSES).skip(1) {
        warning = warning.hint(format!("also, {}", describe(miss)));
    }
    warning.hint(format!(
        "--tolerance {} lets all these nearly equal edges meet, and --tolerance 0 keeps them apart",
        misses.tolerance
    ))
}

/// Returns the patterns that may lie on `side` of `pattern`.
fn neighbours(model: &Model, pattern: usize, side: Side) -> &SparseSet {
    model.rules.relations[side.index()].allowed(pattern)
}

/// Returns the first side of `pattern` on which no neighbour is allowed. A side that the tileset's
/// `[outside]` lets face out of the map does not count.
fn dead_end(model: &Model, pattern: usize) -> Option<Side> {
    model.sides().iter().copied().find(|&side| {
        neighbours(model, pattern, side).is_empty() && !is_meant_for_boundary(model, pattern, side)
    })
}

fn is_meant_for_boundary(model: &Model, pattern: usize, side: Side) -> bool {
    outside(model, side).is_some_and(|boundary| bits::contains(&boundary.patterns, pattern))
}

/// Returns the boundary that the tileset's `[outside]` table sets for `side` of the map, if any.
fn outside(model: &Model, side: Side) -> Option<&Boundary> {
    let mut boundaries = model.boundaries.iter();
    boundaries.find(|it| it.kind == BoundaryKind::Outside && it.sides == [side])
}

fn dead_end_warning(tile: &Tile, side: Side) -> Diagnostic {
    let message = format!(
        "nothing can touch the `{}` side of `{}`, so it can appear only at the border",
        side.name(),
        tile.symbol.name
    );
    let hint = match tile.symbol.edge(side) {
        "" => "no tile's opposite side matches it, or their rules forbid it".to_owned(),
        label => format!(
            "it needs a tile with `{label}` on its `{}` side that the rules allow",
            side.opposite().name()
        ),
    };
    Diagnostic::warning(message)
        .at(tile.span.clone())
        .hint(hint)
}

/// Returns the sides for which the tileset's `[outside]` table names neither that side nor the
/// opposite one.
fn unbounded_sides(model: &Model) -> Vec<Side> {
    let has_boundary = |side: Side| outside(model, side).is_some();
    let sides = model.sides().iter().copied();
    sides
        .filter(|&side| !has_boundary(side) && !has_boundary(side.opposite()))
        .collect()
}

/// Returns whether each pattern can appear far from the border of a map. Such a pattern has a
/// neighbour on every side, which has neighbours in turn, and so on for ever. Only the sides from
/// `unbounded_sides` are checked.
fn inland_patterns(model: &Model) -> Vec<bool> {
    let patterns = 0..model.rules.pattern_count();
    let sides = unbounded_sides(model);

    // `supports` counts, for each side and pattern, the neighbours on that side that are not ruled
    // out yet.
    let mut supports: Vec<Vec<usize>> = Vec::new();
    for &side in &sides {
        let neighbour_count = |pattern| neighbours(model, pattern, side).count();
        supports.push(patterns.clone().map(neighbour_count).collect());
    }
    let mut is_inland: Vec<bool> = patterns
        .clone()
        .map(|pattern| supports.iter().all(|support| support[pattern] > 0))
        .collect();

    let mut ruled_out: Vec<usize> = patterns.filter(|&pattern| !is_inland[pattern]).collect();
    while let Some(pattern) = ruled_out.pop() {
        for (support, side) in supports.iter_mut().zip(&sides) {
            for other in neighbours(model, pattern, side.opposite()).members() {
                support[other] -= 1;
                if support[other] == 0 && is_inland[other] {
                    is_inland[other] = false;
                    ruled_out.push(other);
                }
            }
        }
    }
    is_inland
}

fn border_only_warning(tile: &Tile) -> Diagnostic {
    let message = format!(
        "`{}` can never appear away from the border",
        tile.symbol.name
    );
    let hint =
        "in one direction, every chain of its neighbours ends at a side that no tile matches";
    Diagnostic::warning(message)
        .at(tile.span.clone())
        .hint(hint)
}
