//! Rules, preferences and modes, on maps as large as boards.

use super::{SHAPES, assert_no_colour_touches_itself, colours, folder_with, generate, split_name};
use crate::support::board::Shape;
use crate::support::{Folder, exit, tile};

fn floor_and_wall(shape: Shape) -> Folder {
    folder_with(
        shape,
        &(tile("floor", "glyph = '.'") + &tile("wall", "glyph = '#';weight = 1.5")),
    )
}

#[test]
fn regions_walks_and_distances_have_six_neighbours() {
    let floor = "floor".to_owned();
    for shape in SHAPES {
        let folder = floor_and_wall(shape);
        for seed in 1..=3 {
            let map = |options| {
                generate(
                    &folder,
                    shape,
                    &format!("t.toml --size 24x18 --seed {seed} {options}"),
                )
            };
            assert!(!map("").is_connected(&floor));

            let region = map("--connected floor --require floor>=150");
            assert!(region.is_connected(&floor));
            assert!(region.places_of(|it| *it == floor).len() >= 150);

            let walk = map("--path floor --from side:up --to side:down --path-length 60");
            assert!(walk.shortest_walk_down(&floor).unwrap() >= 60);
            assert_eq!(map("--apart floor:4").least_distance(&floor), Some(4));

            let maze = map("--tree floor --require floor>=100");
            assert!(maze.is_connected(&floor));
            let cells = maze.places_of(|it| *it == floor);
            let neighbours = cells
                .iter()
                .flat_map(|&it| (0..3).map(move |side| (it, side)));
            let joins = neighbours.filter_map(|(cell, side)| maze.neighbour(cell, side));
            assert_eq!(
                joins.filter(|&it| *maze.at(it) == floor).count(),
                cells.len() - 1
            );
        }
    }
}

#[test]
fn a_loop_is_closed_and_alone() {
    // A road is named by how many sides its second arm lies on from its first.
    let has_arm = |name: &String, side: usize| {
        let (road, left_turns) = split_name(name);
        road.parse()
            .is_ok_and(|second| [0, second].contains(&((side + left_turns) % 6)))
    };
    for shape in SHAPES {
        let sides = shape.side_names();
        let road = |second: usize| {
            let edges = format!(
                "edges = {{ {} = 'road', {} = 'road' }}",
                sides[0], sides[second]
            );
            tile(
                &second.to_string(),
                &format!("glyph = '{second}';rotate = true;{edges}"),
            )
        };
        let folder = folder_with(
            shape,
            &(tile("lawn", "glyph = '.'") + &road(1) + &road(2) + &road(3)),
        );
        for seed in 1..=3 {
            let line =
                format!("t.toml --size 16x12 --loop road --require edge:road>=30 --seed {seed}");
            let map = generate(&folder, shape, &line);
            let roads = map.places_of(|name| name != "lawn");
            assert!(roads.len() >= 30);
            let reached = map.distances(&roads[..1], |name, side, _| has_arm(name, side));
            assert_eq!(reached.len(), roads.len());
            for &place in &roads {
                for side in (0..6).filter(|&side| has_arm(map.at(place), side)) {
                    assert!(has_arm(
                        map.at(map.neighbour(place, side).unwrap()),
                        side + 3
                    ));
                }
            }
        }
    }
}

#[test]
fn biomes_make_patches_that_favour_no_side() {
    for shape in SHAPES {
        let folder = floor_and_wall(shape);
        let biomes = "[biomes]\nlow = ['floor']\nhigh = ['wall']\n";
        folder.write("t.toml", folder.read("t.toml") + biomes);
        let map = generate(&folder, shape, "t.toml --size 160 --biomes 10 --seed 1");
        let changes = [0, 1, 2].map(|side| {
            let differs = |&it: &_| {
                map.neighbour(it, side)
                    .is_some_and(|other| map.at(other) != map.at(it))
            };
            map.places().into_iter().filter(differs).count() as f64 / (160.0 * 160.0)
        });
        for share in changes {
            assert!((0.02..0.3).contains(&share), "{changes:?}");
            assert!((share / changes[0] - 1.0).abs() < 0.12, "{changes:?}");
        }
    }
}

#[test]
fn endless_maps_and_the_plane_hold_across_seams() {
    for shape in SHAPES {
        let folder = folder_with(shape, &colours("abcde"));
        let rows = folder.head(
            "generate t.toml --size 30 --endless --seed 1 --format csv",
            300,
        );
        assert_no_colour_touches_itself(&shape.of_csv(&rows));

        let whole = generate(&folder, shape, "t.toml --seed 1 --at -60,-60 --size 130");
        assert_no_colour_touches_itself(&whole);
        let part = generate(&folder, shape, "t.toml --seed 1 --at -2,-4 --size 9x7");
        for [x, y] in part.places() {
            assert_eq!(part.at([x, y]), whole.at([x + 58, y + 56]));
        }
    }
}

#[test]
#[ignore = "needs clingo"]
fn clingo_colours_the_grid_with_three_and_not_with_two() {
    let line = "t.toml --size 7x6 --format csv";
    for shape in SHAPES {
        let script = format!(
            "wavefold export t.toml --size 7x6 | clingo | wavefold generate {line} --answer -"
        );
        let outcome = folder_with(shape, &colours("abc")).shell(&script);
        assert_no_colour_touches_itself(&shape.of_csv(&outcome.stdout()));
        folder_with(shape, &colours("ab"))
            .shell(&script)
            .assert_code(exit::NO_SOLUTION);

        let rules = "t.toml --size 6 --connected floor --require floor=14";
        let script = format!(
            "wavefold export {rules} | clingo | wavefold generate {rules} --format csv --answer -"
        );
        let map = shape.of_csv(&floor_and_wall(shape).shell(&script).stdout());
        assert!(map.is_connected(&"floor".to_owned()));
    }
}
