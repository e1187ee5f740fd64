//! Finds the file that a path refers to, even if the path was written on another operating system,
//! with backslashes or in a different case.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashMap;

use super::file::STDIN;
use crate::input::formats::FileFormat;
use crate::model::composed;
use crate::sorting;

/// The longest path that is searched for with case ignored. A longer path is used as written, since
/// each of its components would cost a folder search.
const MAX_SEARCHED_BYTES: usize = 4096;
const MAX_LISTINGS: usize = 64;

/// Returns a file name in lower case and with normalised accents, for comparing names as a
/// case-insensitive file system does.
pub fn fold_name(name: &OsStr) -> String {
    composed(&name.to_string_lossy().to_lowercase())
}

/// Finds files whose names may be written in the wrong case. It caches folder listings, so that
/// each folder is listed once however many files are looked up.
#[derive(Clone, Debug, Default)]
pub struct Finder {
    listings: FxHashMap<PathBuf, Listing>,
}

/// The entries of one folder, keyed by their lower-case names from `fold_name`. If two entries have
/// the same key, the first is kept.
type Listing = FxHashMap<String, PathBuf>;

impl Finder {
    /// Resolves the path `name` relative to `folder`, accepting backslashes and the wrong case.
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

    /// Resolves a path in a Tiled file. Tiled takes `..` to undo the folder before it in the text,
    /// even if that folder is a link. The system's own reading is used if that finds nothing.
    pub fn locate_as_tiled(&mut self, folder: &Path, name: &str) -> PathBuf {
        let by_system = self.locate(folder, name);
        if !name.contains("..") {
            return by_system;
        }
        let by_text = without_parents(&by_system);
        let by_text = if by_text.exists() {
            by_text
        } else {
            self.locate_path(&by_text)
        };
        if by_text.exists() { by_text } else { by_system }
    }

    /// Finds the file at `path`, accepting backslashes and the wrong case in any component.
    pub fn locate_path(&mut self, path: &Path) -> PathBuf {
        self.locate(Path::new(""), &path.to_string_lossy())
    }

    fn find_folded(&mut self, folder: &Path, name: &OsStr) -> Option<PathBuf> {
        // Limit the cache's size, because `..` lets an input spell one folder in endlessly many
        // ways.
        if self.listings.len() > MAX_LISTINGS {
            self.listings.clear();
        }
        let entry = self.listings.entry(folder.to_owned());
        let listing = entry.or_insert_with(|| list_folded(folder));
        listing.get(&fold_name(name)).cloned()
    }
}

/// Removes each `..` from `path` together with the folder before it, without looking at the disk.
pub fn without_parents(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match (component, plain.components().next_back()) {
            (Component::ParentDir, Some(Component::Normal(_) | Component::RootDir)) => {
                _ = plain.pop()
            }
            _ => plain.push(component),
        }
    }
    plain
}

/// Lists the entries of `folder` by their lower-case names. The listing is empty if the folder
/// cannot be read.
fn list_folded(folder: &Path) -> Listing {
    let mut listing = Listing::default();
    for path in sorted_entries(folder).unwrap_or_default() {
        let name = fold_name(path.file_name().unwrap_or_default());
        listing.entry(name).or_insert(path);
    }
    listing
}

/// Resolves the path `name` relative to `folder`, accepting backslashes and the wrong case. Use a
/// `Finder` instead to look up many files.
pub fn locate(folder: &Path, name: &str) -> PathBuf {
    Finder::default().locate(folder, name)
}

/// Returns the TOML file in `folder` if there is exactly one, as in a folder made by
/// `wavefold new`.
pub fn only_toml(folder: &Path) -> Option<PathBuf> {
    let mut paths = sorted_entries(folder).ok()?;
    paths.retain(|path| FileFormat::by_name(path) == FileFormat::Toml);
    match &paths[..] {
        [only] => Some(only.clone()),
        _ => None,
    }
}

/// Returns the paths of all entries of `folder`, sorted. An empty path means the current folder.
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
    sorting::sort(&mut paths);
    Ok(paths)
}
