//! The table of generation options: each one's name, help and parser, and where it works.
//!
//! The rules add their own options from the table in `constraint/rules/mod.rs`.

use std::sync::LazyLock;

use crate::constraint::{RuleSet, rules};
use crate::error::{Error, Result};
use crate::settings::{
    Declaration, Definition, GRIDS, Group, Inputs, Modes, ORDERS, Settings, TRANSITIONS,
    parse_choice, parse_mark, parse_pattern_size, parse_pin, parse_position, parse_seconds,
    parse_size, parse_text, parse_tile_offset, parse_tile_size, parse_tolerance, parse_weighting,
    parse_whole, parse_within, parse_wrap,
};

/// The typed values of all the options.
#[derive(Default)]
pub struct Values {
    pub settings: Settings,
    pub rules: RuleSet,
}

/// Every generation option, in the order in which help lists them.
static DEFINITIONS: LazyLock<Vec<Definition<Values>>> = LazyLock::new(|| {
    let mut definitions = listed_under(Group::Map, map_options());
    definitions.extend(listed_under(Group::Input, input_options()));
    definitions.extend(listed_under(Group::Rules, template_options()));
    for option in rules::table().into_iter().flat_map(|row| row.options) {
        definitions.push(option.within(|values: &mut Values| &mut values.rules));
    }
    definitions.extend(listed_under(Group::Preferences, preference_options()));
    definitions
});

fn listed_under(group: Group, options: Vec<Definition<Settings>>) -> Vec<Definition<Values>> {
    let mut definitions = Vec::new();
    for mut option in options {
        option.declaration.group = group;
        definitions.push(option.within(|values: &mut Values| &mut values.settings));
    }
    definitions
}

/// Lists every generation option, in the order in which help does.
pub fn declarations() -> impl Iterator<Item = &'static Declaration> + Clone {
    DEFINITIONS.iter().map(|option| &option.declaration)
}

/// Finds the option called `name`, which may also be `n` or the `no-` form of a switch.
pub fn lookup(name: &str) -> Result<&'static Declaration> {
    Ok(&definition(name)?.declaration)
}

pub(super) fn definition(name: &str) -> Result<&'static Definition<Values>> {
    let long_name = if name == "n" { "pattern-size" } else { name };
    for definition in DEFINITIONS.iter() {
        let option = &definition.declaration;
        let is_switch = option.value_name.is_none();
        let is_negated = is_switch && name.strip_prefix("no-") == Some(option.name);
        if option.name == long_name || is_negated {
            return Ok(definition);
        }
    }
    let names = declarations().map(|option| option.name);
    Err(Error::unknown("option", name, names))
}

/// Returns the options about the map and its search. The seed, the order and the timeout only say
/// how wavefold would search, so `export` accepts them and ignores them.
fn map_options() -> Vec<Definition<Settings>> {
    let wrap_modes = Modes::ALL
        .endless_unless(|settings| settings.wrap[1].then_some("--wrap y, since it has no bottom"))
        .plane_unless(|settings| {
            let wraps = settings.wrap[..2].contains(&true);
            wraps.then_some("--wrap, since the plane has no ends to join")
        });
    vec![
        Declaration::new("size")
            .summary("The size of the map, in pixels, characters or tiles")
            .details(
                "One number gives a square, and a third number is the depth of a 3D map. The \
                 default depends on the input: 48x48 for an image and 80x24 for text.",
            )
            .example("dungeon --size 60x20")
            .modes(Modes::ALL)
            .takes("WxH[xD]", parse_size, |it, size| it.size = Some(size)),
        Declaration::new("at")
            .summary("Cut the map from an unbounded plane, at this corner")
            .details(
                "X and Y give the map's top left cell, and may be negative. Maps that have the \
                 same seed fit together, so a game can ask for its world one chunk at a time.",
            )
            .example("terrain --at -64,128 --size 32 --seed 7")
            .modes(Modes::FINITE.and_3d().and_plane())
            .takes("X,Y", parse_position, |it, corner| it.at = Some(corner)),
        Declaration::new("seed")
            .summary("Get the same map every time [default: random]")
            .details(
                "The same input, options and seed give the same map on every machine, within one \
                 version of wavefold.",
            )
            .example("pipes --seed 7")
            .modes(Modes::ALL)
            .takes("N", parse_whole, |it, seed| it.seed = Some(seed)),
        Declaration::new("wrap")
            .summary("Make the map seamless along these axes: none, x, y or xy")
            .details(
                "With x the left edge joins the right one, and with y the top joins the bottom, \
                 so copies of the map can lie side by side. A 3D map also takes z.",
            )
            .example("bricks --wrap xy -o wall.png")
            .modes(wrap_modes)
            .takes("AXES", parse_wrap, |it, wrap| it.wrap = wrap),
        Declaration::new("order")
            .summary("Which cell collapses next: entropy, fewest, scanline or random")
            .details(
                "The default, entropy, takes the most certain cell. `fewest` takes the cell with \
                 the fewest patterns left, and `scanline` goes row by row.",
            )
            .example("pipes --order scanline")
            .modes(Modes::ALL)
            .takes(
                "ORDER",
                |text| parse_choice(text, &ORDERS),
                |it, order| it.search.order = order,
            ),
        Declaration::new("steps")
            .summary("Stop after K steps, and write the unfinished map")
            .details(
                "An undecided cell is a ? in text, and a blend of its candidates in a picture.",
            )
            .example("flowers --steps 60 -o half-done.png")
            .modes(Modes::FINITE.and_3d())
            .takes("K", parse_whole, |it, steps| it.search.steps = Some(steps)),
        Declaration::new("timeout")
            .summary("Give up on a map that takes longer than this")
            .details(
                "The time covers loading, searching and writing. Without it, wavefold gives up \
                 after a fixed amount of fruitless work, so a long timeout makes it try harder.",
            )
            .example("castle --timeout 30")
            .modes(Modes::ALL)
            .takes("SECONDS", parse_seconds, |it, timeout| {
                it.search.timeout = Some(timeout);
            }),
        Declaration::new("stats")
            .summary("Print a line of statistics for each map, as JSON on stderr")
            .details(
                "The line has the seed, and counts of patterns, steps, contradictions and \
                 seconds.",
            )
            .example("pipes --stats")
            .modes(Modes::ALL)
            .switch(|it, is_on| it.stats = is_on),
    ]
}

const GROUND_IN_ENDLESS_MAP: &str = "--ground, since it has no bottom; try --no-ground";

const FRAME_ON_PLANE: &str = "--frame, since the plane has no ends; \
    try --no-frame, with --ground for a side-scroller";

const OUTSIDE_INSTEAD: &str = "an [outside] table says what lies beyond each edge";

/// Returns the options that say how to read a sample or a tileset.
fn input_options() -> Vec<Definition<Settings>> {
    let option = |name: &'static str, inputs: Inputs| {
        Declaration::new(name).only_for(inputs).modes(Modes::ALL)
    };
    let straight_grids = Modes::ALL.but_not_staggered();
    vec![
        option("tile-size", Inputs::Images)
            .summary("Read the image as a tile map whose tiles have this size")
            .details(
                "Use this for a mock-up or a screenshot of a level. `auto` looks for the size. \
                 It changes the defaults to -n 2, --no-wrap-input and --balance.",
            )
            .example("village.png --tile-size 8 -o town.png")
            .takes("K|WxH|auto", parse_tile_size, |it, size| {
                it.tile_size = Some(size)
            }),
        option("tile-offset", Inputs::Images)
            .summary("The pixel at which the first whole tile starts [default: 0,0]")
            .details("Use this with --tile-size when the image begins in the middle of a tile.")
            .example("village.png --tile-size 8 --tile-offset 8,16 -o town.png")
            .takes("X,Y", parse_tile_offset, |it, offset| {
                it.tile_offset = Some(offset)
            }),
        option("pattern-size", Inputs::Samples)
            .summary("The size of the windows that are cut from the sample")
            .details(
                "Every window of this size in the map also occurs in the sample. Larger windows \
                 copy more of the sample, and smaller ones give more variety. The default is 3, \
                 or 2 for mock-ups and hexagons.",
            )
            .example("dungeon -n 2")
            .takes("N|WxH", parse_pattern_size, |it, size| {
                it.pattern_size = Some(size)
            }),
        option("symmetry", Inputs::SamplesAndFolders)
            .summary("Also learn from mirrored and turned copies of the sample")
            .details(
                "1 reads the sample as it is, 2 adds its mirror image, and 8 adds every quarter \
                 turn of both. Hexagons go up to 12. The default is 8 for images and 1 for text. \
                 It also turns the tiles of a folder.",
            )
            .example("islands --symmetry 1 -o islands.png")
            .takes(
                "K",
                |text| parse_within(text, 1..=12),
                |it, count| it.symmetry = Some(count),
            ),
        option("wrap-input", Inputs::Samples)
            .summary("Treat the sample as seamless, so that its opposite edges join")
            .details(
                "This is on by default, except for mock-ups and hexagons. Turn it off with \
                 --no-wrap-input if the edges of your sample do not match.",
            )
            .example("dungeon --no-wrap-input")
            .switch(|it, is_on| it.open_input = !is_on),
        option("ground", Inputs::SamplesOr(OUTSIDE_INSTEAD))
            .summary("Give the map the same top and bottom as the sample")
            .details(
                "Use this for a scene that is seen from the side, with ground below and sky \
                 above.",
            )
            .example("flowers --ground -o meadow.png")
            .modes(straight_grids.endless_unless(|it| it.ground.then_some(GROUND_IN_ENDLESS_MAP)))
            .switch(|it, is_on| it.ground = is_on),
        option("frame", Inputs::SamplesOr(OUTSIDE_INSTEAD))
            .summary("Give the map the same kind of edges as the sample")
            .details(
                "The sample's edges, such as a maze's outer wall, then run along the map's \
                 edges. Not every size of map can be framed.",
            )
            .example("platformer --frame -o level.png")
            .modes(straight_grids.plane_unless(|it| it.frame.then_some(FRAME_ON_PLANE)))
            .switch(|it, is_on| it.frame = is_on),
        option("transitions", Inputs::Samples)
            .summary("Which patterns may be neighbours: overlap or sample")
            .details(
                "With the default, overlap, any two patterns that agree where they overlap may \
                 be neighbours. With `sample`, they must also be neighbours somewhere in the \
                 sample.",
            )
            .example("bricks --transitions sample -o wall.png")
            .takes(
                "KIND",
                |text| parse_choice(text, &TRANSITIONS),
                |it, transitions| it.transitions = transitions,
            ),
        option("grid", Inputs::Text)
            .summary("The shape of the cells of a text or CSV sample: square, hex or hex-flat")
            .details("`hex` has a corner at the top of each cell, and `hex-flat` has a side there.")
            .example("ponds.txt --grid hex-flat -n 1")
            .takes(
                "SHAPE",
                |text| parse_choice(text, &GRIDS),
                |it, grid| it.grid = grid,
            ),
        option("layers", Inputs::TiledMaps)
            .summary("Read only these layers of a Tiled map [default: the visible ones]")
            .details("Separate the names of the layers with commas, or repeat the option.")
            .example("town.tmx -n 1 --layers map -o town.png")
            .takes_many("A,B", parse_text, |it, names| it.layers.push(names)),
        option("subset", Inputs::Tilesets)
            .summary("Use only a named subset of the tiles")
            .details("The name is a key of the tileset's [subsets], or a terrain set from Tiled.")
            .example("tiles.toml --subset roads")
            .takes("NAME", parse_text, |it, name| it.subset = Some(name)),
        option("tolerance", Inputs::Tilesets)
            .summary("Let tiles meet although their edge pixels differ a little [default: 0]")
            .details(
                "K is the largest mean difference between two edges, from 0 to 255. Use it for \
                 tiles with noise or texture. `auto` looks for a good value.",
            )
            .example("sheet.toml --tolerance auto -o map.png")
            .takes("K|auto", parse_tolerance, |it, tolerance| {
                it.tolerance = Some(tolerance)
            }),
        option("quantize", Inputs::Images)
            .summary("Reduce the image to K colours before reading it")
            .details(
                "Use this for a photograph or a JPEG, which has too many colours to repeat any \
                 pattern.",
            )
            .example("islands --quantize 4 -o islands.png")
            .takes(
                "K",
                |text| parse_within(text, 1..=1024),
                |it, count| it.quantize = Some(count),
            ),
        option("downscale", Inputs::Images)
            .summary("Shrink the image K times before reading it")
            .details(
                "Use this for pixel art that was enlarged, so that each of its pixels is one \
                 cell again.",
            )
            .example("enlarged.png --downscale 2 -o map.png")
            .takes(
                "K",
                |text| parse_within(text, 1..=1024),
                |it, factor| it.downscale = Some(factor),
            ),
        option("encoding", Inputs::All)
            .summary("The encoding of text files that are not Unicode")
            .details("Old DOS art is usually in cp437, and old Windows files in windows-1252.")
            .example("dungeon.txt --encoding cp437")
            .takes("NAME", parse_text, |it, name| it.encoding = Some(name)),
    ]
}

fn template_options() -> Vec<Definition<Settings>> {
    let whole_maps = Modes::FINITE.and_3d().and_export();
    vec![
        Declaration::new("template")
            .summary("Complete a map that is partly drawn; - reads it from stdin")
            .details(
                "The file is text, CSV, JSON, a picture or a Tiled map, and sets the size of the \
                 map. Its drawn cells stay as they are. In text, a ? marks a cell to fill in.",
            )
            .example("pipes --template ends.txt")
            .modes(whole_maps)
            .takes_file("FILE", |it, path| it.template = Some(path.into())),
        Declaration::new("pin")
            .summary("Put a symbol in one cell, counting from 0 at the top left")
            .details(
                "A pin works like a drawn cell of a --template, and can be combined with one. In a \
                 3D map a third number gives the layer, counting from the bottom.",
            )
            .example("terrain --pin mountain@10,5 --pin water@40,12")
            .modes(whole_maps)
            .takes_many("SYMBOL@X,Y", parse_pin, |it, pin| it.pins.push(pin)),
        Declaration::new("unknown")
            .summary("The glyph that marks an undecided cell [default: ?]")
            .details(
                "It applies to text templates and to unfinished maps. Write `space` for the \
                 blank.",
            )
            .example("pipes --steps 40 --unknown '*'")
            .modes(Modes::ALL)
            .takes("MARK", parse_mark, |it, mark| it.unknown = Some(mark)),
        Declaration::new("hole")
            .summary("The glyph or colour that marks a hole in the template")
            .details(
                "A hole is a cell that is left out of the map, so the map can have any outline.",
            )
            .example("pipes --template island.txt --hole X")
            .modes(whole_maps)
            .takes("MARK", parse_text, |it, mark| it.hole = Some(mark)),
    ]
}

fn preference_options() -> Vec<Definition<Settings>> {
    vec![
        Declaration::new("weight")
            .summary("Make a symbol commoner or rarer, by multiplying its weight")
            .details(
                "In a sample, this multiplies the weight of every pattern that holds the symbol. \
                 With a factor of 0, the symbol is placed only where nothing else fits.",
            )
            .example("terrain --weight water:2 --weight mountain:0.5")
            .modes(Modes::ALL)
            .takes_many("SYMBOL:FACTOR", parse_weighting, |it, weighting| {
                it.weights.push(weighting);
            }),
        Declaration::new("improve")
            .summary("Try this many times to improve the finished map")
            .details(
                "Each round solves one area again, and keeps the result if --balance, --maximize \
                 or --target scores it higher. With 0, the first solution is the result.",
            )
            .example("pipes --size 40x10 --maximize pipe --improve 500")
            .modes(Modes::FINITE.and_3d().and_plane())
            .takes("ROUNDS", parse_whole, |it, rounds| {
                it.search.improve = Some(rounds)
            }),
    ]
}
