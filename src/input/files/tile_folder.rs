//! Which of the files in a folder are tiles.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::find::sorted_entries;
use crate::input::format::FileFormat;

/// How the comment in each image that wavefold writes begins.
pub const SIGNATURE: &str = "made by wavefold";
/// The comment that marks a frame of a recording, by which a later recording knows what it may
/// replace.
pub const FRAME_SIGNATURE: &str = "made by wavefold record";
/// How far into an image to look for that comment.
const HEAD_BYTES: u64 = 1024;

/// The tile images in `folder`, by name. A map, frame or sheet that wavefold wrote among the tiles
/// is not one of them.
pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = sorted_entries(folder)?;
    paths.retain(|path| is_tile_name(path) && !has_signature(path, SIGNATURE));
    Ok(paths)
}

/// The images in `folder` that are no tiles because they carry the comment that wavefold writes.
pub fn left_out_images(folder: &Path) -> Vec<PathBuf> {
    let mut paths = sorted_entries(folder).unwrap_or_default();
    paths.retain(|path| is_tile_name(path) && has_signature(path, SIGNATURE));
    paths
}

/// Whether a file in a folder of tiles may be one of them.
pub fn is_tile_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_hidden = name.starts_with('.');
    FileFormat::by_name(path) == FileFormat::Image && !is_hidden
}

/// Whether an image has, near its start, a comment that begins with `mark`. All that wavefold
/// writes have one.
pub fn has_signature(path: &Path, mark: &str) -> bool {
    if !path.is_file() {
        return false;
    }
    let Ok(head) = read_head(path) else {
        return false;
    };
    head.windows(mark.len())
        .any(|window| window == mark.as_bytes())
}

fn read_head(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let mut head = Vec::new();
    file.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}
