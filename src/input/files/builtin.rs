//! The built-in samples and tilesets, which are embedded in the executable.
//!
//! Each built-in is a TOML file whose first line is a comment that describes it. The embedded files
//! have virtual paths under `ROOT`, so the readers treat them like files on disk.

use std::path::{Path, PathBuf};

use super::find::{only_toml, sorted_entries};
use super::tile_folder::{self, FRAME_SIGNATURE, has_signature, is_tile_name};
use crate::error::{Diagnostic, Error, nearest};
use crate::input::formats::FileFormat;

/// The virtual folder that the paths of all built-in files start with.
const ROOT: &str = "<built-in>";
/// The name of the built-in that is shown when the user names no input.
pub const DEFAULT: &str = "islands";

struct EmbeddedFile {
    /// The file's path, relative to the root of the repository.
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
    "samples/platformer.toml" "samples/platformer.png"
    "samples/rooms.toml" "samples/rooms.png"
    "samples/village.toml" "samples/village.png"
    "tilesets/castle.toml" "tilesets/castle.png"
    "tilesets/circuit.toml" "tilesets/circuit.png"
    "tilesets/metro.toml"
    "tilesets/pipes.toml"
    "tilesets/pipework.toml" "tilesets/pipework.vox"
    "tilesets/realm.toml" "tilesets/realm.png"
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
    /// Returns the built-in that `file` defines, or `None` if `file` is not a TOML file.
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

/// Returns the virtual path of the TOML file of the built-in called `name`, if there is one.
pub fn path(name: &Path) -> Option<PathBuf> {
    let builtin = all().find(|builtin| name == builtin.name)?;
    Some(Path::new(ROOT).join(builtin.path))
}

/// Returns the path to read for the argument `input`, which may be the name of a built-in. A real
/// file, or a folder with something to read, wins over a built-in of the same name.
pub fn resolve(input: &Path) -> PathBuf {
    match path(input) {
        Some(builtin) if !could_be_input(input) => builtin,
        _ => input.to_owned(),
    }
}

/// Returns whether `path` is something on disk that could be an input. Any file counts. A folder
/// does not count if it has no tiles and no single TOML file, such as a folder of recorded frames.
fn could_be_input(path: &Path) -> bool {
    if !path.is_dir() {
        return path.symlink_metadata().is_ok();
    }
    let has_no_tiles = tile_folder::list(path).is_ok_and(|tiles| tiles.is_empty());
    only_toml(path).is_some() || !has_no_tiles
}

/// Returns a warning if `input` was read as a built-in although the user may have meant a folder of
/// the same name, because that folder holds images or TOML files.
pub fn passed_over_folder(input: &Path) -> Option<Diagnostic> {
    path(input)?;
    let is_source = |path: &PathBuf| {
        let is_toml = FileFormat::by_name(path) == FileFormat::Toml;
        is_toml || (is_tile_name(path) && !has_signature(path, FRAME_SIGNATURE))
    };
    let source = sorted_entries(input).ok()?.into_iter().find(is_source)?;
    let name = input.display();
    let message = format!(
        "`{name}` is the built-in: the folder of that name is not a valid input, so {} is not read",
        source.display()
    );
    Some(Diagnostic::warning(message).hint(format!("`wavefold check ./{name}` says why")))
}

/// Returns the bytes of the built-in file at the virtual `path`, or `None` for any other path.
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
