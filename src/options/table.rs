//! Every generation option: its name, its help, what it sets and where it works.
//!
//! The constraints' options come from their own table, `constraint::CONSTRAINTS`.

use std::path::PathBuf;
use std::sync::LazyLock;

use super::spec::{INPUT, Inputs, MAP, PREFERENCES, RULES, Spec, Support};
use crate::constraint::CONSTRAINTS;
use crate::error::{Error, Result};

use crate::settings::{
    GRIDS, ORDERS, Parsed, TRANSITIONS, parse_choice, parse_mark, parse_pattern_size,
    parse_position, parse_seconds, parse_size, parse_switch, parse_text, parse_tile_offset,
    parse_tile_size, parse_tolerance, parse_weighting, parse_whole, parse_within, parse_wrap,
};

/// In the order that help lists them.
pub static SPECS: LazyLock<Vec<Spec>> = LazyLock::new(|| {
    let mut specs = [MAP_OPTIONS, INPUT_OPTIONS, TEMPLATE_OPTIONS].concat();
    specs.extend(CONSTRAINTS.iter().copied().map(Spec::of_constraint));
    specs.extend([WEIGHT, IMPROVE]);
    specs
});

/// The option called `name`, which may be its short name or a switch's `no-` form.
pub fn lookup(name: &str) -> Result<&'static Spec> {
    let long_name = if name == "n" { "pattern-size" } else { name };
    for spec in SPECS.iter() {
        let is_negated = spec.value.is_none() && name.strip_prefix("no-") == Some(spec.name);
        if spec.name == long_name || is_negated {
            return Ok(spec);
        }
    }
    let names = SPECS.iter().map(|spec| spec.name);
    Err(Error::unknown("option", name, names))
}

/// Stores a parsed value, in an `Option` if the field is one.
fn put<T, Field: From<T>>(field: &mut Field, parsed: Parsed<T>) -> Parsed<()> {
    *field = parsed?.into();
    Ok(())
}

/// The seed, the order and the timeout only say how wavefold would search, so a program for clingo
/// has no need of them.
const MAP_OPTIONS: &[Spec] = &[
    Spec::new(MAP, "size")
        .sets(|settings, text| put(&mut settings.size, parse_size(text)))
        .value("WxH[xD]")
        .help("The size in pixels, characters or tiles")
        .in_every_mode(),
    Spec::new(MAP, "at")
        .sets(|settings, text| put(&mut settings.at, parse_position(text)))
        .value("X,Y")
        .help("Make the rectangle at this corner of an unbounded plane")
        .in_3d()
        .on_the_plane(Support::Works),
    Spec::new(MAP, "seed")
        .sets(|settings, text| put(&mut settings.seed, parse_whole(text)))
        .value("N")
        .help("The same seed gives the same map [default: random]")
        .in_every_mode(),
    Spec::new(MAP, "wrap")
        .sets(|settings, text| put(&mut settings.wrap, parse_wrap(text)))
        .value("AXES")
        .help("Make the map tile: none, x, y or xy, and z for voxels")
        .in_3d()
        .in_endless_maps(Support::WorksUnless(|settings| {
            settings.wrap[1].then_some("--wrap y, since it has no bottom")
        }))
        .on_the_plane(Support::WorksUnless(|settings| {
            settings.wrap[..2]
                .contains(&true)
                .then_some("--wrap, since the plane has no ends to join")
        }))
        .exportable(),
    Spec::new(MAP, "order")
        .sets(|settings, text| put(&mut settings.order, parse_choice(text, &ORDERS)))
        .value("ORDER")
        .help("Next cell: entropy, fewest, scanline or random")
        .in_every_mode(),
    Spec::new(MAP, "steps")
        .sets(|settings, text| put(&mut settings.steps, parse_whole(text)))
        .value("K")
        .help("Stop after K steps and draw the unfinished wave")
        .in_3d(),
    Spec::new(MAP, "timeout")
        .sets(|settings, text| put(&mut settings.timeout, parse_seconds(text)))
        .value("SECONDS")
        .help("Give up on a map that takes longer")
        .in_every_mode(),
    Spec::new(MAP, "stats")
        .sets(|settings, text| put(&mut settings.stats, parse_switch(text)))
        .help("Print one line of JSON for each map on stderr")
        .in_every_mode(),
];

const FRAME_ON_PLANE: &str = "--frame, since the plane has no ends; \
    try --no-frame, with --ground for a side-scroller";

const OUTSIDE_INSTEAD: &str = "an [outside] table says what lies beyond each edge";

const INPUT_OPTIONS: &[Spec] = &[
    Spec::new(INPUT, "tile-size")
        .sets(|settings, text| put(&mut settings.tile_size, parse_tile_size(text)))
        .value("K|WxH|auto")
        .help("The image is a tile map, with tiles of this size; implies --balance")
        .only_for(Inputs::Images)
        .in_every_mode(),
    Spec::new(INPUT, "tile-offset")
        .sets(|settings, text| put(&mut settings.tile_offset, parse_tile_offset(text)))
        .value("X,Y")
        .help("The pixel at which its first whole tile starts [default: 0,0]")
        .only_for(Inputs::Images)
        .in_every_mode(),
    Spec::new(INPUT, "pattern-size")
        .sets(|settings, text| put(&mut settings.pattern_size, parse_pattern_size(text)))
        .value("N|WxH")
        .help("The size of a pattern [default: 3; for mock-ups and hexagons 2]")
        .only_for(Inputs::Samples)
        .in_every_mode(),
    Spec::new(INPUT, "symmetry")
        .sets(|settings, text| put(&mut settings.symmetry, parse_within(text, 1..=12)))
        .value("K")
        .help("Orientations of the sample [default: images 8, text 1]")
        .only_for(Inputs::Samples)
        .in_every_mode(),
    Spec::new(INPUT, "wrap-input")
        .sets(|settings, text| {
            settings.open_input = !parse_switch(text)?;
            Ok(())
        })
        .help("The sample tiles, unless --no-wrap-input")
        .only_for(Inputs::Samples)
        .in_every_mode(),
    Spec::new(INPUT, "ground")
        .sets(|settings, text| put(&mut settings.ground, parse_switch(text)))
        .help("Take the top and bottom from the sample's")
        .only_for(Inputs::SamplesOr(OUTSIDE_INSTEAD))
        .only_on_straight_grids()
        .in_3d()
        .in_endless_maps(Support::WorksUnless(|settings| {
            settings
                .ground
                .then_some("--ground, since it has no bottom; try --no-ground")
        }))
        .on_the_plane(Support::Works)
        .exportable(),
    Spec::new(INPUT, "frame")
        .sets(|settings, text| put(&mut settings.frame, parse_switch(text)))
        .help("End the map on every side as the sample ends")
        .only_for(Inputs::SamplesOr(OUTSIDE_INSTEAD))
        .only_on_straight_grids()
        .in_every_mode()
        .on_the_plane(Support::WorksUnless(|settings| {
            settings.frame.then_some(FRAME_ON_PLANE)
        })),
    Spec::new(INPUT, "transitions")
        .sets(|settings, text| put(&mut settings.transitions, parse_choice(text, &TRANSITIONS)))
        .value("KIND")
        .help("Patterns meet where they `overlap`, or as in the `sample`")
        .only_for(Inputs::Samples)
        .in_every_mode(),
    Spec::new(INPUT, "grid")
        .sets(|settings, text| put(&mut settings.grid, parse_choice(text, &GRIDS)))
        .value("SHAPE")
        .help("The cells of a text or CSV sample: square, hex or hex-flat")
        .only_for(Inputs::Text)
        .in_every_mode(),
    Spec::new(INPUT, "layers")
        .sets(|settings, text| {
            settings.layers.push(parse_text(text)?);
            Ok(())
        })
        .value("A,B")
        .repeated()
        .help("Only these layers of a Tiled map [default: the visible ones]")
        .only_for(Inputs::TiledMaps)
        .in_every_mode(),
    Spec::new(INPUT, "subset")
        .sets(|settings, text| put(&mut settings.subset, parse_text(text)))
        .value("NAME")
        .help("Use a named subset of a tileset, or a terrain set from Tiled")
        .only_for(Inputs::Tilesets)
        .in_every_mode(),
    Spec::new(INPUT, "tolerance")
        .sets(|settings, text| put(&mut settings.tolerance, parse_tolerance(text)))
        .value("K|auto")
        .help("Pixel edges meet if they differ by K of 255 on average [default: 0]")
        .only_for(Inputs::Tilesets)
        .in_every_mode(),
    Spec::new(INPUT, "quantize")
        .sets(|settings, text| put(&mut settings.quantize, parse_within(text, 1..=1024)))
        .value("K")
        .help("Reduce an image to K colours")
        .only_for(Inputs::Images)
        .in_every_mode(),
    Spec::new(INPUT, "downscale")
        .sets(|settings, text| put(&mut settings.downscale, parse_within(text, 1..=1024)))
        .value("K")
        .help("Undo a K-fold enlargement of pixel art")
        .only_for(Inputs::Images)
        .in_every_mode(),
    Spec::new(INPUT, "encoding")
        .sets(|settings, text| put(&mut settings.encoding, parse_text(text)))
        .value("NAME")
        .help("For text that is not Unicode: cp437, windows-1252, ...")
        .in_every_mode(),
];

const TEMPLATE_OPTIONS: &[Spec] = &[
    Spec::new(RULES, "template")
        .sets(|settings, text| put(&mut settings.template, parse_text(text).map(PathBuf::from)))
        .file()
        .help("Complete a partial map; - reads stdin")
        .in_3d()
        .exportable(),
    Spec::new(RULES, "unknown")
        .sets(|settings, text| put(&mut settings.unknown, parse_mark(text)))
        .value("MARK")
        .help("The glyph for an undecided cell [default: ?]")
        .in_every_mode(),
    Spec::new(RULES, "hole")
        .sets(|settings, text| put(&mut settings.hole, parse_text(text)))
        .value("MARK")
        .help("The glyph or colour for a hole in the template")
        .in_3d()
        .exportable(),
];

const WEIGHT: Spec = Spec::new(PREFERENCES, "weight")
    .sets(|settings, text| {
        settings.weights.push(parse_weighting(text)?);
        Ok(())
    })
    .value("SYMBOL:FACTOR")
    .repeated()
    .help("Multiply its weight, or that of the patterns that hold it")
    .in_every_mode();

const IMPROVE: Spec = Spec::new(PREFERENCES, "improve")
    .sets(|settings, text| put(&mut settings.improve, parse_whole(text)))
    .value("ROUNDS")
    .help("Redo this many areas, keeping what scores better")
    .in_3d()
    .on_the_plane(Support::Works);
