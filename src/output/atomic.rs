//! Files that appear whole or not at all.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{self, Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::unfinished::{Item, Unfinished, uninterrupted};
use crate::error::{Error, Result};
use crate::input::is_stream;
use crate::timer::{Untimed, not_counting};

/// How the name of an unfinished file or folder starts.
pub const DRAFT_PREFIX: &str = ".wavefold-";
const BUFFER_BYTES: usize = 1 << 16;
/// Symbolic links may form a loop, so a chain of them is cut off at this many paths.
const MAX_CHAIN_LENGTH: usize = 32;

/// A file being written under another name. Dropping it leaves any earlier file of the real name as
/// it was.
pub struct Draft {
    /// The name that the user gave.
    name: PathBuf,
    pub out: BufWriter<File>,
    /// A device or pipe cannot be replaced, so it has none, and is written directly.
    rename: Option<Rename>,
}

/// The move that finishes a draft.
struct Rename {
    from: TempPath,
    to: PathBuf,
    _unfinished: Unfinished,
}

impl Draft {
    pub fn new(path: &Path) -> Result<Self> {
        check_not_read_only(path)?;
        Self::open(path).map_err(|error| write_error(path, error))
    }

    /// A draft for `commit_as_new`, to which it does not matter what has the name now.
    pub fn for_new_file(name: &Path) -> Result<Self> {
        Self::open_beside(name, name).map_err(|error| write_error(name, error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        if names_folder(path) {
            let message = "that names a folder, and a file is needed";
            return Err(io::Error::other(message));
        }
        let chain = link_chain(path);
        if chain.iter().any(|step| is_descriptor(step)) || is_stream(path) {
            return Self::open_stream(path);
        }
        // Through symbolic links, it is the file at their far end that is replaced, or made.
        let draft = Self::open_beside(path, &chain[chain.len() - 1])?;
        if let Ok(existing) = fs::metadata(path) {
            let file = draft.out.get_ref();
            file.set_permissions(existing.permissions())?;
        }
        Ok(draft)
    }

    fn open_stream(path: &Path) -> io::Result<Self> {
        // Opening a pipe waits for its reader.
        let stream = not_counting(|| File::options().append(true).open(path))?;
        Ok(Self {
            name: path.to_owned(),
            out: BufWriter::new(stream),
            rename: None,
        })
    }

    /// A draft in the folder of `target`.
    fn open_beside(name: &Path, target: &Path) -> io::Result<Self> {
        let mut unfinished = Unfinished::default();
        let (file, draft_path) = create_hidden(folder_of(target), &mut unfinished)?.into_parts();
        Ok(Self {
            name: name.to_owned(),
            out: BufWriter::with_capacity(BUFFER_BYTES, file),
            rename: Some(Rename {
                from: draft_path,
                to: target.to_owned(),
                _unfinished: unfinished,
            }),
        })
    }

    /// Fills the draft by way of another program, which `write` gives the path of a plain file.
    pub fn fill_by_path<T>(&mut self, write: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        if let Some(rename) = &self.rename {
            return write(&rename.from);
        }

        // That program could not seek in a pipe, and has descriptors of its own.
        let folder = env::temp_dir();
        let mut unfinished = Unfinished::default();
        let created = create_hidden(&folder, &mut unfinished);
        let file = created.map_err(|error| write_error(&folder, error))?;
        let value = write(file.path())?;
        self.fill(|out| Ok(io::copy(&mut File::open(file.path())?, out)?))?;
        Ok(value)
    }

    pub fn fill<T>(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let is_stream = self.rename.is_none();
        let out: &mut dyn Write = if is_stream {
            &mut Untimed(&mut self.out)
        } else {
            &mut self.out
        };
        let value = write(out).map_err(writing(&self.name))?;
        let flushed = out.flush();
        flushed.map_err(|error| write_error(&self.name, error))?;
        Ok(value)
    }

    /// Gives the file its real name, replacing any other.
    pub fn commit(self) -> Result<()> {
        Self::commit_all(vec![self])
    }

    /// Commits files that belong together, with no signal coming between them.
    pub fn commit_all(drafts: Vec<Self>) -> Result<()> {
        uninterrupted(|| drafts.into_iter().try_for_each(Self::replace_target))
    }

    fn replace_target(self) -> Result<()> {
        drop(self.out);
        let Some(rename) = self.rename else {
            return Ok(());
        };
        let renamed = rename.from.persist(rename.to);
        renamed.map_err(|failure| write_error(&self.name, failure.error))
    }

    /// Gives the file the first name of `stem.extension`, `stem-2.extension`, ... that is free, and
    /// returns it.
    pub fn commit_as_new(self, stem: &str, extension: &str) -> Result<PathBuf> {
        drop(self.out);
        let Some(rename) = self.rename else {
            return Ok(self.name);
        };
        let mut draft_path = rename.from;
        let mut number = 1;
        loop {
            let path = numbered_name(stem, number, extension);
            let renamed = uninterrupted(|| draft_path.persist_noclobber(&path));
            let Err(failure) = renamed else {
                return Ok(path);
            };
            if failure.error.kind() != io::ErrorKind::AlreadyExists {
                return Err(write_error(&path, failure.error));
            }
            draft_path = failure.path;
            number += 1;
        }
    }
}

/// A rename would replace a file whatever its permissions, so they have to be looked at.
pub fn check_not_read_only(path: &Path) -> Result<()> {
    let Ok(existing) = fs::metadata(path) else {
        return Ok(());
    };
    // The bits count for root too, whom the system lets write to anything.
    if existing.is_file() && (existing.permissions().readonly() || is_write_denied(path)) {
        let error = Error::new(format!("cannot write {}: it is read-only", path.display()));
        return Err(error.hint("make it writable, or choose another name for the output"));
    }
    Ok(())
}

/// As for a file that only another user may write to.
#[cfg(unix)]
fn is_write_denied(path: &Path) -> bool {
    use rustix::fs::{Access, access};
    access(path, Access::WRITE_OK) == Err(rustix::io::Errno::ACCESS)
}

#[cfg(not(unix))]
fn is_write_denied(_: &Path) -> bool {
    false
}

/// A new file in `folder`, which is added to `unfinished`.
fn create_hidden(folder: &Path, unfinished: &mut Unfinished) -> io::Result<NamedTempFile> {
    uninterrupted(|| {
        let file = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .make_in(folder, |path| File::create_new(path))?;
        unfinished.add(Item::File(file.path().to_owned()));
        Ok(file)
    })
}

fn numbered_name(stem: &str, number: usize, extension: &str) -> PathBuf {
    if number == 1 {
        format!("{stem}.{extension}").into()
    } else {
        format!("{stem}-{number}.{extension}").into()
    }
}

/// `path`, and then wherever each symbolic link leads.
fn link_chain(path: &Path) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| {
        let destination = link.read_link().ok()?;
        Some(folder_of(link).join(destination))
    };
    std::iter::successors(Some(path.to_owned()), follow)
        .take(MAX_CHAIN_LENGTH)
        .collect()
}

/// Whether `path` is spelled as a file that some process has open.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// Names the file in an I/O error.
pub fn writing(path: &Path) -> impl Fn(Error) -> Error {
    move |error| {
        if error.io.is_some() {
            error.about(format!("cannot write {}", path.display()))
        } else {
            error
        }
    }
}

fn write_error(path: &Path, error: io::Error) -> Error {
    writing(path)(error.into())
}

pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

/// Whether `path` is a folder, or is spelled as one.
pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(path::is_separator)
}
