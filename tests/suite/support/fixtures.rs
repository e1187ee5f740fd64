//! Inputs for tests: the repository's own files, and short ways to write pictures and tiles.

use std::path::{Path, PathBuf};

use image::{Rgba, RgbaImage};

use super::oracle::{self, Patterns, Wrap};

/// A path inside the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn open_image(path: impl AsRef<Path>) -> RgbaImage {
    image::open(path).unwrap().into_rgba8()
}

/// The 3x3 patterns of the built-in `dungeon`.
pub fn dungeon_patterns() -> Patterns<char> {
    let text = std::fs::read_to_string(repository("samples/dungeon.txt")).unwrap();
    oracle::patterns(&oracle::glyphs(&text), 3, Wrap::XY, 8)
}

/// An image with a pixel for each character. Rows are separated by spaces.
///
/// `_` is transparent, `#` is black, `.` is white, and any other character has a colour of its own.
pub fn picture(rows: &str) -> RgbaImage {
    let rows: Vec<&[u8]> = rows.split_whitespace().map(str::as_bytes).collect();
    let width = rows[0].len() as u32;
    let height = rows.len() as u32;
    RgbaImage::from_fn(width, height, |x, y| color(rows[y as usize][x as usize]))
}

fn color(character: u8) -> Rgba<u8> {
    match character {
        b'_' => Rgba([0, 0, 0, 0]),
        b'#' => Rgba([0, 0, 0, 255]),
        b'.' => Rgba([255, 255, 255, 255]),
        other => {
            let [red, green, blue] = [53, 101, 197].map(|factor| other.wrapping_mul(factor));
            Rgba([red, green, blue, 255])
        }
    }
}

/// A `[[tile]]` of a TOML tileset. `keys` are its other lines, separated by `;`.
pub fn tile(name: &str, keys: &str) -> String {
    let lines = keys.replace(';', "\n");
    format!("[[tile]]\nname = '{name}'\n{lines}\n")
}
