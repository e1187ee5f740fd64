//! How puzzles are drawn at random.

use std::array;

use proptest::bool::weighted;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::rule::{Amount, End, Rule, Walkable, symbol};
use super::sample::Sample;
use super::space::{Block, Point};
use super::tiles::{Tile, Tiles};
use super::{Flag, HOLE, Input, Puzzle, UNDECIDED};

const MAX_RULES: usize = 3;

/// Puzzles with any of the options.
pub fn puzzles() -> impl Strategy<Value = Puzzle> {
    let inputs = prop_oneof![2 => tiles(), 3 => sample()];
    let sized_inputs = inputs.prop_flat_map(|input| (size(&input), Just(input)));

    sized_inputs.prop_flat_map(|(size, input)| {
        let parts = (
            vec(rule(&input, size), 0..=MAX_RULES),
            template(&input, size),
            wrap(&input),
            search_flags(&input),
        );
        parts.prop_map(move |(rules, template, wrap, search_flags)| Puzzle {
            input: input.clone(),
            wrap,
            template,
            rules: without_repeated_flags(rules),
            search_flags,
        })
    })
}

/// Puzzles with only the options that `export` takes.
pub fn exportable_puzzles() -> impl Strategy<Value = Puzzle> {
    puzzles().prop_map(|mut puzzle| {
        puzzle.rules.retain(Rule::is_exportable);
        puzzle.search_flags.clear();
        puzzle
    })
}

fn tiles() -> impl Strategy<Value = Input> {
    let extras = subsequence(vec![Tile::STRAIGHT, Tile::DEAD_END, Tile::FORK], 0..=2);
    let large = proptest::option::weighted(0.25, select(&Tile::LARGE));
    let switches = [weighted(0.2), weighted(0.25), weighted(0.4)];
    (extras, large, switches).prop_map(|(extras, large, [is_3d, is_closed, may_cut])| {
        let mut tiles = vec![Tile::BLANK, Tile::BEND];
        tiles.extend(extras);
        tiles.extend(large);
        if is_3d {
            tiles.extend(Tile::VERTICAL);
        }
        Input::Tiles(Tiles {
            tiles,
            is_closed,
            may_cut,
        })
    })
}

fn sample() -> impl Strategy<Value = Input> {
    let square = select(&[1isize, 2, 2, 2, 3, 3]).prop_map(|side| [side, side, 1]);
    let oblong = select(&[[2, 1, 1], [1, 3, 1], [3, 2, 1], [2, 3, 1]]);
    let flat = (
        3..=4isize,
        3..=4isize,
        prop_oneof![4 => square, 1 => oblong],
    )
        .prop_map(|(width, height, window)| ([width, height, 1], window));
    let deep_window = select(&[[1; 3], [1; 3], [2; 3], [2; 3], [2, 1, 2], [2, 2, 1]]);
    let deep = (2..=3isize, deep_window).prop_map(|(depth, window)| ([3, 2, depth], window));
    prop_oneof![4 => flat, 1 => deep].prop_flat_map(|(size, window)| {
        let glyph = prop_oneof![12 => Just('.'), 5 => Just('#'), 1 => Just('o')];
        let symmetry = prop_oneof![Just(1), 1..=8usize];
        let switches = [
            weighted(0.75),
            weighted(0.3),
            weighted(0.25),
            weighted(0.15),
        ];
        (block(size, glyph), symmetry, switches).prop_map(move |(cells, symmetry, switches)| {
            let [tiles, ground, frame, follows_sample] = switches;
            Input::Sample(Sample {
                cells,
                window,
                symmetry,
                tiles,
                ground,
                frame,
                follows_sample,
            })
        })
    })
}

fn block(size: Point, cell: impl Strategy<Value = char>) -> impl Strategy<Value = Block> {
    let count = size.iter().product::<isize>() as usize;
    vec(cell, count).prop_map(move |cells| Block { size, cells })
}

fn size(input: &Input) -> impl Strategy<Value = Point> + use<> {
    // With more glyphs there are too many maps to try in a larger grid.
    let max_cells = match input.alphabet().len() {
        ..=2 => 16,
        3..=7 => 12,
        _ => 6,
    };
    let min_size = match input {
        Input::Sample(sample) if sample.frame => sample.window,
        _ => [1; 3],
    };
    let max_depth: isize = if input.is_3d() { 3 } else { 1 };
    (1..=4isize, 1..=4isize, 1..=max_depth).prop_map(move |(width, height, depth)| {
        let width = width.min(max_cells / depth);
        let size = [width, height.min(max_cells / depth / width), depth];
        // A frame is refused on a map that is smaller than a pattern.
        array::from_fn(|axis| size[axis].max(min_size[axis]))
    })
}

/// Often with no pins, and often with no holes.
fn template(input: &Input, size: Point) -> impl Strategy<Value = Block> + use<> {
    let cell = prop_oneof![4 => Just(UNDECIDED), 1 => select(input.alphabet()), 2 => Just(HOLE)];
    (block(size, cell), weighted(0.35), weighted(0.4)).prop_map(
        |(mut block, has_pins, has_holes)| {
            for cell in &mut block.cells {
                let is_kept = if *cell == HOLE { has_holes } else { has_pins };
                if !is_kept {
                    *cell = UNDECIDED;
                }
            }
            block
        },
    )
}

fn wrap(input: &Input) -> impl Strategy<Value = [bool; 3]> + use<> {
    let z_chance = if input.is_3d() { 0.25 } else { 0.0 };
    [weighted(0.3), weighted(0.25), weighted(z_chance)]
}

/// Any rule that has a meaning for `input`.
fn rule(input: &Input, size: Point) -> impl Strategy<Value = Rule> + use<> {
    let glyph = || select(input.alphabet());
    let cell_count = size.iter().product::<isize>() as usize;
    let amount = prop_oneof![
        (0..=cell_count).prop_map(Amount::Cells),
        (0..=100usize).prop_map(Amount::Percent),
    ];
    let require =
        (glyph(), select(&[">=", "<=", "="]), amount).prop_map(|(glyph, sign, amount)| {
            Rule::Require {
                glyph,
                sign,
                amount,
            }
        });
    let max_depth = if input.is_3d() { 2 } else { 1 };
    let forbid_block = (glyph(), [1..=3isize, 1..=3, 1..=max_depth])
        .prop_map(|(glyph, size)| Rule::ForbidBlock { glyph, size });
    let is_tileset = matches!(input, Input::Tiles(_));
    let side = || 0..if input.is_3d() { 6usize } else { 4 };
    let walkable = || {
        (glyph(), weighted(0.6)).prop_map(move |(glyph, is_lines)| {
            if is_tileset && is_lines {
                Walkable::Lines
            } else {
                Walkable::Glyph(glyph)
            }
        })
    };
    let end = || prop_oneof![glyph().prop_map(End::Glyph), side().prop_map(End::Side)];
    let path = (walkable(), [end(), end()], prop_oneof![Just(1), 2..=7usize]).prop_map(
        |(over, ends, min_length)| Rule::Path {
            over,
            ends,
            min_length,
        },
    );
    // Ends at random are seldom far enough apart for any length.
    let crossing =
        (walkable(), 0..4usize, 2..=6usize).prop_map(|(over, side, min_length)| Rule::Path {
            over,
            ends: [End::Side(side), End::Side((side + 2) % 4)],
            min_length,
        });
    let apart =
        (glyph(), glyph(), weighted(0.5), 1..=4isize).prop_map(|(a, b, is_same, distance)| {
            Rule::Apart {
                glyphs: [a, if is_same { a } else { b }],
                distance,
            }
        });

    let mut choices = vec![
        glyph().prop_map(Rule::Border).boxed(),
        require.boxed(),
        Just(Rule::UseAll).boxed(),
        forbid_block.boxed(),
        path.boxed(),
        crossing.boxed(),
        apart.boxed(),
        (side(), glyph())
            .prop_map(|(side, glyph)| Rule::Side { side, glyph })
            .boxed(),
        select(&["x", "y", "xy"]).prop_map(Rule::Mirror).boxed(),
        walkable().prop_map(Rule::Tree).boxed(),
        glyph().prop_map(Rule::ConnectedGlyph).boxed(),
    ];
    if is_tileset {
        choices.push(Just(Rule::ConnectedLines).boxed());
    }

    if is_tileset && !input.is_3d() {
        choices.push(Just(Rule::Loop).boxed());
    }
    prop::strategy::Union::new(choices)
}

/// Options that may change the map, but never whether there is one.
fn search_flags(input: &Input) -> impl Strategy<Value = Vec<Flag>> + use<> {
    let order = select(&["fewest", "scanline", "random"]);
    let mut preferences = vec![
        Flag::switch("balance"),
        Flag::new("maximize", symbol(input.alphabet()[0])),
    ];
    if !input.is_3d() {
        let picture = crate::support::repository("samples/maze.png");
        preferences.push(Flag::new("target", picture.display()));
    }
    let preferences = prop_oneof![3 => Just(Vec::new()), 1 => subsequence(preferences, 1..=2)];
    (
        proptest::option::of(order),
        proptest::option::weighted(0.1, 1..=5),
        preferences,
    )
        .prop_map(|(order, biomes, mut flags)| {
            if !flags.is_empty() {
                flags.push(Flag::new("improve", 5));
            }
            if let Some(size) = biomes {
                flags.push(Flag::new("biomes", size));
            }
            if let Some(order) = order {
                flags.push(Flag::new("order", order));
            }
            flags
        })
}

fn without_repeated_flags(rules: Vec<Rule>) -> Vec<Rule> {
    let mut kept: Vec<Rule> = Vec::new();
    for rule in rules {
        let name = rule.flag().name;
        let is_repeat = kept.iter().any(|earlier| earlier.flag().name == name);
        if !is_repeat || rule.is_repeatable() {
            kept.push(rule);
        }
    }
    kept
}
