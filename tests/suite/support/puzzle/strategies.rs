//! How puzzles are drawn at random.

use std::array;

use proptest::bool::weighted;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::hexagons::HexagonSample;
use super::rule::{Amount, End, Rule, Walkable};
use super::sample::Sample;
use super::space::{Block, Point, Shape};
use super::tiles::{Tile, Tiles};
use super::{Flag, HOLE, Input, Puzzle, Symbol, UNDECIDED};

const MAX_RULES: usize = 3;

/// Puzzles with any of the options.
pub fn puzzles() -> impl Strategy<Value = Puzzle> {
    let inputs =
        prop_oneof![9 => tiles(), 2 => hexagon_tiles(), 7 => sample(), 1 => hexagon_sample()];
    let sized_inputs = inputs.prop_flat_map(|input| (size(&input), Just(input)));

    sized_inputs.prop_flat_map(|(size, input)| {
        let parts = (
            vec(rule(&input, size), 0..=MAX_RULES),
            template(&input, size),
            wrap(&input, size),
            search_flags(&input),
            weighted(0.3),
        );
        parts.prop_map(
            move |(rules, template, wrap, search_flags, has_pin_flag)| Puzzle {
                input: input.clone(),
                wrap,
                template,
                rules: without_repeated_flags(rules),
                search_flags,
                has_pin_flag,
            },
        )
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
    let shape = prop_oneof![4 => Just(Shape::Square), 1 => Just(Shape::Cube)];
    shape.prop_flat_map(|shape| {
        let mut large_tiles = Tile::LARGE.to_vec();
        if shape == Shape::Cube {
            large_tiles.extend([Tile::LARGE_IN_3D; 3].concat());
        }
        let large = (select(large_tiles), weighted(0.25), weighted(0.35)).prop_map(
            |(mut tile, rotates, mirrors)| {
                tile.rotates = rotates;
                // Without its mirror images, it is a matter of taste which turn of the letters is nearest.
                tile.mirrors = mirrors || (rotates && tile.is_lettered());
                tile
            },
        );
        let parts = (
            subsequence(Tile::PIPES.to_vec(), 0..=2),
            proptest::option::weighted(0.6, large),
            weighted(0.9),
        );
        let tiles = parts.prop_map(move |(mut pipes, large, rotates)| {
            pipes.truncate(if large.is_some() { 1 } else { 2 });
            let mut tiles = vec![Tile::BLANK, Tile::BEND];
            tiles[1].rotates = rotates;
            tiles.extend(pipes);
            tiles.extend(large);
            if shape == Shape::Cube {
                tiles.extend(Tile::VERTICAL);
            }
            tiles
        });
        tiles.prop_flat_map(move |tiles| tileset(shape, tiles))
    })
}

fn hexagon_shape() -> impl Strategy<Value = Shape> {
    select(&[Shape::PointyHexagon, Shape::FlatHexagon])
}

fn hexagon_tiles() -> impl Strategy<Value = Input> {
    let pipes = subsequence(Tile::HEXAGONS.to_vec(), 1..=2);
    (hexagon_shape(), pipes)
        .prop_flat_map(|(shape, pipes)| tileset(shape, [vec![Tile::BLANK], pipes].concat()))
}

fn tileset(shape: Shape, tiles: Vec<Tile>) -> impl Strategy<Value = Input> {
    let name = || select(Vec::from_iter(tiles.iter().map(|tile| tile.name)));
    let feud = proptest::option::weighted(0.2, [name(), name()]);
    let plain = Tiles::new(shape, tiles);
    (weighted(0.25), weighted(0.4), feud).prop_map(move |(is_closed, may_cut, feud)| {
        Input::Tiles(Tiles {
            is_closed,
            may_cut,
            feud,
            ..plain.clone()
        })
    })
}

fn hexagon_sample() -> impl Strategy<Value = Input> {
    (hexagon_shape(), weighted(0.5)).prop_flat_map(|(shape, has_flowers)| {
        let side = if has_flowers { 6 } else { 3 };
        let name = prop_oneof![12 => Just('a'), 3 => Just('b'), 1 => Just('c')];
        block([side, side, 1], name).prop_map(move |cells| {
            Input::Hexagons(HexagonSample {
                shape,
                cells,
                has_flowers,
            })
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
    let is_small = |it: &&Symbol| {
        input
            .piece(it.cells[0])
            .is_none_or(|it| it.whole.len() == 1)
    };
    let alphabet = input.alphabet();
    let small_count = alphabet.iter().filter(is_small).count();
    let max_cells = match (small_count, alphabet.len() - small_count) {
        _ if input.shape().staggered_axis().is_some() => 8,
        (..=2, 0) => 16,
        (..=7, 0) => 12,
        (..=7, ..=8) => 9,
        (..=7, _) => 8,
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
    let pin = select(input.alphabet()).prop_map(|symbol| symbol.cells[0]);
    let cell = prop_oneof![4 => Just(UNDECIDED), 1 => pin, 2 => Just(HOLE)];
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

fn wrap(input: &Input, size: Point) -> impl Strategy<Value = [bool; 3]> + use<> {
    let mut chances = [0.3, 0.25, if input.is_3d() { 0.25 } else { 0.0 }];
    if let Some(axis) = input
        .shape()
        .staggered_axis()
        .filter(|&axis| size[axis] % 2 == 1)
    {
        chances[axis] = 0.0;
    }
    chances.map(weighted)
}

/// A cell, or for a tileset more often a whole tile. Large tiles come up most.
fn symbol(input: &Input) -> BoxedStrategy<Symbol> {
    let cell = select(input.alphabet());
    let Input::Tiles(tiles) = input else {
        return cell.boxed();
    };
    let mut groups = tiles.groups();
    let large = groups
        .iter()
        .find(|it| tiles.piece(it.cells[0]).unwrap().whole.len() > 1);
    groups.extend(vec![large.cloned(); groups.len() / 2].into_iter().flatten());
    prop_oneof![1 => cell, 2 => select(groups)].boxed()
}

/// Any rule that has a meaning for `input`.
fn rule(input: &Input, size: Point) -> impl Strategy<Value = Rule> + use<> {
    let expressions = expressions(input);
    let any_symbol = match expressions.is_empty() {
        true => symbol(input),
        false => prop_oneof![4 => symbol(input), 1 => select(expressions)].boxed(),
    };
    let symbol = || any_symbol.clone();
    let cell_count = size.iter().product::<isize>() as usize;
    let amount = prop_oneof![
        (0..=2usize).prop_map(Amount::Cells),
        (0..=cell_count).prop_map(Amount::Cells),
        (0..=100usize).prop_map(Amount::Percent),
    ];
    let require =
        (symbol(), select(&[">=", "<=", "="]), amount).prop_map(|(symbol, sign, amount)| {
            Rule::Require {
                symbol,
                sign,
                amount,
            }
        });
    let max_depth = if input.is_3d() { 2 } else { 1 };
    let forbid_block = (symbol(), [1..=3isize, 1..=3, 1..=max_depth])
        .prop_map(|(symbol, size)| Rule::ForbidBlock { symbol, size });
    let is_tileset = matches!(input, Input::Tiles(_));
    let side = || 0..if input.is_3d() { 6usize } else { 4 };
    let walkable = || {
        (symbol(), weighted(0.6)).prop_map(move |(symbol, is_lines)| {
            if is_tileset && is_lines {
                Walkable::Lines
            } else {
                Walkable::Symbol(symbol)
            }
        })
    };
    let end = || prop_oneof![symbol().prop_map(End::Symbol), side().prop_map(End::Side)];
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
        (symbol(), symbol(), weighted(0.5), 1..=4usize).prop_map(|(a, b, is_same, distance)| {
            Rule::Apart {
                symbols: [a.clone(), if is_same { a } else { b }],
                distance,
            }
        });

    let mut choices = vec![
        symbol().prop_map(Rule::Border).boxed(),
        require.clone().boxed(),
        require.boxed(),
        Just(Rule::UseAll).boxed(),
        path.boxed(),
        crossing.boxed(),
        apart.boxed(),
        (side(), symbol())
            .prop_map(|(side, symbol)| Rule::Side { side, symbol })
            .boxed(),
        walkable().prop_map(Rule::Tree).boxed(),
        walkable().prop_map(Rule::Connected).boxed(),
    ];
    if input.shape().staggered_axis().is_none() {
        choices.push(forbid_block.boxed());
        choices.push(select(&["x", "y", "xy"]).prop_map(Rule::Mirror).boxed());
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
        Flag::new("maximize", &input.alphabet()[0].name),
    ];
    if !input.is_3d() {
        let picture = crate::support::repository("samples/maze.png");
        preferences.push(Flag::new("target", picture.display()));
    }
    let mut extras = Vec::new();
    if !input.is_3d() {
        let picture = crate::support::repository("samples/maze.png");
        let value = format!("{}:{}", input.alphabet()[0].name, picture.display());
        extras.push(vec![Flag::new("weight-map", value)]);
    }
    if !matches!(input, Input::Tiles(_)) {
        // These undo the defaults of `--level`, unless the sample's own flags come after them.
        let is_square = input.shape().staggered_axis().is_none();
        for view in ["top-down", "side-on"] {
            let mut flags = vec![Flag::new("level", view), Flag::switch("no-ground")];
            flags.extend(is_square.then(|| Flag::switch("wrap-input")));
            extras.push(flags);
        }
    }
    extras.resize(10, Vec::new());
    let preferences = prop_oneof![3 => Just(Vec::new()), 1 => subsequence(preferences, 1..=2)];
    (
        proptest::option::of(order),
        proptest::option::weighted(0.1, 1..=5),
        preferences,
        select(extras),
    )
        .prop_map(|(order, biomes, mut flags, extra)| {
            if !flags.is_empty() {
                flags.push(Flag::new("improve", 5));
            }
            flags.extend(extra);
            if let Some(size) = biomes {
                flags.push(Flag::new("biomes", size));
            }
            if let Some(order) = order {
                flags.push(Flag::new("order", order));
            }
            flags
        })
}

/// Returns the expressions of one or two glyphs of a sample.
fn expressions(input: &Input) -> Vec<Symbol> {
    let alphabet = input.alphabet();
    let ([first, second, ..], Input::Sample(_) | Input::Hexagons(_)) = (&alphabet[..], input)
    else {
        return Vec::new();
    };
    let others = alphabet[1..].iter().map(|it| it.cells[0]);
    vec![
        Symbol {
            name: format!("!{}", first.name),
            cells: others.collect(),
        },
        Symbol {
            name: format!("{0}|{1}&!{0}", first.name, second.name),
            cells: vec![first.cells[0], second.cells[0]],
        },
    ]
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
