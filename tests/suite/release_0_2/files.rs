//! Files that the release wrote open whole. `tests/release/README.md` lists them.

use serde_json::Value;

use super::released_files;
use crate::support::oracle;

const TOML_FILES: [&str; 10] = [
    "coloured", "level", "maze", "ponds", "realm", "sheet", "shifted", "terrain", "town", "village",
];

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
        // The plane takes no template, and this file's options ask for a rectangle of it.
        let toml = folder.read(&format!("{name}.toml"));
        folder.write(&format!("{name}.toml"), toml.replace("at = \"-2,7\"", ""));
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

#[test]
fn a_painting_gives_its_map_again() {
    let folder = released_files();
    let stored: Value = serde_json::from_str(&folder.read("painting.json")).unwrap();
    let map = folder.json("generate terrain.toml --template painting.json --format json");
    let stored_names = oracle::names(&stored, &stored["cells"]);
    assert_eq!(oracle::names(&map, &map["cells"]), stored_names);
}

#[test]
#[cfg(unix)]
fn the_view_goes_on_with_the_pins_of_a_painting() {
    let folder = released_files();
    let mut terminal = folder.terminal("wavefold terrain.toml --template painting.json --seed 1");
    terminal.sees("done");
    terminal.press("q");
    assert_eq!(terminal.exit_code(), 0);

    let read = |name| serde_json::from_str::<Value>(&folder.read(name)).unwrap();
    let stored = read("painting.json");
    let saved = read("wavefold-terrain-1-pins.json");
    assert_eq!(saved["pins"], stored["pins"]);
    let stored_names = oracle::names(&stored, &stored["cells"]);
    assert_eq!(oracle::names(&saved, &saved["cells"]), stored_names);
}

/// With one pattern as large as the sample, the only map is the sample itself.
#[test]
fn tiled_maps_open_as_samples() {
    let folder = released_files();
    for sample in ["town.tmx", "town.tmj"] {
        let command = format!("generate {sample} -n 6 --no-wrap-input --size 6x6");
        let names = folder.text(&format!("{command} --format csv"));
        assert_eq!(names, folder.read("town.csv"), "{sample}");

        folder.ok(&format!("{command} -o again.png"));
        assert!(folder.image("again.png") == folder.image("town.png"));
    }
}
