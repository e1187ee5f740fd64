//! Warns about likely mistakes in a TOML tileset, such as a misspelt edge label.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::error::{Diagnostic, Span, nearest};
use crate::grid::Side;
use crate::limits;
use crate::model::{Tile, Tileset};

const MIN_TILES_TO_MATCH: usize = 3;
const MAX_LABEL_WARNINGS: usize = 100;
const MAX_ONE_SIDED_WARNINGS: usize = limits::TILES;

/// An edge label, with the place in the file where it was written.
pub struct Label<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Label<'_> {
    /// Returns the segments of a lopsided label such as `sea/land` as an unordered set, because
    /// rotating a tile reorders them.
    fn segments(&self) -> BTreeSet<&str> {
        self.text.split('/').collect()
    }
}

/// One name in a `next-to` list.
pub struct NextToEntry<'a> {
    /// The name of the tile that has the `next-to` list.
    pub owner: &'a str,
    pub listed: &'a str,
    pub span: Span,
}

/// Warns if all the tiles are images and nothing limits which may touch, since the author probably
/// forgot `edges = "pixels"`. Call it only for a tileset with no labels and no top-level `edges`
/// key.
pub fn unmatched_images(tileset: &Tileset) -> Option<Diagnostic> {
    let is_free_image = |tile: &Tile| {
        tile.symbol.art().is_some()
            && tile.symbol.piece().is_none()
            && !tile.has_pixel_edge()
            && tile.next_to.is_empty()
            && tile.never_next_to.is_empty()
    };
    if tileset.tiles.len() < MIN_TILES_TO_MATCH || !tileset.tiles.iter().all(is_free_image) {
        return None;
    }
    let hint = "put edges = \"pixels\" at the top of the file to match their outermost pixels, \
                or edges = \"labels\" if this is meant";
    Some(Diagnostic::warning("no tile has edges, so any may lie next to any").hint(hint))
}

/// Warns about each edge label that is written only once in the file, since it is probably
/// misspelt.
pub fn lone_labels(labels: &[Label<'_>]) -> Vec<Diagnostic> {
    let mut counts: FxHashMap<BTreeSet<&str>, usize> = FxHashMap::default();
    for label in labels {
        *counts.entry(label.segments()).or_default() += 1;
    }
    labels
        .iter()
        .filter(|label| !label.text.is_empty() && counts[&label.segments()] == 1)
        .take(MAX_LABEL_WARNINGS)
        .map(|label| lone_label_warning(label, labels))
        .collect()
}

fn lone_label_warning(label: &Label<'_>, labels: &[Label<'_>]) -> Diagnostic {
    let message = format!("the edge label `{}` is used only once", label.text);
    let warning = Diagnostic::warning(message).at(label.span.clone());

    let texts = labels.iter().map(|other| other.text);
    let others = texts.filter(|&text| text != label.text);
    match nearest(label.text, others) {
        Some(other) => warning.hint(format!("did you mean `{other}`?")),
        None => warning.hint(
            "edges meet where their labels are equal, so only this tile, turned, can match it",
        ),
    }
}

/// Warns about each `next-to` entry that has no effect, because A lists B but B does not allow A.
/// Every tile that the `entries` name must be in `tileset`.
pub fn one_sided_entries(entries: &[NextToEntry<'_>], tileset: &Tileset) -> Vec<Diagnostic> {
    let mut families: FxHashMap<&str, Vec<&Tile>> = FxHashMap::default();
    for tile in &tileset.tiles {
        families.entry(&tile.symbol.family).or_default().push(tile);
    }

    let mut warnings = Vec::new();
    for entry in entries {
        if warnings.len() == MAX_ONE_SIDED_WARNINGS {
            break;
        }
        // Use the first orientation, which is the unrotated tile as the file describes it.
        let owner = families[entry.owner][0];
        for &side in tileset.topology.sides() {
            let list = owner.next_to.get(side);
            if !list.is_some_and(|names| names.contains(entry.listed)) {
                continue;
            }
            let facing = side.opposite();
            let others = &families[entry.listed];
            if !others.iter().any(|other| other.accepts(facing, owner)) {
                warnings.push(one_sided_warning(entry, facing));
                break;
            }
        }
    }
    warnings
}

/// Makes the warning for a `next-to` entry that the listed tile does not agree with. `facing` is
/// the side of the listed tile that refuses the list's owner.
fn one_sided_warning(entry: &NextToEntry<'_>, facing: Side) -> Diagnostic {
    let NextToEntry {
        owner,
        listed,
        span,
    } = entry;
    let message = format!(
        "one-sided `next-to`: `{owner}` lists `{listed}`, but `{listed}` does not allow `{owner}`"
    );
    let hint = format!(
        "both must agree: let `{listed}` have `{owner}` on its `{}` side, or remove this entry",
        facing.name()
    );
    Diagnostic::warning(message).at(span.clone()).hint(hint)
}
