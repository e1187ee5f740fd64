//! `--endless`.

use crate::support::oracle::{self, Rows, Wrap, glyphs};
use crate::support::{Folder, assert_contains, dungeon_patterns, exit, tile};

fn first_rows(line: &str, count: usize) -> Rows<char> {
    glyphs(&Folder::new().head(&format!("{line} --endless --seed 1"), count))
}

#[test]
fn rows_of_tiles_join_without_a_seam_and_keep_the_local_rules() {
    let map = first_rows("pipes --size 30 --wrap x --forbid-block space:3", 1000);
    assert!(oracle::pipes_meet(&map, Wrap::X));
    assert!(!oracle::has_block(&map, ' ', 3, Wrap::X));
}

#[test]
fn rows_from_a_sample_join_without_a_seam_and_keep_their_border() {
    let map = first_rows("dungeon --size 40 --border #", 700);
    assert!(oracle::obeys(&map, &dungeon_patterns(), 3, Wrap::NONE));
    for (y, row) in map.iter().enumerate() {
        assert_eq!(row[0], '#', "row {y}");
        assert_eq!(row[39], '#', "row {y}");
    }

    let late_floor = oracle::count(&map[600..], '.');
    assert!(late_floor > 100, "{late_floor}");
}

#[test]
fn a_dead_end_stops_with_exit_3_after_only_legal_rows() {
    // Each tile is followed by the next, and the last by nothing. Only the first can begin a map.
    let mut toml = "[outside]\nup = '0'\n".to_owned();
    for number in 0..300 {
        let next = number + 1;
        let keys = format!("color = '#{number:06}';edges = {{ up = '{number}', down = '{next}' }}");
        toml += &tile(&number.to_string(), &keys);
    }
    let folder = Folder::new();
    folder.write("t.toml", toml);

    let outcome = folder.run("t.toml --size 1 --endless --format csv");
    outcome.assert_code(exit::GAVE_UP);
    assert_contains(&outcome.stderr, "dead end");

    let csv = outcome.stdout();
    let rows: Vec<usize> = csv.lines().map(|row| row.parse().unwrap()).collect();
    assert!(rows.len() > 100, "only {} rows", rows.len());
    assert_eq!(rows, Vec::from_iter(0..rows.len()));
}

#[test]
fn what_speaks_of_a_whole_map_is_refused() {
    let folder = Folder::new();
    for (line, phrase) in [
        ("pipes --require space>=1", "--require"),
        ("flowers", "--ground"),
        ("pipes --wrap y", "--wrap y"),
        ("pipes -o a.txt", "stdout"),
    ] {
        folder.refuses(&format!("generate {line} --endless"), &[phrase]);
    }
}

#[test]
fn only_the_width_of_the_size_counts() {
    let folder = Folder::new();
    folder.write("s.txt", "x");
    for (size, width) in [("17000", 17_000), ("7x4000000000", 7)] {
        let row = folder.head(&format!("generate s.txt --endless --size {size}"), 1);
        assert_eq!(row, "x".repeat(width));
    }

    let line = "pipes --forbid-block space:3 --size 12";
    assert_eq!(first_rows(&format!("{line}x1"), 200), first_rows(line, 200));
}

#[test]
fn giving_up_names_the_seed_that_was_given() {
    for seed in [7, 123_456] {
        let line = format!("generate pipes --endless --size 200 --timeout 0.000001 --seed {seed}");
        let hint = format!("--seed other than {seed}\n");
        Folder::new().fails(&line, exit::GAVE_UP, &[&hint]);
    }
}
