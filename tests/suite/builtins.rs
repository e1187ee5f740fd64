//! The built-ins, `list` and `new`.

use std::collections::BTreeSet;

use crate::support::{Folder, repository};

fn names() -> Vec<String> {
    Folder::new()
        .text("list")
        .lines()
        .map(|line| line.split(' ').next().unwrap().to_owned())
        .collect()
}

#[test]
fn every_builtin_passes_check_and_finishes_on_twenty_seeds() {
    let folder = Folder::new();
    for name in names() {
        assert_eq!(
            folder.json(&format!("check {name} --json"))["problems"],
            serde_json::json!([]),
            "{name}"
        );
        let maps = folder.text(&format!("{name} --seed 1 --count 20"));
        assert_eq!(
            maps.split("\n\n").filter(|map| !map.contains('?')).count(),
            20,
            "{name}"
        );
    }
}

#[test]
fn new_copies_out_every_file_of_the_art_folders_and_the_copies_give_the_same_maps() {
    let folder = Folder::new();
    for name in names() {
        assert!(
            folder
                .text(&format!("new {name} all"))
                .contains(&format!("wavefold all/{name}.toml"))
        );
        assert_eq!(
            folder.text(&format!("all/{name}.toml --seed 1 --size 9")),
            folder.text(&format!("{name} --seed 1 --size 9"))
        );
    }
    let art = ["samples", "tilesets"]
        .into_iter()
        .flat_map(|name| std::fs::read_dir(repository(name)).unwrap());
    assert_eq!(
        art.map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect::<BTreeSet<_>>(),
        folder.list("all").into_iter().collect()
    );
}

#[test]
fn new_takes_a_file_name_and_overwrites_nothing() {
    let folder = Folder::new();
    assert!(
        folder
            .text("new flowers 'my meadow.png'")
            .contains("wavefold 'my meadow.png' --ground")
    );
    folder.write("circuit.png", "mine").fails(
        "new circuit board.toml",
        2,
        &["circuit.png already exists"],
    );
    folder.fails("new pipes pipes.png", 2, &[".toml"]);
    folder.fails("new pips here", 2, &["did you mean `pipes`?"]);
    assert_eq!(
        (folder.list(""), folder.read("circuit.png").as_str()),
        (
            vec!["circuit.png".to_owned(), "my meadow.png".to_owned()],
            "mine"
        )
    );
}

#[test]
fn terrain_keeps_its_four_kinds_in_order() {
    let map = crate::support::oracle::glyphs(&Folder::new().text("terrain --seed 1"));
    let height = |glyph: char| "~.\"^".find(glyph).unwrap();
    let pairs = crate::support::oracle::pairs(&map, 1, (false, false));
    let touching: BTreeSet<_> = pairs
        .iter()
        .filter(|(_, (dx, dy), _)| dx.abs() + dy.abs() == 1)
        .map(|&(a, _, b)| (height(a), height(b)))
        .collect();
    assert!(touching.len() == 10 && touching.iter().all(|(a, b)| a.abs_diff(*b) <= 1));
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
