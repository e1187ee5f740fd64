//! Every flag, value and built-in name that the release added is still accepted.

use super::released_files;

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
    "village.png --tile-size 8x8 --tile-offset 0,0 --no-balance",
];

const OTHER_COMMAND_LINES: &[&str] = &[
    "check village.png --tile-size auto",
    "generate village.toml --size 6 -o town.tmx",
    "generate village.toml --size 6 --format tmj -o town.tmj",
    "generate town.tmj -n 1 --size 2 --keep-tilesets -o again.tmx",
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
