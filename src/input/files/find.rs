//! Finding the file that a name means, even if it was written on another system.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use super::file::STDIN;
use crate::input::format::FileFormat;
use crate::model::composed;

/// A longer name is taken as it is written, since each of its parts would cost a search.
const MAX_SEARCHED_BYTES: usize = 4096;

/// A file name as a system that ignores case and accent encoding sees it.
pub fn fold_name(name: &OsStr) -> String {
    composed(&name.to_string_lossy().to_lowercase())
}

/// The path that `name` means in a file that lies in `folder`, allowing for backslashes and the
/// wrong case.
pub fn locate(folder: &Path, name: &str) -> PathBuf {
    let name = name.replace('\\', "/");
    if name.len() > MAX_SEARCHED_BYTES {
        return folder.join(name);
    }
    let mut path = folder.to_owned();
    for component in Path::new(&name).components() {
        let exact = path.join(component);
        path = match component {
            Component::Normal(name) if !exact.exists() => find_folded(&path, name).unwrap_or(exact),
            _ => exact,
        };
    }

    // A file that happens to be called `-` is not standard input.
    if path.as_os_str() == STDIN {
        return PathBuf::from("./-");
    }
    path
}

/// As `locate`, for a path that includes its folder.
pub fn locate_path(path: &Path) -> PathBuf {
    locate(Path::new(""), &path.to_string_lossy())
}

/// The first entry of `folder` whose name folds to the same as `name`.
fn find_folded(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    let wanted = fold_name(name);
    let is_wanted = |name: &OsStr| fold_name(name) == wanted;
    let mut paths = sorted_entries(folder).ok()?.into_iter();
    paths.find(|path| path.file_name().is_some_and(is_wanted))
}

/// The TOML file in `folder`, if there is exactly one, as in a folder that `wavefold new` has
/// filled.
pub fn only_toml(folder: &Path) -> Option<PathBuf> {
    let mut paths = sorted_entries(folder).ok()?;
    paths.retain(|path| FileFormat::by_name(path) == FileFormat::Toml);
    match &paths[..] {
        [only] => Some(only.clone()),
        _ => None,
    }
}

/// The paths of all that is in `folder`. The empty path is the current folder.
pub fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let listing = if folder.as_os_str().is_empty() {
        fs::read_dir(".")?
    } else {
        fs::read_dir(folder)?
    };
    let mut paths = Vec::new();
    for entry in listing {
        paths.push(folder.join(entry?.file_name()));
    }
    paths.sort();
    Ok(paths)
}
