//! Every flag, value and built-in name that the release added is still accepted.

use super::released_files;
use crate::support::repository;

/// An input, and generation options that suit it.
const OPTIONS: &[&str] = &[
    "pipes --at -3,4",
    "pipes --apart bend:2 --apart bend,space:1",
    "pipes --biomes 9 --weight space:2",
    "pipes --forbid-block space:3x1",
    "pipes --mirror x",
    "pipes --mirror y",
    "pipes --mirror xy",
    "pipes --side up=space",
    "terrain --path grass --from side:up --to side:down --path-length 7",
    "terrain --tree grass",
    "tiles --tolerance auto",
    "tiles --tolerance 3",
    "ring.txt fork.txt -n 2x1",
    "ring.txt -n 2 --frame",
    "ring.txt --no-frame --grid square",
    "ponds.txt -n 1 --grid hex-flat",
    "hex.txt -n 1 --grid hex",
    "town.tmx -n 1 --layers map",
    "village.png --tile-size 8x8 --tile-offset 0,0 --no-balance",
];

const OTHER_COMMAND_LINES: &[&str] = &[
    "check village.png --tile-size auto",
    "generate village.toml --size 6 -o new.tmx",
    "generate village.toml --size 6 --format tmj -o new.tmj",
    "generate town.tmj -n 1 --size 2 --keep-tilesets -o again.tmx",
    "generate pipes --size 2 --no-keep-tilesets",
    "record pipes --size 2 --marks -o out.apng",
    "record pipes --size 2 --no-marks --format apng -o -",
    "platformer",
    "realm",
    "village --size 4",
];

#[test]
fn every_generation_option_is_taken() {
    let folder = released_files();
    folder
        .write("hex.txt", ". o .\n . . o\n")
        .draw("tiles/a.png", "## ##")
        .draw("tiles/b.png", "#. .#");
    for options in OPTIONS {
        for command in [
            "generate",
            "check",
            "record --scale 1 --every 100 -o out.gif",
        ] {
            folder.ok(&format!("{command} {options} --size 7 --seed 1"));
        }
    }
}

#[test]
fn every_command_takes_its_own_flags() {
    let folder = released_files();
    for line in OTHER_COMMAND_LINES {
        folder.ok(&format!("{line} --seed 1"));
    }
    for mode in ["auto", "kitty", "sixel", "iterm", "sextants", "blocks"] {
        folder.ok(&format!("pipes --size 2 --graphics {mode}"));
    }
}

/// `flags.txt` has a line for each command, with every flag that it took.
#[test]
fn every_command_still_knows_each_of_its_flags() {
    let folder = released_files();
    for line in folder.read("flags.txt").lines() {
        let (command, flags) = line.split_once(": ").unwrap();
        let command = command.trim_start_matches("wavefold");
        for flag in flags.split(' ') {
            let outcome = folder.run(&format!("{command} {flag} --no-such-flag"));
            let refusal = format!("unexpected argument '{flag}'");
            assert!(!outcome.stderr.contains(&refusal), "{command} {flag}");
        }
    }
    folder.refuses(
        "list --gone --no-such-flag",
        &["unexpected argument '--gone'"],
    );
}

#[test]
fn every_built_in_keeps_its_name_and_its_kind() {
    let folder = released_files();
    let list = folder.text("list");
    for released in folder.read("built-ins.txt").lines() {
        let is_listed = |line: &str| line.split_whitespace().take(2).eq(released.split(' '));
        assert!(list.lines().any(is_listed), "{released}");
    }
}

#[test]
fn the_default_sizes_of_hexagons_and_mock_ups_stay() {
    let folder = released_files();
    for (input, width, height) in [
        ("realm.toml", 32, 24),
        ("village.png --tile-size 8", 56, 36),
    ] {
        let map = folder.json(&format!("generate {input} --steps 0 --format json"));
        assert_eq!([&map["width"], &map["height"]], [width, height], "{input}");
    }
}

#[test]
fn the_command_is_still_the_default_feature_cli() {
    let manifest = std::fs::read_to_string(repository("Cargo.toml")).unwrap();
    assert!(manifest.contains("\ndefault = [\"cli\"]\n"));
    assert!(manifest.contains("\ncli = ["));
}
