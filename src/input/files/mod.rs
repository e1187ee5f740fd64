//! The one place that opens input files. It keeps a list of them, for hot reload.

pub mod builtin;

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io::{self, IsTerminal, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use unicode_normalization::UnicodeNormalization;

use crate::error::{Document, Error, Result};
use crate::input::art::image;
use crate::input::text::encoding;
use crate::limits;
use crate::settings::Settings;

/// How the comment in each image that wavefold writes begins.
pub const MARK: &str = "made by wavefold";
const IMAGE_EXTENSIONS: [&str; 6] = ["png", "bmp", "gif", "webp", "jpg", "jpeg"];

/// A file's content.
#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    /// What messages call it.
    pub name: String,
    pub bytes: Arc<[u8]>,
}

impl File {
    pub fn new(path: &Path, bytes: Arc<[u8]>) -> Self {
        let name = if path == "-" {
            "standard input".to_owned()
        } else {
            path.display().to_string()
        };
        Self {
            path: path.to_owned(),
            name,
            bytes,
        }
    }

    pub fn extension(&self) -> String {
        extension(&self.path)
    }

    /// By its content or, so that a corrupt image is not taken for text, by its name.
    pub fn is_image(&self) -> bool {
        image::format(&self.bytes).is_some()
            || IMAGE_EXTENSIONS.contains(&self.extension().as_str())
    }

    pub fn is_voxels(&self) -> bool {
        (self.bytes.starts_with(b"VOX ") && self.bytes.get(8..12) == Some(b"MAIN"))
            || self.extension() == "vox"
    }

    pub fn text(&self, settings: &Settings) -> Result<Arc<Document>> {
        encoding::decode(self, settings.encoding.as_deref())
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// A file name as a system that ignores case and accent encoding sees it.
pub fn fold_name(name: &std::ffi::OsStr) -> String {
    name.to_string_lossy().to_lowercase().nfc().collect()
}

/// Whether a file in a folder of tiles may be one of them.
pub fn is_tile_name(path: &Path) -> bool {
    IMAGE_EXTENSIONS.contains(&extension(path).as_str())
        && !path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .starts_with('.')
}

/// Whether `path` is a pipe, a device or the like.
pub fn is_stream(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Whether an image has, near its start, a comment that begins with `mark`. All that wavefold writes have one.
pub fn is_marked(path: &Path, mark: &str) -> bool {
    let mut head = Vec::new();
    let is_read = path.is_file()
        && std::fs::File::open(path)
            .and_then(|file| file.take(1024).read_to_end(&mut head))
            .is_ok();
    is_read
        && head
            .windows(mark.len())
            .any(|window| window == mark.as_bytes())
}

/// What was read for one input, each thing with a digest of what was found.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// Every file that was asked for, whether or not it could be read.
    read: Vec<(PathBuf, Option<u64>)>,
    /// Every folder of tiles that was listed.
    listed: Vec<(PathBuf, Option<u64>)>,
    used_stdin: bool,
}

fn digest(found: &io::Result<impl Hash>) -> Option<u64> {
    found
        .as_ref()
        .ok()
        .map(|found| BuildHasherDefault::<DefaultHasher>::new().hash_one(found))
}

impl Files {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.read.iter().map(|entry| entry.0.as_path())
    }

    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.listed.iter().map(|entry| entry.0.as_path())
    }

    /// Looks at everything on disk again, and tells whether any of it has changed.
    pub fn refresh(&mut self) -> bool {
        let mut changed = false;
        for (path, known) in self
            .read
            .iter_mut()
            .filter(|entry| builtin::file(&entry.0).is_none())
        {
            let path = if path.exists() {
                path.clone()
            } else {
                Self::locate(Path::new(""), &path.to_string_lossy())
            };
            let now = digest(&read_file(&path));
            changed |= std::mem::replace(known, now) != now;
        }
        for (folder, known) in &mut self.listed {
            let now = digest(&tiles_in(folder));
            changed |= std::mem::replace(known, now) != now;
        }
        changed
    }

    /// Reads a file, a built-in's file or, for `-`, standard input. An empty one is an error.
    pub fn read(&mut self, path: &Path) -> Result<File> {
        let bytes = if path == "-" {
            self.stdin()
        } else {
            read_file(path)
        };
        self.read
            .extend((path != "-").then(|| (path.to_owned(), digest(&bytes))));
        let named = File::new(path, Arc::default());
        match bytes {
            Ok(bytes) if bytes.is_empty() => Err(Error::new(format!("{} is empty", named.name))),
            Ok(bytes) => Ok(File { bytes, ..named }),
            Err(error) => Err(Error::new(format!("cannot read {}: {error}", named.name))),
        }
    }

    fn stdin(&mut self) -> io::Result<Arc<[u8]>> {
        if std::mem::replace(&mut self.used_stdin, true) {
            return Err(io::Error::other("only one of the inputs can be `-`"));
        }
        if io::stdin().is_terminal() {
            return Err(io::Error::other("nothing is piped in"));
        }
        read_once(Path::new("-"), || read_within_limit(io::stdin()))
    }

    /// The path that `name` means in a file that lies in `folder`, allowing for backslashes and the wrong case.
    pub fn locate(folder: &Path, name: &str) -> PathBuf {
        let mut path = folder.to_owned();
        for part in Path::new(&name.replace('\\', "/")).components() {
            let exact = path.join(part);
            let is_settled = !matches!(part, Component::Normal(_)) || exact.exists();
            let alike = |entry: &PathBuf| {
                entry.file_name().map(fold_name) == Some(fold_name(part.as_os_str()))
            };
            path = if is_settled {
                None
            } else {
                entries(&path).unwrap_or_default().into_iter().find(alike)
            }
            .unwrap_or(exact);
        }
        // A file that happens to be called `-` is not standard input.
        if path.as_os_str() == "-" {
            PathBuf::from("./-")
        } else {
            path
        }
    }

    /// The TOML file in `folder`, if there is exactly one, as in a folder that `wavefold new` has filled.
    pub fn only_toml(folder: &Path) -> Option<PathBuf> {
        let mut found = entries(folder)
            .ok()?
            .into_iter()
            .filter(|path| extension(path) == "toml");
        found.next().filter(|_| found.next().is_none())
    }

    /// The tile images in `folder`, by name.
    pub fn list_tiles(&mut self, folder: &Path) -> Result<Vec<PathBuf>> {
        let paths = tiles_in(folder);
        self.listed.push((folder.to_owned(), digest(&paths)));
        paths.map_err(|error| Error::new(format!("cannot read {}: {error}", folder.display())))
    }

    /// Fails if writing to `path` would destroy a file that was read.
    pub fn protect(&self, path: &Path) -> Result<()> {
        if path.is_file() && self.paths().any(|read| is_same_file(path, read)) {
            return Err(Error::new(format!(
                "{} is an input, and would be overwritten",
                path.display()
            ))
            .hint("choose another name for the output"));
        }
        Ok(())
    }
}

fn read_file(path: &Path) -> io::Result<Arc<[u8]>> {
    let open = || std::fs::File::open(path).and_then(read_within_limit);
    match builtin::file(path) {
        Some(bytes) => Ok(bytes.into()),
        None if is_stream(path) => read_once(path, open),
        None => open(),
    }
}

/// A pipe can be read only once, so what it held is kept for every reload.
fn read_once(path: &Path, read: impl FnOnce() -> io::Result<Arc<[u8]>>) -> io::Result<Arc<[u8]>> {
    static KEPT: Mutex<BTreeMap<PathBuf, Arc<[u8]>>> = Mutex::new(BTreeMap::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let bytes = kept.get(path).cloned().map_or_else(read, Ok)?;
    kept.insert(path.to_owned(), Arc::clone(&bytes));
    Ok(bytes)
}

/// A map, frame or sheet that wavefold wrote among the tiles is not one of them.
fn tiles_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| is_tile_name(path) && !is_marked(path, MARK));
    Ok(paths)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize()
        .is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let listing = std::fs::read_dir(if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    })?;
    let mut paths = listing
        .map(|entry| Ok(folder.join(entry?.file_name())))
        .collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn read_within_limit(reader: impl Read) -> io::Result<Arc<[u8]>> {
    let mut bytes = Vec::new();
    if reader
        .take(limits::FILE_BYTES + 1)
        .read_to_end(&mut bytes)? as u64
        > limits::FILE_BYTES
    {
        let limit = limits::FILE_BYTES >> 20;
        return Err(io::Error::other(format!(
            "it is larger than the limit of {limit} MiB; a good input is a few kilobytes"
        )));
    }
    Ok(bytes.into())
}
