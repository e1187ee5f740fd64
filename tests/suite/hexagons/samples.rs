//! Samples in text whose rows are offset.

use super::generate;
use crate::support::board::{Board, Shape};
use crate::support::{Folder, assert_contains};

const LAKE: &str = "\
. . . . . . . . .
 . . o o . . . . .
. . o ~ o . . . .
 . . o o . . o o .
. . . . . . o ~ o
 . . . . . . o o .
. . . . . . . . .
 . o o . . . . . .
. o ~ o . . . . .
 . o o . . . . . .
. . . . . . . . .
 . . . . . . . . .
. . . . . . . . .
";

fn board(text: &str, shape: Shape) -> Board<String> {
    let glyphs = |line: &str| line.split_whitespace().map(str::to_owned).collect();
    shape.of(text.lines().map(glyphs).collect())
}

#[test]
fn a_map_has_only_the_pairs_or_the_flowers_of_its_sample() {
    let without_first_row = LAKE.split_once('\n').unwrap().1;
    for (text, shifts_odd) in [(LAKE, true), (without_first_row, false)] {
        let shape = Shape {
            shifts_odd,
            ..Shape::POINTY
        };
        let sample = board(text, shape);
        let folder = Folder::new();
        folder.write("lake.txt", text);
        let map = |n| {
            generate(
                &folder,
                shape,
                &format!("lake.txt --grid hex -n {n} --size 30 --seed 1"),
            )
        };

        let pairs = map(1).pairs();
        assert!(pairs.is_subset(&sample.pairs()));
        assert!(pairs.iter().any(|pair| pair.0 == "~"));
        let flowers = map(3).flowers();
        assert!(flowers.is_subset(&sample.flowers()));
        assert!(flowers.iter().any(|flower| flower[6] == "~"));
    }
}

#[test]
fn symmetry_turns_a_sample_by_sixths() {
    let folder = Folder::new();
    folder.write("dash.txt", ". . . . .\n . a b . .\n. . . . .\n");
    folder.write("dash.toml", "sample = 'dash.txt'\ngrid = 'hex'\n");
    for (symmetry, count) in [(1, 1), (2, 2), (12, 6)] {
        let line = format!("dash.toml -n 1 --symmetry {symmetry} --size 60 --seed 1");
        let pairs = generate(&folder, Shape::POINTY, &line).pairs();
        assert_eq!(
            pairs
                .iter()
                .filter(|(a, _, b)| a == "a" && b == "b")
                .count(),
            count
        );
    }
}

#[test]
fn a_glyph_between_the_cells_is_pointed_at() {
    let folder = Folder::new();
    folder.write("in.txt", "a b a\n b a b\na ba\n");
    folder.refuses("in.txt --grid hex", &["in.txt:3:4", "between the hexagons"]);
}

#[test]
fn the_grid_that_a_sample_is_laid_out_for_is_suggested() {
    let folder = Folder::new();
    folder.write("pointy.txt", LAKE);
    folder.write("flat.txt", "a   b\n  b   a\n".repeat(3));
    folder.refuses("pointy.txt --grid hex-flat", &["laid out for --grid hex\n"]);
    folder.refuses("flat.txt --grid hex", &["laid out for --grid hex-flat"]);
    for (name, hint) in [
        ("pointy.txt", "add --grid hex\n"),
        ("flat.txt", "add --grid hex-flat"),
    ] {
        assert_contains(&folder.run(name).stderr, hint);
    }
}

#[test]
fn a_sample_that_is_too_small_or_has_layers_is_named() {
    let folder = Folder::new();
    folder.write("lake.txt", LAKE).write("row.txt", "o o o\n");
    assert_contains(
        &folder.run("lake.txt row.txt --grid hex").stderr,
        "row.txt is left out",
    );
    folder.write("layers.txt", "a b\n b a\n\x0c\na b\n b a\n");
    folder.refuses("layers.txt --grid hex", &["cannot have layers"]);
}
