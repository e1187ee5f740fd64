//! Requests that a plain search gives up on, or finishes only on lucky seeds. The effort is measured
//! in steps, which are the same on every machine.

use crate::support::Folder;
use crate::support::oracle::{self, Rows, Wrap, glyphs};

/// Makes a map from each of five seeds, and checks that none takes more than `max_steps`.
#[track_caller]
fn maps(line: &str, max_steps: usize) -> Vec<Rows<char>> {
    let folder = Folder::with_inputs("hard");
    let map = |seed| {
        let outcome = folder.ok(&format!("generate {line} --seed {seed} --stats"));
        let steps = outcome.stat("steps");
        assert!(steps <= max_steps, "seed {seed} took {steps} steps");
        glyphs(&outcome.stdout())
    };
    (1..=5).map(map).collect()
}

#[test]
fn a_sample_with_few_dead_ends_makes_a_tree() {
    for input in [
        "maze.txt --symmetry 8 --frame --size 61x31",
        "maze.txt --symmetry 8 --border '#' --size 41x21",
        "dungeon",
    ] {
        for map in maps(&format!("{input} --tree ."), 60_000) {
            assert!(oracle::is_tree(&map, '.'));
            assert!(oracle::count(&map, '.') > 200);
        }
    }
}

#[test]
fn a_long_walk_fits_a_small_dungeon_with_rare_rooms() {
    let rules = "--connected . --connected S --connected E --connected M --connected '$' \
                 --path . --from S --to E --path-length 100 \
                 --require S=1 --require E=1 --require M=5";
    let line = format!("rogue.txt --symmetry 8 --frame --size 40x20 {rules}");
    for map in maps(&line, 40_000) {
        assert_eq!(['S', 'E', 'M'].map(|it| oracle::count(&map, it)), [1, 1, 5]);
    }
}

#[test]
fn one_region_has_an_exact_number_of_cells() {
    for count in [40, 150, 300] {
        let line = format!("simple.toml --size 24x18 --connected . --require .={count}");
        for map in maps(&line, 5000) {
            assert_eq!(oracle::count(&map, '.'), count);
            assert_eq!(oracle::region_count(&map, Wrap::NONE, '.'), 1);
        }
    }
}

#[test]
fn symbols_that_fit_only_in_a_structure_are_placed_early() {
    let rules = "--require 120=1 --require 117=1 --require 171=3 --require 121=5 --require 8=1";
    let folder = Folder::new();
    for seed in 1..=3 {
        let line = format!("generate platformer --size 80x24 {rules} --seed {seed}");
        let outcome = folder.ok(&format!("{line} --format csv --stats"));
        assert!(outcome.stat("steps") < 20_000);
        let text = outcome.stdout();
        let count = |name| text.split([',', '\n']).filter(|it| *it == name).count();
        assert_eq!(
            ["120", "117", "171", "121", "8"].map(count),
            [1, 1, 3, 5, 1]
        );
    }
}

#[test]
fn a_mirrored_dungeon_is_connected() {
    for map in maps(
        "dungeon --size 126x64 --border '#' --connected . --mirror x",
        10_000,
    ) {
        assert_eq!(oracle::region_count(&map, Wrap::NONE, '.'), 1);
        assert_eq!(oracle::mirrored(&map), map);
    }
}

#[test]
fn a_loop_goes_round_a_map_that_wraps() {
    for wrap in [Wrap::X, Wrap::XY] {
        let line = format!("pipes --size 40 --wrap {} --loop pipe", wrap.name());
        for map in maps(&line, 20_000) {
            assert!(oracle::is_one_loop(&map, wrap));
        }
    }
}

#[test]
fn a_large_block_is_forbidden_only_where_it_would_be_whole() {
    let line = "simple.toml --size 100 --weight wall:100000 --forbid-block wall:40";
    for map in maps(line, 10_000) {
        assert!(!oracle::has_block(&map, '#', 40, Wrap::NONE));
        assert!(oracle::has_block(&map, '#', 20, Wrap::NONE));
    }
}

#[test]
fn a_large_level_takes_few_more_steps_than_it_has_cells() {
    for order in ["entropy", "scanline"] {
        maps(
            &format!("platformer --no-frame --size 140 --order {order}"),
            2 * 140 * 140,
        );
    }
}
