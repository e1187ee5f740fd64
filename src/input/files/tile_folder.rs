//! Decides which of the files in a folder are tile images.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::find::sorted_entries;
use crate::input::formats::FileFormat;

/// The start of the comment that wavefold embeds in every image that it writes.
pub const SIGNATURE: &str = "made by wavefold";
/// The comment that is embedded in each frame of a recording. A later recording uses it to tell
/// which files it may overwrite.
pub const FRAME_SIGNATURE: &str = "made by wavefold record";
/// The number of bytes at the start of an image that are searched for wavefold's comment.
const HEAD_BYTES: u64 = 1024;

/// Returns the paths of the tile images in `folder`, sorted by name. Maps, frames and sheets that
/// wavefold itself wrote into the folder are skipped.
pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = sorted_entries(folder)?;
    paths.retain(|path| is_tile_name(path) && !has_signature(path, SIGNATURE));
    Ok(paths)
}

/// Returns the images in `folder` that are not used as tiles because wavefold itself wrote them.
pub fn left_out_images(folder: &Path) -> Vec<PathBuf> {
    let mut paths = sorted_entries(folder).unwrap_or_default();
    paths.retain(|path| is_tile_name(path) && has_signature(path, SIGNATURE));
    paths
}

/// Returns whether `path` has the name of a possible tile: it has an image's extension and is not a
/// hidden file.
pub fn is_tile_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_hidden = name.starts_with('.');
    FileFormat::by_name(path) == FileFormat::Image && !is_hidden
}

/// Returns whether the text `mark` occurs near the start of the file at `path`. Every image that
/// wavefold writes has a comment there that identifies it.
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
