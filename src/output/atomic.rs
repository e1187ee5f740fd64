//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Error, Result};
use crate::input::is_stream;

/// A file being written under another name. Dropping it leaves any earlier file of the real name as it was.
pub struct Draft {
    /// The name that the user gave.
    name: PathBuf,
    pub out: BufWriter<File>,
    /// The draft's own path and the one that it will take. A device or pipe cannot be replaced, so it has none.
    paths: Option<(TempPath, PathBuf)>,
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

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether `path` is a folder, or is spelled as one.
pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

impl Draft {
    pub fn new(path: &Path) -> Result<Self> {
        Self::open(path).map_err(Error::from).map_err(writing(path))
    }

    fn open(path: &Path) -> io::Result<Self> {
        // Through symbolic links, it is the file at their far end that is replaced, or made.
        let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
        let chain: Vec<PathBuf> = std::iter::successors(Some(path.to_owned()), follow)
            .take(32)
            .collect();
        let is_descriptor = chain
            .iter()
            .any(|step| step.starts_with("/dev/fd") || step.starts_with("/proc"));
        let (existing, target) = (fs::metadata(path).ok(), chain[chain.len() - 1].clone());
        if names_folder(path) {
            return Err(io::Error::other(
                "that names a folder, and a file is needed",
            ));
        }
        if is_descriptor || is_stream(path) {
            return Ok(Self {
                name: path.to_owned(),
                out: BufWriter::new(File::options().append(true).open(path)?),
                paths: None,
            });
        }
        let create = |draft: &Path| File::create_new(draft);
        let (file, draft) = tempfile::Builder::new()
            .prefix(".wavefold-")
            .make_in(folder_of(&target), create)?
            .into_parts();
        existing
            .into_iter()
            .try_for_each(|found| file.set_permissions(found.permissions()))?;
        Ok(Self {
            name: path.to_owned(),
            out: BufWriter::with_capacity(1 << 16, file),
            paths: Some((draft, target)),
        })
    }

    /// Where another program should write, to fill the draft.
    pub fn path(&self) -> &Path {
        self.paths.as_ref().map_or(&self.name, |paths| &paths.0)
    }

    pub fn fill<T>(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        write(&mut self.out)
            .and_then(|value| Ok(self.out.flush().map(|()| value)?))
            .map_err(writing(&self.name))
    }

    /// Gives the file its real name, replacing any other.
    pub fn commit(self) -> Result<()> {
        drop(self.out);
        let moved = self
            .paths
            .map_or(Ok(()), |(draft, target)| draft.persist(target));
        moved.map_err(|failure| writing(&self.name)(failure.error.into()))
    }

    /// Gives the file the first name of `stem.extension`, `stem-2.extension`, ... that is free, and returns it.
    pub fn commit_as_new(self, stem: &str, extension: &str) -> Result<PathBuf> {
        drop(self.out);
        let Some((mut draft, _)) = self.paths else {
            return Ok(self.name);
        };
        for number in 1.. {
            let path = PathBuf::from(if number == 1 {
                format!("{stem}.{extension}")
            } else {
                format!("{stem}-{number}.{extension}")
            });
            match draft.persist_noclobber(&path) {
                Ok(()) => return Ok(path),
                Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                    draft = failure.path
                }
                Err(failure) => return Err(writing(&path)(failure.error.into())),
            }
        }
        unreachable!("the numbers do not run out")
    }
}
