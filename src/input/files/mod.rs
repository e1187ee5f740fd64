//! The one place that opens input files. It keeps a list of them, for hot reload.

pub mod builtin;
mod file;
mod find;
mod identity;
mod open;
mod tile_folder;

pub use file::{File, STDIN};
pub use find::{Finder, fold_name, locate, only_toml, sorted_entries, without_parents};
pub use open::is_stream;
#[cfg(feature = "cli")]
pub use open::keep_pipes;
pub use tile_folder::{FRAME_SIGNATURE, SIGNATURE, has_signature, is_tile_name, left_out_images};

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::timer::{LOADING, Timer};
use identity::Identity;

/// Opens the files of one input and remembers them, so that hot reload can watch them for changes.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// Every file that was asked for, whether or not it could be read.
    read: Vec<Tracked>,
    /// Every folder of tiles that was listed.
    listed: Vec<Tracked>,
    used_stdin: bool,
    /// Resolves the paths that one input file gives for other files, such as a tileset's images.
    pub finder: Finder,
    /// Whether the command writes only the names of tiles, and so can do without their images.
    pub needs_no_art: bool,
    /// The timer for `--timeout`. It starts as soon as a timeout is known, which may be only after
    /// a TOML file's options are read.
    pub timer: Timer,
}

impl Files {
    /// Starts the timer, unless it runs already.
    pub fn start_timer(&mut self, timeout: Option<Duration>) {
        if !self.timer.has_timeout() {
            self.timer = Timer::start(timeout);
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.read.iter().map(|file| file.path.as_path())
    }

    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.listed.iter().map(|folder| folder.path.as_path())
    }

    /// Reads a file on disk, a built-in file, or standard input if `path` is `-`. An empty file is
    /// an error.
    pub fn read(&mut self, path: &Path) -> Result<File> {
        self.timer.check(LOADING)?;
        let content = if path == STDIN {
            self.read_stdin()
        } else {
            let content = open::read_file(path);
            self.read.push(Tracked::new(path, &content));
            content
        };

        let name = file::display_name(path);
        match content {
            Ok(bytes) if bytes.is_empty() => Err(Error::new(format!("{name} is empty"))),
            Ok(bytes) => Ok(File::new(path, bytes)),
            Err(error) => Err(Error::new(format!("cannot read {name}: {error}"))),
        }
    }

    fn read_stdin(&mut self) -> io::Result<Arc<[u8]>> {
        if self.used_stdin {
            return Err(io::Error::other("only one of the inputs can be `-`"));
        }
        self.used_stdin = true;
        open::read_stdin()
    }

    /// Returns the paths of the tile images in `folder`, sorted by name, and remembers the folder
    /// for hot reload.
    pub fn list_tiles(&mut self, folder: &Path) -> Result<Vec<PathBuf>> {
        let paths = tile_folder::list(folder);
        self.listed.push(Tracked::new(folder, &paths));
        paths.map_err(|error| Error::new(format!("cannot read {}: {error}", folder.display())))
    }

    /// Reads every remembered file and folder again, and returns whether any has changed since it
    /// was last read.
    pub fn refresh(&mut self) -> bool {
        self.finder = Finder::default();
        let mut changed = false;
        for file in &mut self.read {
            if builtin::file(&file.path).is_some() {
                continue;
            }
            let content = if file.path.exists() {
                open::read_file(&file.path)
            } else {
                open::read_file(&self.finder.locate_path(&file.path))
            };
            changed |= file.update(&content);
        }
        for folder in &mut self.listed {
            let paths = tile_folder::list(&folder.path);
            changed |= folder.update(&paths);
        }
        changed
    }

    /// Fails if writing to `path` would destroy a file that was read.
    pub fn check_not_input(&self, path: &Path) -> Result<()> {
        if !path.is_file() {
            return Ok(());
        }
        self.check_no_inputs(&[path])
    }

    /// Fails if writing to any of `paths` would overwrite a file that was read as input.
    pub fn check_no_inputs(&self, paths: &[impl AsRef<Path>]) -> Result<()> {
        let mut inputs: FxHashSet<Identity> = self.paths().filter_map(Identity::of_file).collect();
        if self.used_stdin {
            inputs.extend(Identity::of_stdin());
        }

        for path in paths.iter().map(AsRef::as_ref) {
            if Identity::of_file(path).is_some_and(|file| inputs.contains(&file)) {
                let message = format!("{} is an input, and would be overwritten", path.display());
                return Err(Error::new(message).hint("choose another name for the output"));
            }
        }
        Ok(())
    }
}

/// A file or folder that is watched for changes, with a hash of its last known content.
#[derive(Clone, Debug)]
struct Tracked {
    path: PathBuf,
    /// The hash of the file's bytes or the folder's listing, or `None` if it could not be read.
    digest: Option<u64>,
}

impl Tracked {
    fn new(path: &Path, content: &io::Result<impl Hash>) -> Self {
        Self {
            path: path.to_owned(),
            digest: digest(content),
        }
    }

    /// Stores the hash of `content`, and returns whether it differs from the previous hash.
    fn update(&mut self, content: &io::Result<impl Hash>) -> bool {
        let previous = self.digest;
        self.digest = digest(content);
        self.digest != previous
    }
}

fn digest(content: &io::Result<impl Hash>) -> Option<u64> {
    let content = content.as_ref().ok()?;
    Some(BuildHasherDefault::<DefaultHasher>::new().hash_one(content))
}
