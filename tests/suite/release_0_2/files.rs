//! Files that the release wrote open whole. `tests/release/README.md` lists them.

use serde_json::Value;

use super::released_files;
use crate::support::oracle;

const TOML_FILES: [&str; 6] = ["level", "maze", "ponds", "realm", "terrain", "village"];

#[test]
fn toml_files_give_the_same_patterns_transitions_and_weights() {
    let folder = released_files();
    for name in TOML_FILES {
        let report = folder.text(&format!("check {name}.toml"));
        for line in folder.read(&format!("{name}.check.txt")).lines() {
            assert!(report.contains(line), "no `{line}` in\n{report}");
        }
    }
}

#[test]
fn json_maps_are_still_legal_and_look_the_same() {
    let folder = released_files();
    for name in TOML_FILES {
        let stored: Value =
            serde_json::from_str(&folder.read(&format!("{name}.map.json"))).unwrap();
        let size = format!("{}x{}", stored["width"], stored["height"]);
        let command = format!("generate {name}.toml --size {size} --template {name}.map.json");

        let map = folder.json(&format!("{command} --format json"));
        let stored_names = oracle::names(&stored, &stored["cells"]);
        assert_eq!(oracle::names(&map, &map["cells"]), stored_names, "{name}");
        assert_eq!(map["grid"], stored["grid"], "{name}");

        folder.ok(&format!("{command} -o again.png"));
        let stored_picture = folder.image(&format!("{name}.map.png"));
        assert!(folder.image("again.png") == stored_picture, "{name}");
    }
}

#[test]
fn the_options_in_a_toml_file_still_take_effect() {
    let folder = released_files();
    let level = folder.text("level.toml");
    assert_eq!(level.lines().last(), Some("~".repeat(14).as_str()), "side");
    assert_eq!(level.matches('┌').count(), 2, "require");

    let maze = folder.text("maze.toml");
    assert_eq!(maze.lines().next(), Some("###########"), "frame");
    for row in maze.lines() {
        assert!(row.chars().eq(row.chars().rev()), "mirror:\n{maze}");
    }
}
