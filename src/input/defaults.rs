//! The defaults that depend on what kind of sample the input is.

use crate::model::{Pool, SampleKind};
use crate::options::Options;
use crate::settings::Viewpoint;

/// The defaults for a mock-up, a level, or a sample with a staggered grid, such as hexagons. In such a
/// sample each tile is a structure in itself, so patterns are small. Opposite edges do not match, so
/// the sample does not wrap. A plain search would drift to the background tile, so `--balance` is on.
const TILE_MAP: [(&str, &str); 3] = [
    ("pattern-size", "2"),
    ("wrap-input", "false"),
    ("balance", "true"),
];

/// What `--level` adds. The background has the least entropy, so by that order it would flood the map
/// and leave no room to finish an object. An object that has been begun has the fewest patterns.
const LEVEL: [(&str, &str); 2] = [("symmetry", "1"), ("order", "fewest")];

/// A text sample with fewer cells or symbols than these is taken for a texture, and not for a level.
const MIN_LEVEL_CELLS: usize = 200;
const MIN_LEVEL_SYMBOLS: usize = 4;

/// Returns `options` together with the defaults that `pool` and `--level` imply.
pub fn add(options: &Options, pool: &Pool) -> Options {
    let level = options.settings().level;
    let is_staggered = pool.topology.stagger().is_some();
    let mut defaults = Vec::new();
    if level.is_some() || is_staggered || pool.kind == SampleKind::Mockup {
        defaults.extend(TILE_MAP);
    }
    if level.is_some() {
        defaults.extend(LEVEL);
    }
    if level == Some(Viewpoint::SideOn) && !is_staggered {
        defaults.push(("ground", "true"));
    }
    options.over_defaults(&defaults)
}

/// Returns a hint to give `--level`, if the input called `name` seems to be a game level and the user
/// has given none of the options that `--level` would set.
pub fn level_hint(name: &str, options: &Options, pool: &Pool) -> Option<String> {
    let names = [
        "level",
        "pattern-size",
        "symmetry",
        "wrap-input",
        "balance",
        "ground",
        "frame",
    ];
    let is_unset = !names.iter().any(|name| options.has(name));
    (is_unset && seems_to_be_level(pool)).then(|| {
        format!("{name}: if this is a game level, add --level top-down or --level side-on")
    })
}

fn seems_to_be_level(pool: &Pool) -> bool {
    let cell_count: usize = pool.samples.iter().map(|it| it.value.size.count()).sum();
    let is_rich = cell_count >= MIN_LEVEL_CELLS && pool.symbols.len() >= MIN_LEVEL_SYMBOLS;
    match pool.kind {
        SampleKind::TiledMap => true,
        SampleKind::Table => is_rich,
        // Text with box-drawing or block glyphs is more likely a drawing.
        SampleKind::Text => is_rich && pool.symbols.iter().all(|it| it.name.is_ascii()),
        SampleKind::Image | SampleKind::Mockup | SampleKind::RexPaint => false,
    }
}
