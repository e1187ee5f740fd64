//! `--frame`. `brute_force` holds it to its definition in every mix of options.

use std::collections::BTreeSet;

use crate::support::oracle::{self, Wrap, glyphs};
use crate::support::{Folder, assert_lacks, exit};

const MAZE: &str = "\
###########
#.....#...#
#.###.#.#.#
#.#.....#.#
#.#.#####.#
#...#.....#
###.#.###.#
#.........#
###########
";

/// `text` with a ring of `*` round it.
fn ringed(text: &str) -> Vec<Vec<char>> {
    let mut rows: Vec<String> = text.lines().map(|line| format!("*{line}*")).collect();
    let ring = "*".repeat(rows[0].len());
    rows.insert(0, ring.clone());
    rows.push(ring);
    glyphs(&rows.join("\n"))
}

fn maze() -> Folder {
    let folder = Folder::new();
    folder.write("maze.txt", MAZE);
    folder
}

#[test]
fn every_window_of_the_ringed_map_is_in_the_ringed_sample() {
    let folder = maze();
    for n in [2, 3] {
        let known = oracle::patterns(&ringed(MAZE), n, Wrap::NONE, 8);
        let outcome = folder.ok(&format!(
            "maze.txt --frame -n {n} --symmetry 8 --size 31x15"
        ));
        let map = outcome.stdout();
        assert!(oracle::obeys(&ringed(&map), &known, n, Wrap::NONE), "{map}");
        assert!(oracle::has_border(&glyphs(&map), '#'), "{map}");
        assert_lacks(&outcome.stderr, "does not seem to tile");
    }
}

#[test]
fn a_wrapped_axis_has_no_ring() {
    let folder = Folder::new();
    folder.write("s.txt", "aaa\nb.c\nb.c\nddd\n");
    let maps = folder.text("s.txt --frame -n 2 --wrap x --size 3x5 --count 30 --seed 1");
    for map in oracle::maps(&maps) {
        assert_eq!(map[0], ['a'; 3]);
        assert_eq!(map[4], ['d'; 3]);
    }
    let second_rows = oracle::maps(&maps).into_iter().map(|map| map[1][0]);
    assert_eq!(BTreeSet::from_iter(second_rows), ['.', 'b', 'c'].into());
}

#[test]
fn the_frame_is_taken_from_each_sample() {
    let folder = Folder::new();
    folder.write("a.txt", "aaaa\na..a\na..a\naaaa\n");
    folder.write("b.txt", "bbbbb\nb...b\nb...b\nbbbbb\n");
    let maps = folder.text("a.txt b.txt --frame -n 2 --size 7 --count 30 --seed 1");
    let mut walls = BTreeSet::new();
    for map in oracle::maps(&maps) {
        assert!(oracle::has_border(&map, map[0][0]));
        walls.insert(map[0][0]);
    }
    assert_eq!(walls, ['a', 'b'].into());
}

#[test]
fn a_framed_picture_stays_upright() {
    let folder = Folder::new();
    folder.draw("side.png", ".... .... #### ####");
    let maps = folder.text("side.png --frame -n 2 --size 5 --count 10 --seed 1 --format csv");
    for map in maps.split("\n\n") {
        assert_lacks(map.lines().next().unwrap(), "#000000");
        assert_lacks(map.lines().last().unwrap(), "#ffffff");
    }
}

#[test]
fn an_endless_map_has_a_top_and_two_sides() {
    let map = maze().head(
        "maze.txt --frame --symmetry 8 --size 21 --endless --seed 1",
        200,
    );
    assert_eq!(map.lines().next().unwrap(), "#".repeat(21));
    assert!(
        map.lines()
            .all(|row| row.starts_with('#') && row.ends_with('#'))
    );
}

#[test]
fn a_frame_that_does_not_fit_is_explained() {
    let folder = Folder::new();
    folder.write("s.txt", "abc\ndef\n");
    let phrases = ["--frame", "try --size 3x2"];
    folder.fails("s.txt --frame -n 2 --size 2x2", exit::NO_SOLUTION, &phrases);
    folder.refuses("s.txt --frame -n 2 --size 1x2", &["too small for --frame"]);
    folder.refuses("pipes --frame", &["[outside]"]);
}
