//! The library as a game uses it: with no files, flags or names to parse.

use std::collections::HashSet;
use std::time::Duration;

use wavefold::{
    Cell, Error, ErrorKind, Generator, Map, Options, Result, Shape, Side, Size, Symbol, Tile,
};

use crate::support::oracle::{self, Wrap, glyphs};
use crate::support::{Folder, assert_contains, assert_lacks, repository};

fn sized(width: usize, height: usize) -> Options {
    Options::new().with_size(width, height).unwrap()
}

fn roads() -> Generator {
    let tiles = [
        Tile::new("lawn").glyph(' ').tag("green"),
        Tile::new("road")
            .glyph('━')
            .edge(Side::Left, "road")
            .edge(Side::Right, "road")
            .rotate(),
        Tile::new("bend")
            .glyph('┗')
            .edge(Side::Up, "road")
            .edge(Side::Right, "road")
            .rotate(),
    ];
    Generator::from_tiles(Shape::Square, &tiles, &sized(14, 9)).unwrap()
}

fn pipes_meet(map: &Map) -> bool {
    oracle::pipes_meet(&glyphs(&map.to_string()), Wrap::NONE)
}

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(result: Result<T>, phrase: &str) {
    assert_contains(&result.unwrap_err().to_string(), phrase);
}

#[test]
fn a_symbol_knows_its_id_tile_turns_and_tags() -> Result<()> {
    let roads = roads();
    for (index, symbol) in roads.symbols().iter().enumerate() {
        assert_eq!(usize::from(symbol.id()), index);
    }
    let bends: String = (0..4)
        .map(|turns| roads.symbol("bend", turns).unwrap().glyph())
        .collect();
    assert_eq!(bends, "┗┛┓┏");
    assert!(roads.symbol("road", 2).is_none());
    assert!(roads.symbols()[0].tags().eq(["green"]));

    let map = roads.generate(1)?;
    assert!(pipes_meet(&map));
    let used: HashSet<&Symbol> = map.iter().map(|(_, symbol)| symbol).collect();
    assert_eq!(used, roads.symbols().iter().collect());
    Ok(())
}

#[test]
fn the_orientation_is_the_one_in_the_name_for_every_kind_of_input() -> Result<()> {
    let hook = [Tile::new("hook")
        .edge(Side::Right, "a")
        .edge(Side::UpRight, "b")
        .rotate()
        .mirror()];
    let mockup = Options::new().with_symmetry(8)?;
    let generators = [
        (
            Generator::from_tiles(Shape::Hex, &hook, &Options::new())?,
            6,
        ),
        (Generator::builtin("castle", &Options::new())?, 4),
        (Generator::builtin("village", &mockup)?, 4),
        (
            Generator::open(
                repository("tests/inputs/tiled/hexflag.tmx"),
                &Options::new(),
            )?,
            6,
        ),
    ];
    for (generator, turn_count) in generators {
        assert!(generator.symbols().iter().any(|symbol| symbol.turns() > 0));
        for symbol in generator.symbols() {
            let whole = symbol.name().split('[').next().unwrap();
            let named: u8 = whole
                .split_once(' ')
                .map_or(0, |(_, number)| number.parse().unwrap());
            assert_eq!(
                symbol.turns() + turn_count * u8::from(symbol.is_mirrored()),
                named,
                "{whole}"
            );
            assert_eq!(whole.split(' ').next(), Some(symbol.tile()));
        }
    }
    Ok(())
}

#[test]
fn lists_of_neighbours_hold_in_three_dimensions() -> Result<()> {
    let tiles = [Tile::new("a").next_to(["b"]), Tile::new("b").next_to(["a"])];
    let cubes = Generator::from_tiles(Shape::Cube, &tiles, &Options::new())?;
    let map = cubes
        .with_size(Size {
            width: 3,
            height: 3,
            depth: 3,
        })?
        .generate(1)?;
    let ids = map.ids().unwrap();
    assert_eq!(ids.len(), 27);
    assert!(ids.windows(2).all(|pair| pair[0] != pair[1]));
    Ok(())
}

#[test]
fn a_sample_of_ids_gives_a_map_of_the_same_ids() -> Result<()> {
    let sample = [7, 7, 7, 7, 7, 900, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7];
    let options = sized(30, 30).with_pattern_size(2)?.with_wrap(true, false)?;
    let ids = Generator::from_ids(4, &sample, &options)?
        .generate(1)?
        .ids()
        .unwrap();
    assert_eq!(HashSet::from_iter(ids.clone()), HashSet::from([7, 900]));
    for row in ids.chunks(30) {
        assert!((0..30).all(|x| row[x] == 7 || row[(x + 1) % 30] == 7));
    }
    Ok(())
}

#[test]
fn pins_holes_and_undecided_cells_are_told_apart() -> Result<()> {
    let roads = roads().with_size(Size::flat(6, 5))?;
    let bend = Cell::Decided(roads.symbol("bend", 2).unwrap().id());
    let pinned = roads.with_pins([([2, 1, 0], bend), ([0, 0, 0], Cell::Hole)])?;
    let start = pinned.start(1).map();
    assert_eq!(
        [0, 5, 8].map(|index| start.cells()[index]),
        [Cell::Hole, Cell::Undecided, bend]
    );
    for seed in 0..10 {
        let map = pinned.generate(seed)?;
        assert_eq!(map.cells()[8], bend);
        assert_eq!(map.iter().count(), 29);
        assert_eq!(map.ids(), None);
    }
    assert!(pinned.with_pins([])?.generate(1)?.ids().is_some());

    let clash = roads.with_pins([([2, 1, 0], bend), ([1, 1, 0], Cell::Decided(0))])?;
    let error = clash.generate(1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoSolution);
    assert_eq!(error.cells(), [[1, 1, 0], [2, 1, 0]]);
    assert_fails(pinned.world(1), "pins");
    assert_fails(pinned.endless(1), "pins");
    Ok(())
}

#[test]
fn redoing_an_area_keeps_the_rest_and_the_pins() -> Result<()> {
    let roads = roads().with_pins([([5, 4, 0], Cell::Decided(1))])?;
    let map = roads.generate(1)?;
    for seed in 2..12 {
        let redone = roads.redo(&map, [3, 2, 0], Size::flat(7, 5), seed)?;
        assert!(pipes_meet(&redone));
        assert_ne!(redone.cells(), map.cells());
        for (point @ [x, y, _], symbol) in map.iter() {
            let is_free = (3..10).contains(&x) && (2..7).contains(&y) && point != [5, 4, 0];
            assert!(is_free || redone.get(point) == Some(symbol));
        }
    }
    assert_fails(
        self::roads().redo(&map, [0; 3], Size::flat(1, 1), 1),
        "another generator",
    );
    for other in [Cell::Hole, Cell::Decided(0)] {
        let sibling = roads.with_pins([([5, 4, 0], other)])?.generate(1)?;
        assert_fails(
            roads.redo(&sibling, [0; 3], Size::flat(1, 1), 1),
            "other holes or other pins",
        );
    }
    assert_fails(
        roads.redo(&map, [14, 0, 0], Size::flat(1, 1), 1),
        "holds no cell",
    );
    Ok(())
}

#[test]
fn redoing_an_area_of_a_mirrored_map_changes_its_mirror_image_too() -> Result<()> {
    let pipes = Generator::builtin("pipes", &sized(30, 8).set("mirror", "x")?)?;
    let map = pipes.generate(1)?;
    let redone = pipes.redo(&map, [2, 1, 0], Size::flat(8, 6), 2)?;
    assert_ne!(redone.cells(), map.cells());
    for (point @ [x, y, _], symbol) in redone.iter() {
        let is_free = (2..10).contains(&x.min(29 - x)) && (1..7).contains(&y);
        assert!(is_free || map.get(point) == Some(symbol), "{point:?}");
        assert_eq!(symbol.tile(), redone.get([29 - x, y, 0]).unwrap().tile());
    }
    Ok(())
}

#[test]
fn redoing_a_whole_map_or_an_unfinished_one_keeps_the_rules() -> Result<()> {
    let options = sized(40, 20).set("border", "#")?.set("connected", ".")?;
    let dungeon = Generator::builtin("dungeon", &options)?;
    let mut run = dungeon.start(1);
    run.step()?;
    for map in [run.map(), run.finish()?] {
        let redone = dungeon.redo(&map, [0; 3], Size::flat(1000, 1000), 2)?;
        assert!(redone.ids().is_some());
        assert_ne!(redone.cells(), map.cells());
        assert!(redone.to_string().starts_with(&"#".repeat(40)));
    }
    Ok(())
}

#[test]
fn endless_rows_and_tiled_maps_are_those_of_the_command() -> Result<()> {
    let folder = Folder::new();
    let pipes = Generator::builtin("pipes", &sized(20, 5))?;
    let rows: String = pipes
        .endless(3)?
        .take(3)
        .map(|band| band.unwrap().to_string())
        .collect();
    assert_eq!(
        rows.strip_suffix("\n").unwrap(),
        folder.head("pipes --size 20 --seed 3 --endless", rows.lines().count())
    );

    let mut tmx = Vec::new();
    let mut sheet = Vec::new();
    pipes
        .generate(3)?
        .write_tmx(&mut tmx, "m.tiles.png", &mut sheet)?;
    folder.ok("generate pipes --size 20x5 --seed 3 -o m.tmx");
    assert!(tmx == folder.bytes("m.tmx"));
    assert!(sheet == folder.bytes("m.tiles.png"));
    Ok(())
}

#[test]
fn every_builtin_loads_by_its_name() -> Result<()> {
    assert_eq!(
        wavefold::builtins().count(),
        Folder::new().text("list").lines().count()
    );
    for name in wavefold::builtins() {
        assert_eq!(
            Generator::builtin(name, &Options::new())?
                .warnings()
                .count(),
            0
        );
    }
    let error = Generator::builtin("pipse", &Options::new()).unwrap_err();
    assert_contains(&format!("{error:#}"), "did you mean `pipes`?");
    Ok(())
}

#[test]
fn errors_and_warnings_quote_no_flags() -> Result<()> {
    let unmet = Generator::builtin("pipes", &sized(2, 2).set("require", "space>=5")?);
    let errors: [Error; 4] = [
        Generator::builtin("pipes", &Options::new().with_symmetry(2)?).unwrap_err(),
        Generator::from_ids(1, &[0], &Options::new().with_wrap_input(false)?).unwrap_err(),
        unmet.and_then(|it| it.generate(1)).unwrap_err(),
        Generator::builtin(
            "islands",
            &sized(900, 900).with_timeout(Duration::from_millis(1))?,
        )
        .and_then(|it| it.generate(1))
        .unwrap_err(),
    ];
    for (error, name) in
        errors
            .iter()
            .zip(["`symmetry`", "`pattern-size`", "`require`", "`timeout`"])
    {
        let report = format!("{error} {error:#}");
        assert_contains(&report, name);
        assert_lacks(&report, "--");
        assert_lacks(&report, " -n");
    }
    let own_text = Options::new().set("connected", "a --b")?;
    assert_fails(Generator::builtin("pipes", &own_text), "`a --b`");

    let pixels: Vec<[u8; 4]> = (0..64)
        .map(|at| [(at % 8 / 2 * 60) as u8, (at / 16 * 60) as u8, 0, 255])
        .collect();
    let enlarged = Generator::from_pixels(8, &pixels, &Options::new())?;
    let warnings: String = enlarged.warnings().collect();
    assert_contains(&warnings, "`downscale`");
    Ok(())
}

#[test]
fn what_is_wrong_is_named() {
    let load = |tiles: &[Tile]| Generator::from_tiles(Shape::Square, tiles, &Options::new());
    let tile = || Tile::new("a");
    assert_fails(load(&[tile().tag("a\nb")]), "control character");
    assert!(load(&[Tile::new("e\u{301}").next_to(["é"])]).is_ok());
    assert_fails(load(&[]), "no tiles");
    assert_fails(load(&[tile(), tile()]), "duplicate name");
    assert_fails(load(&[Tile::new("")]), "cannot be empty");
    assert_fails(load(&[tile().weight(f64::NAN)]), "the tile `a`: its weight");
    assert_fails(load(&[tile().glyph('\n')]), "cannot be seen");
    assert_fails(
        load(&[tile().edge(Side::UpLeft, "x")]),
        "a Square has no side UpLeft",
    );
    assert_fails(load(&[tile().next_to(["b"])]), "unknown tile `b`");
    assert_fails(Generator::from_ids(0, &[1], &Options::new()), "whole rows");
    assert_fails(
        Generator::from_ids(1, &[40_000], &Options::new()),
        "too high",
    );
    assert_fails(roads().with_size(Size::flat(0, 3)), "no cells");
    assert_fails(roads().with_size(Size::flat(usize::MAX, 3)), "too large");
    assert_fails(roads().with_pins([([14, 0, 0], Cell::Hole)]), "outside");
    assert_fails(
        roads().with_pins([([0; 3], Cell::Decided(7))]),
        "unknown id 7",
    );
}

#[test]
fn a_mockup_is_cut_at_the_tile_size_given() -> Result<()> {
    let pixels = [[0, 0, 0, 255], [255; 4]].repeat(24);
    let options = sized(3, 2).with_tile_size(2, 3)?.with_wrap_input(true)?;
    let picture = Generator::from_pixels(8, &pixels, &options)?
        .generate(1)?
        .picture()?;
    assert_eq!([picture.width, picture.height], [6, 6]);
    Ok(())
}
