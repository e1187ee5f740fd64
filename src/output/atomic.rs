//! Writes files atomically: each is written under a temporary name and then renamed, so that no one
//! ever sees a half-written file.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{self, Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::png;
use super::unfinished::{Item, Unfinished, uninterrupted};
use super::writer::Sink;
use crate::error::{Error, Result};
use crate::input::{SIGNATURE, has_signature, is_stream};
use crate::timer::{Untimed, not_counting};

/// The prefix of the temporary name that a file or folder has while it is being written.
pub const DRAFT_PREFIX: &str = ".wavefold-";
const BUFFER_BYTES: usize = 1 << 16;
/// The most paths that are followed in a chain of symbolic links. The limit is needed because links
/// can form a loop.
const MAX_CHAIN_LENGTH: usize = 32;

/// An output file that is being written under a temporary name, until `commit` renames it. Dropping
/// a draft deletes the temporary file, and leaves any existing file with the real name untouched.
pub struct Draft {
    /// The output path as the user gave it, for use in error messages.
    name: PathBuf,
    pub out: BufWriter<File>,
    /// The rename that will put the finished file in place. It is `None` for a device or a pipe,
    /// which cannot be replaced and is written directly.
    rename: Option<Rename>,
}

/// The pending rename of a temporary file to its real name.
struct Rename {
    from: TempPath,
    to: PathBuf,
    _unfinished: Unfinished,
}

impl Sink for Draft {
    fn take(&mut self, write: &dyn Fn(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.fill(write)
    }
}

impl Draft {
    pub fn new(path: &Path) -> Result<Self> {
        check_not_read_only(path)?;
        Self::open(path).map_err(|error| write_error(path, error))
    }

    /// Starts a draft that will be finished with `commit_as_new`. That method picks an unused file
    /// name, so `for_new_file` does not check any existing file called `name`.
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
        // If the path is a symbolic link, keep the link, and replace or create the file that it
        // finally points to.
        let draft = Self::open_beside(path, &chain[chain.len() - 1])?;
        if let Ok(existing) = fs::metadata(path) {
            let file = draft.out.get_ref();
            file.set_permissions(existing.permissions())?;
        }
        Ok(draft)
    }

    fn open_stream(path: &Path) -> io::Result<Self> {
        // Opening a pipe blocks until it has a reader, and that wait must not count toward the
        // timeout.
        let stream = not_counting(|| File::options().append(true).open(path))?;
        Ok(Self {
            name: path.to_owned(),
            out: BufWriter::new(stream),
            rename: None,
        })
    }

    /// Creates a temporary file in the folder of `target`, which is renamed to `target` on commit.
    /// `name` is the path to show in error messages.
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

    /// Lets an external program, such as ffmpeg, write the draft's content. `write` is called with
    /// the path of a regular file, and must have that program write to the path.
    pub fn fill_by_path<T>(&mut self, write: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        if let Some(rename) = &self.rename {
            return write(&rename.from);
        }

        // The output is a pipe or a device. The external program could not seek in a pipe, and a
        // path such as `/dev/stdout` would mean its own descriptor. So let it write a temporary
        // file, and copy that to the output.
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

    /// Renames the temporary file to its real name, replacing any existing file of that name.
    pub fn commit(self) -> Result<()> {
        Self::commit_all(vec![self])
    }

    /// Renames several drafts to their real names as one step, so that a signal such as Ctrl-C
    /// cannot end the program with only some of them in place.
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

    /// Renames the temporary file to the first unused name among `stem.extension`,
    /// `stem-2.extension` and so on. Returns the name that it chose.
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

/// Fails if `path` is an existing file that is read-only. Outputs are put in place by a rename,
/// which would replace a file whatever its permissions, so they must be checked explicitly.
pub fn check_not_read_only(path: &Path) -> Result<()> {
    let Ok(existing) = fs::metadata(path) else {
        return Ok(());
    };
    // Check the permission bits as well as asking the system, because the system lets root write to
    // any file.
    if existing.is_file() && (existing.permissions().readonly() || is_write_denied(path)) {
        let error = Error::new(format!("cannot write {}: it is read-only", path.display()));
        return Err(error.hint("make it writable, or choose another name for the output"));
    }
    Ok(())
}

/// Returns whether the system denies this user write access to `path`, for example because only
/// another user may write to the file.
#[cfg(unix)]
fn is_write_denied(path: &Path) -> bool {
    use rustix::fs::{Access, access};
    access(path, Access::WRITE_OK) == Err(rustix::io::Errno::ACCESS)
}

#[cfg(not(unix))]
fn is_write_denied(_: &Path) -> bool {
    false
}

/// Creates a hidden temporary file in `folder`, and registers it with `unfinished` so that it is
/// deleted if the program is interrupted.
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

/// Follows symbolic links from `path`. Returns `path` itself, followed by the target of each link
/// in turn.
fn link_chain(path: &Path) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| {
        let destination = link.read_link().ok()?;
        Some(folder_of(link).join(destination))
    };
    std::iter::successors(Some(path.to_owned()), follow)
        .take(MAX_CHAIN_LENGTH)
        .collect()
}

/// Returns whether `path` looks like a reference to an open file descriptor, such as `/dev/fd/3` or
/// a path under `/proc`.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// Returns a function that adds "cannot write PATH" to an I/O error, and leaves other errors
/// unchanged.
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

/// Returns whether `path` is an existing folder or ends with a path separator, as `out/` does.
pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(path::is_separator)
}

/// Returns whether `path` is a PNG that wavefold wrote and that nobody has changed since. Only such a
/// file may be replaced if the user has not named it. A link never counts, since a user made it.
pub fn is_own_picture(path: &Path) -> bool {
    let is_plain = path.symlink_metadata().is_ok_and(|it| it.is_file());
    is_plain
        && has_signature(path, SIGNATURE)
        && fs::read(path).is_ok_and(|bytes| png::is_untouched(&bytes))
}
