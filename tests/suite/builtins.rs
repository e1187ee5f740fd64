//! The built-ins, `list` and `new`.

use std::collections::BTreeSet;

use crate::support::oracle::{self, glyphs};
use crate::support::{Folder, assert_contains, repository};

fn builtin_names() -> Vec<String> {
    let list = Folder::new().text("list");
    let names: Vec<String> = list
        .lines()
        .map(|line| line.split(' ').next().unwrap().to_owned())
        .collect();
    assert!(!names.is_empty());
    names
}

/// The names of the files in the repository's `samples/` and `tilesets/`.
fn art_files() -> BTreeSet<String> {
    ["samples", "tilesets"]
        .into_iter()
        .flat_map(|name| std::fs::read_dir(repository(name)).unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

#[test]
fn every_builtin_passes_check() {
    let folder = Folder::new();
    for name in builtin_names() {
        let report = folder.json(&format!("check {name} --json"));
        assert_eq!(report["problems"], serde_json::json!([]), "{name}");
    }
}

#[test]
fn every_builtin_finishes_on_twenty_seeds() {
    let folder = Folder::new();
    for name in builtin_names() {
        let maps = folder.text(&format!("{name} --seed 1 --count 20"));
        let finished = maps.split("\n\n").filter(|map| !map.contains('?'));
        assert_eq!(finished.count(), 20, "{name}");
    }
}

#[test]
fn new_copies_out_every_file_of_the_art_folders_and_the_copies_give_the_same_maps() {
    let folder = Folder::new();
    for name in builtin_names() {
        let advice = folder.text(&format!("new {name} all"));
        assert_contains(&advice, &format!("wavefold all/{name}.toml"));

        let from_copy = folder.text(&format!("all/{name}.toml --seed 1 --size 9"));
        let from_builtin = folder.text(&format!("{name} --seed 1 --size 9"));
        assert_eq!(from_copy, from_builtin, "{name}");
    }
    assert_eq!(BTreeSet::from_iter(folder.list("all")), art_files());
}

#[test]
fn new_takes_a_file_name() {
    let folder = Folder::new();
    let advice = folder.text("new flowers 'my meadow.png'");
    assert_contains(&advice, "wavefold 'my meadow.png' --ground");
    assert_eq!(folder.list(""), ["my meadow.png"]);
}

#[test]
fn new_overwrites_nothing_and_writes_nothing_when_it_refuses() {
    let folder = Folder::new();
    folder.write("circuit.png", "mine");
    folder.refuses("new circuit board.toml", &["circuit.png already exists"]);
    folder.refuses("new pipes pipes.png", &[".toml"]);
    folder.refuses("new pips here", &["did you mean `pipes`?"]);

    assert_eq!(folder.list(""), ["circuit.png"]);
    assert_eq!(folder.read("circuit.png"), "mine");
}

#[test]
fn terrain_keeps_its_four_kinds_in_order() {
    let map = glyphs(&Folder::new().text("terrain --seed 1"));
    let height = |glyph: char| "~.\"^".find(glyph).unwrap();
    let touching: BTreeSet<[usize; 2]> = oracle::touching_pairs(&map)
        .iter()
        .map(|pair| [height(pair.from), height(pair.to)])
        .collect();

    // Each kind beside itself, and three steps both ways.
    assert_eq!(touching.len(), 10);
    for [from, to] in touching {
        assert!(from.abs_diff(to) <= 1, "height {from} touches {to}");
    }
}

#[test]
fn city_has_several_buildings_and_no_wide_block() {
    let folder = Folder::new();
    folder.ok("generate city --seed 1 --count 30 -o {seed}.png");
    for seed in 1..=30 {
        let picture = folder.image(&format!("{seed}.png"));
        let is_sky = |x, y| picture.get_pixel(x, y).0 == [20, 26, 60, 255];
        let height = |x| {
            (0..picture.height())
                .rev()
                .take_while(|&y| !is_sky(x, y))
                .count()
        };
        let heights: Vec<usize> = (0..picture.width()).map(height).collect();
        let roofs: Vec<&[usize]> = heights
            .chunk_by(|a, b| a == b)
            .filter(|roof| roof[0] > 3)
            .collect();
        assert!(roofs.iter().all(|roof| roof.len() <= 11), "seed {seed}");
        assert!(
            roofs.iter().map(|roof| roof.len()).sum::<usize>() > 22,
            "seed {seed}"
        );
    }
}

#[test]
fn a_folder_that_new_filled_is_an_input() {
    let folder = Folder::new();
    folder.ok("new circuit board");
    assert_eq!(
        folder.text("board --seed 1"),
        folder.text("circuit --seed 1")
    );
}
