//! The samples and tilesets that are part of the program.
//!
//! Each is a TOML file whose first line is a comment that describes it. Its files have paths under `ROOT`, so the
//! readers treat them like any others.

use std::path::{Path, PathBuf};

/// Where the built-in files appear to lie.
const ROOT: &str = "<built-in>";
/// What is shown when no input is named.
pub const DEFAULT: &str = "islands";

macro_rules! embed {
    ($($path:literal)*) => { &[$(($path, include_bytes!(concat!("../../../", $path)))),*] };
}

#[rustfmt::skip]
static FILES: &[(&str, &[u8])] = embed![
    "samples/blueprint.toml" "samples/blueprint.txt"
    "samples/bricks.toml" "samples/bricks.png"
    "samples/cave.toml" "samples/cave.png"
    "samples/checker.toml" "samples/checker.png"
    "samples/checkers.toml" "samples/checkers.png"
    "samples/city.toml" "samples/city.png"
    "samples/dungeon.toml" "samples/dungeon.txt"
    "samples/flowers.toml" "samples/flowers.png"
    "samples/islands.toml" "samples/islands.png"
    "samples/knots.toml" "samples/knots.png"
    "samples/lakes.toml" "samples/lakes.txt"
    "samples/maze.toml" "samples/maze.png"
    "samples/rooms.toml" "samples/rooms.png"
    "tilesets/castle.toml" "tilesets/castle.png"
    "tilesets/circuit.toml" "tilesets/circuit.png"
    "tilesets/metro.toml"
    "tilesets/pipes.toml"
    "tilesets/pipework.toml" "tilesets/pipework.vox"
    "tilesets/terrain.toml"
    "tilesets/towers.toml" "tilesets/towers.vox"
];

#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub is_tileset: bool,
    pub description: &'static str,
    path: &'static str,
}

pub fn all() -> impl Iterator<Item = Builtin> {
    FILES.iter().filter_map(|&(path, bytes)| {
        let (folder, name) = path.strip_suffix(".toml")?.split_once('/')?;
        let description = std::str::from_utf8(bytes)
            .ok()?
            .lines()
            .next()?
            .trim_start_matches("# ");
        Some(Builtin {
            name,
            is_tileset: folder == "tilesets",
            description,
            path,
        })
    })
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|builtin| builtin.name)
}

/// The path of the main file of the built-in called `name`.
pub fn path(name: &Path) -> Option<PathBuf> {
    all()
        .find(|builtin| name == builtin.name)
        .map(|builtin| Path::new(ROOT).join(builtin.path))
}

/// The file that `input` means. A path that exists wins over a built-in.
pub fn resolve(input: &Path) -> PathBuf {
    path(input)
        .filter(|_| input.symlink_metadata().is_err())
        .unwrap_or_else(|| input.to_owned())
}

/// The content of a built-in file.
pub fn file(path: &Path) -> Option<&'static [u8]> {
    let inner = path.strip_prefix(ROOT).ok()?;
    FILES
        .iter()
        .find(|(path, _)| inner == *path)
        .map(|&(_, bytes)| bytes)
}
