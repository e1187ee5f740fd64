//! Tilesets and constraints work on cells that are not squares, with no code of their own.

use super::{Generator, Map};
use crate::error::{ErrorKind, Result};
use crate::grid::tests::Staggered;
use crate::grid::{Point, Topology};
use crate::input::{self, Files, Parsed};
use crate::model::{Names, Symbol, Tile, Tileset};
use crate::options::Options;

const SIDE: usize = 9;

fn generate(tileset: Tileset, options: Options) -> Result<Map> {
    let parsed = Parsed::Tiles(tileset, Vec::new());
    let options = options.set("size", SIDE)?;
    let source = input::assemble("hexagons", parsed, options, &mut Files::default())?;
    Generator::new(source, None)?.generate(1)
}

/// The cell on each side, from east anticlockwise, worked out without the topology.
fn neighbours([x, y, _]: Point) -> [Option<Point>; 6] {
    let right = (y % 2) as isize;
    let steps = [
        [1, 0],
        [right, -1],
        [right - 1, -1],
        [-1, 0],
        [right - 1, 1],
        [right, 1],
    ];
    steps.map(|[across, down]| {
        let x = x.checked_add_signed(across)?;
        let y = y.checked_add_signed(down)?;
        (x < SIDE && y < SIDE).then_some([x, y, 0])
    })
}

/// Tiles that may not touch their own kind.
fn colours(names: &[&str]) -> Tileset {
    let mut tileset = Tileset::new(&Staggered);
    for &name in names {
        let mut tile = Tile::new(Symbol::named(name), None);
        for &side in Staggered.sides() {
            let itself = Names::new([name.to_owned()].into());
            tile.never_next_to.insert(side, itself);
        }
        tileset.add(vec![tile]).unwrap();
    }
    tileset
}

#[test]
fn hexagons_take_three_colours_but_not_two() {
    let map = generate(colours(&["a", "b", "c"]), Options::new()).unwrap();
    let name = |cell: Point| map.get(cell).unwrap().name();
    for cell in map.size().points() {
        for neighbour in neighbours(cell).into_iter().flatten() {
            assert_ne!(name(cell), name(neighbour), "{cell:?}");
        }
    }

    let error = generate(colours(&["a", "b"]), Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoSolution);
}

#[test]
fn a_bend_turns_six_ways_and_makes_one_loop() {
    let sides = Staggered.sides();
    let mut bend = Tile::new(Symbol::named("bend"), None);
    bend.symbol.set_edge(sides[0], "road");
    bend.symbol.set_edge(sides[2], "road");
    let orientations = Staggered.orientations().into_iter();
    let turned = orientations.map(|way| (way, bend.oriented(&Staggered, way)));
    let bends = Tile::distinct(&Staggered, turned);
    assert_eq!(bends.len(), 6);

    let mut tileset = Tileset::new(&Staggered);
    let lawn = Tile::new(Symbol::named("lawn"), None);
    tileset.add(vec![lawn]).unwrap();
    tileset.add(bends).unwrap();
    let options = Options::new().set("loop", "road").unwrap();
    let map = generate(tileset, options.set("require", "bend>=10").unwrap()).unwrap();

    let has_road = |cell: Point, side: usize| map.get(cell).unwrap().edge(sides[side]) == "road";
    let is_bend = |&cell: &Point| map.get(cell).unwrap().name() != "lawn";
    let bend_cells: Vec<Point> = map.size().points().filter(is_bend).collect();
    let mut cell = bend_cells[0];
    let mut entry = None;
    for length in 1..=bend_cells.len() {
        let exit = (0..6).find(|&side| has_road(cell, side) && entry != Some(side));
        let exit = exit.expect("a road comes in and goes out");
        cell = neighbours(cell)[exit].expect("the loop stays on the map");
        entry = Some((exit + 3) % 6);
        assert_eq!(cell == bend_cells[0], length == bend_cells.len());
    }
    assert!(bend_cells.len() >= 10);
}

#[test]
fn a_grown_sample_is_a_framed_solution_at_any_size() {
    use super::growth::{Growth, Stage};

    for size in ["70x40", "20x14", "61x13"] {
        let options = crate::Options::new().set("size", size).unwrap();
        let generator = super::Generator::open("platformer", &options).unwrap();
        let mut growth = Growth::new(generator.model(), generator.layout.nodes, 1).unwrap();
        let guide = loop {
            match growth.advance(crate::timer::Timer::default()) {
                Stage::Growing => {}
                Stage::Grown(guide) => break guide,
                Stage::Stuck => panic!("stuck at {size}"),
            }
        };

        // The solver holds each choice to the rules and the frame.
        let mut solver = generator.search(1).solver;
        solver.follow(guide.clone());
        while solver.undecided_count() > 0 {
            solver.advance();
        }
        assert_eq!(solver.contradictions(), 0);
        for (node, &pattern) in guide.iter().enumerate() {
            assert_eq!(
                crate::solve::bits::single(solver.wave().domain(node)),
                Some(pattern as usize)
            );
        }
    }
}
