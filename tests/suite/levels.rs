//! Levels that look like their samples: `--level`, and the ways of `--path` and `--connected`.

use std::collections::HashSet;

use crate::support::oracle::{self, Rows, Wrap, glyphs};
use crate::support::{Folder, assert_contains};

/// Two floors that are alike, but for the coins on the upper one. Ladders are three cells long.
const LEDGES: &str = "\
----------------------------------------
----------------------------------------
----ooo----------oo-----------ooo-------
---=====--------====H--------=====------
--------------------H-------------------
--------------------H-------------------
----------====H----====--------====H----
--------------H--------------------H----
--------------H--------------------H----
#######---###########---################
";

fn ledges() -> Folder {
    let folder = Folder::new();
    folder.write("ledges.txt", LEDGES);
    folder
}

fn maps(folder: &Folder, line: &str, count: usize) -> Vec<Rows<char>> {
    let maps = oracle::maps(&folder.text(&format!("generate {line} --seed 1 --count {count}")));
    assert_eq!(maps.len(), count);
    maps
}

fn longest_run(row: &[bool]) -> usize {
    row.split(|&it| !it).map(<[bool]>::len).max().unwrap_or(0)
}

#[test]
fn a_level_has_the_size_of_its_sample_and_obeys_it() {
    let known = oracle::patterns(&glyphs(LEDGES), 2, Wrap::NONE, 1);
    for view in ["top-down", "side-on"] {
        for map in maps(&ledges(), &format!("ledges.txt --level {view}"), 5) {
            assert_eq!([map[0].len(), map.len()], [40, 10]);
            assert!(oracle::obeys(&map, &known, 2, Wrap::NONE));
            assert_ne!(map, glyphs(LEDGES));
        }
    }
}

#[test]
fn a_level_that_copies_its_sample_is_told_to_be_wider() {
    let folder = Folder::new();
    folder.write("one.txt", "abcdef\nghijkl\nmnopqr\n");
    let outcome = folder.ok("generate one.txt --level side-on");
    assert_contains(&outcome.stderr, "the level only copies the sample");
    assert_contains(&outcome.stderr, "give a wider --size");
}

#[test]
fn side_on_keeps_things_at_their_heights() {
    let share_at_height = |options: &str| {
        let maps = maps(&ledges(), &format!("ledges.txt --size 200x10 {options}"), 5);
        let in_row: usize = maps.iter().map(|map| oracle::count(&map[2..3], 'o')).sum();
        let in_all: usize = maps.iter().map(|map| oracle::count(map, 'o')).sum();
        assert!(in_all > 50);
        in_row as f64 / in_all as f64
    };
    assert!(share_at_height("--level side-on") > 0.9);
    assert!(share_at_height("--level top-down") < 0.6);
}

#[test]
fn a_level_keeps_the_shapes_of_objects_and_the_lengths_of_runs() {
    let sample = glyphs(LEDGES);
    let known: HashSet<Vec<char>> = oracle::windows(&sample, 4, Wrap::NONE)
        .concat()
        .into_iter()
        .collect();
    let measure = |options: &str| {
        let maps = maps(&ledges(), &format!("ledges.txt --size 60x40 {options}"), 5);
        let mut windows: Vec<_> = maps
            .iter()
            .flat_map(|map| oracle::windows(map, 4, Wrap::NONE).concat())
            .collect();
        windows.retain(|window| HashSet::<&char>::from_iter(window).len() > 2);
        let familiar = windows.iter().filter(|it| known.contains(*it)).count();
        let columns = maps.iter().flat_map(|map| oracle::turned(map));
        let ladders = columns.map(|column| Vec::from_iter(column.iter().map(|&it| it == 'H')));
        let stretched = ladders.filter(|it| longest_run(it) >= 6).count();
        (familiar as f64 / windows.len() as f64, stretched)
    };
    let (plain_share, plain_stretched) = measure("-n 2 --no-wrap-input --balance");
    let (share, stretched) = measure("--level top-down");
    assert!(share > 1.5 * plain_share, "{share} against {plain_share}");
    assert!(
        3 * stretched < plain_stretched,
        "{stretched} against {plain_stretched}"
    );
}

#[test]
fn a_level_can_be_endless_or_part_of_the_plane() {
    let folder = ledges();
    let known = oracle::patterns(&glyphs(LEDGES), 2, Wrap::NONE, 1);
    for text in [
        folder.head(
            "generate ledges.txt --level top-down --seed 1 --endless",
            90,
        ),
        folder.text("ledges.txt --level top-down --seed 1 --at -5,-5 --size 20"),
        folder.text("ledges.txt --level side-on --seed 1 --at -5,0"),
    ] {
        assert!(oracle::obeys(&glyphs(&text), &known, 2, Wrap::NONE));
    }
    folder.refuses(
        "generate pipes --level top-down",
        &["--level has no meaning"],
    );
}

#[test]
fn a_level_that_is_given_without_options_gets_a_hint() {
    let folder = ledges();
    assert_contains(&folder.ok("generate ledges.txt").stderr, "add --level");
    for line in ["ledges.txt -n 3", "ledges.txt --level side-on", "dungeon"] {
        assert!(
            !folder
                .ok(&format!("generate {line}"))
                .stderr
                .contains("--level")
        );
    }
    let tiled = Folder::with_inputs("tiled");
    assert_contains(
        &tiled.ok("generate plain.tmx --format csv").stderr,
        "add --level",
    );
}

/// Whether a line of grass that is one cell wide runs straight for more than twelve cells.
fn has_causeway(map: &Rows<char>) -> bool {
    [map.clone(), oracle::turned(map)].iter().any(|rows| {
        let is_grass = |x: usize, y: Option<usize>| {
            y.and_then(|y| rows.get(y)).is_some_and(|row| row[x] == '"')
        };
        (0..rows.len()).any(|y| {
            let is_thin = |x| {
                is_grass(x, Some(y)) && !is_grass(x, y.checked_sub(1)) && !is_grass(x, Some(y + 1))
            };
            longest_run(&Vec::from_iter((0..rows[y].len()).map(is_thin))) > 12
        })
    })
}

#[test]
fn a_way_over_terrain_is_no_straight_causeway() {
    for rule in [
        "--path grass --from side:left --to side:right",
        "--connected grass",
    ] {
        let maps = maps(&Folder::new(), &format!("terrain --size 80x40 {rule}"), 20);
        assert!(
            maps.iter().filter(|map| has_causeway(map)).count() <= 1,
            "{rule}"
        );
    }
}

#[test]
fn the_dungeon_fills_its_map() {
    for size in ["40x20", "64x14"] {
        let line = format!("dungeon --size {size} --border '#' --connected .");
        for map in maps(&Folder::new(), &line, 100) {
            assert!(5 * oracle::count(&map, '.') >= map.concat().len());
        }
    }
}

#[test]
fn a_symbol_that_only_the_measured_path_lacks_gets_a_warning() {
    let folder = Folder::with_inputs("hard");
    let line = "generate simple.toml --size 12 --connected walk --from S --to E --path-length 9";
    let warning = "--connected has `monster` and --path does not";
    assert_contains(&folder.ok(&format!("{line} --path floor")).stderr, warning);
    assert_eq!(folder.ok(&format!("{line} --path walk")).stderr, "");
}
