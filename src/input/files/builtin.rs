//! The samples and tilesets that are part of the program.
//!
//! Each is a TOML file whose first line is a comment that describes it. Its files have paths under
//! `ROOT`, so the readers treat them like any others.

use std::path::{Path, PathBuf};

use crate::error::{Error, nearest};

/// Where the built-in files appear to lie.
const ROOT: &str = "<built-in>";
/// What is shown when no input is named.
pub const DEFAULT: &str = "islands";

struct EmbeddedFile {
    /// From the top of the repository.
    path: &'static str,
    bytes: &'static [u8],
}

macro_rules! embed {
    ($($path:literal)*) => {
        &[$(EmbeddedFile {
            path: $path,
            bytes: include_bytes!(concat!("../../../", $path)),
        }),*]
    };
}

#[rustfmt::skip]
static FILES: &[EmbeddedFile] = embed![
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

impl Builtin {
    /// The built-in of which `file` is the main file, if there is one.
    fn of(file: &EmbeddedFile) -> Option<Self> {
        let (folder, name) = file.path.strip_suffix(".toml")?.split_once('/')?;
        let text = std::str::from_utf8(file.bytes).ok()?;
        let first_line = text.lines().next()?;
        Some(Self {
            name,
            is_tileset: folder == "tilesets",
            description: first_line.trim_start_matches("# "),
            path: file.path,
        })
    }
}

pub fn all() -> impl Iterator<Item = Builtin> {
    FILES.iter().filter_map(Builtin::of)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|builtin| builtin.name)
}

/// The path of the main file of the built-in called `name`.
pub fn path(name: &Path) -> Option<PathBuf> {
    let builtin = all().find(|builtin| name == builtin.name)?;
    Some(Path::new(ROOT).join(builtin.path))
}

/// The file that `input` means. A path that exists wins over a built-in.
pub fn resolve(input: &Path) -> PathBuf {
    match path(input) {
        Some(builtin) if input.symlink_metadata().is_err() => builtin,
        _ => input.to_owned(),
    }
}

/// The content of a built-in file.
pub fn file(path: &Path) -> Option<&'static [u8]> {
    let inner = path.strip_prefix(ROOT).ok()?;
    let file = FILES.iter().find(|file| inner == file.path)?;
    Some(file.bytes)
}

/// Adds a hint to the `error` from reading `input`, if a built-in may have been meant.
pub fn suggest(input: &Path, error: Error) -> Error {
    if input.exists() {
        return error;
    }
    match nearest(&input.to_string_lossy(), names()) {
        Some(name) => error.hint(format!("did you mean the built-in `{name}`?")),
        None if input.extension().is_none() => error.hint("`wavefold list` names the built-ins"),
        None => error,
    }
}
