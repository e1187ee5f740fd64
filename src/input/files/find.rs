//! Finding the file that a name means, even if it was written on another system.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashMap;

use super::file::STDIN;
use crate::input::format::FileFormat;
use crate::model::composed;

/// A longer name is taken as it is written, since each of its parts would cost a search.
const MAX_SEARCHED_BYTES: usize = 4096;
const MAX_LISTINGS: usize = 64;

/// A file name as a system that ignores case and accent encoding sees it.
pub fn fold_name(name: &OsStr) -> String {
    composed(&name.to_string_lossy().to_lowercase())
}

/// Finds many files, and lists each folder once however many of their names are inexact.
#[derive(Clone, Debug, Default)]
pub struct Finder {
    listings: FxHashMap<PathBuf, Listing>,
}

/// For each folded name, the first entry of a folder that has it.
type Listing = FxHashMap<String, PathBuf>;

impl Finder {
    /// The path that `name` means in a file that lies in `folder`, allowing for backslashes and the
    /// wrong case.
    pub fn locate(&mut self, folder: &Path, name: &str) -> PathBuf {
        let name = name.replace('\\', "/");
        if name.len() > MAX_SEARCHED_BYTES {
            return folder.join(name);
        }
        let mut path = folder.to_owned();
        for component in Path::new(&name).components() {
            let exact = path.join(component);
            path = match component {
                Component::Normal(name) if !exact.exists() => {
                    self.find_folded(&path, name).unwrap_or(exact)
                }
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
    pub fn locate_path(&mut self, path: &Path) -> PathBuf {
        self.locate(Path::new(""), &path.to_string_lossy())
    }

    fn find_folded(&mut self, folder: &Path, name: &OsStr) -> Option<PathBuf> {
        // One folder can be spelt in any number of ways, as with `..`.
        if self.listings.len() > MAX_LISTINGS {
            self.listings.clear();
        }
        let entry = self.listings.entry(folder.to_owned());
        let listing = entry.or_insert_with(|| list_folded(folder));
        listing.get(&fold_name(name)).cloned()
    }
}

/// Empty if the folder cannot be read.
fn list_folded(folder: &Path) -> Listing {
    let mut listing = Listing::default();
    for path in sorted_entries(folder).unwrap_or_default() {
        let name = fold_name(path.file_name().unwrap_or_default());
        listing.entry(name).or_insert(path);
    }
    listing
}

/// As `Finder::locate`, for a single file.
pub fn locate(folder: &Path, name: &str) -> PathBuf {
    Finder::default().locate(folder, name)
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
