//! Getting the bytes of a file, a pipe or a built-in.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::builtin;
use super::file::STDIN;
use crate::{limits, timer};

static KEEPS_PIPES: AtomicBool = AtomicBool::new(false);

/// Makes each named pipe be read only once from now on. The commands need that, because they load one
/// input several times. A user of the library who opens a pipe again wants its new content.
#[cfg(feature = "cli")]
pub fn keep_pipes() {
    KEEPS_PIPES.store(true, Ordering::Relaxed);
}

/// Returns whether `path` is neither a regular file nor a folder, but something like a pipe or a
/// device.
pub fn is_stream(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

pub fn read_file(path: &Path) -> io::Result<Arc<[u8]>> {
    if let Some(bytes) = builtin::file(path) {
        return Ok(bytes.into());
    }
    let read = || read_within_limit(fs::File::open(path)?);
    if is_stream(path) && KEEPS_PIPES.load(Ordering::Relaxed) {
        read_once(path, read)
    } else {
        read()
    }
}

pub fn read_stdin() -> io::Result<Arc<[u8]>> {
    if io::stdin().is_terminal() {
        return Err(io::Error::other("nothing is piped in"));
    }
    read_once(Path::new(STDIN), || read_within_limit(io::stdin()))
}

/// Reads a pipe by calling `read` the first time, and returns the cached bytes after that. A pipe
/// can be read only once, but each reload needs its content again.
fn read_once(path: &Path, read: impl FnOnce() -> io::Result<Arc<[u8]>>) -> io::Result<Arc<[u8]>> {
    static CACHE: Mutex<BTreeMap<PathBuf, Arc<[u8]>>> = Mutex::new(BTreeMap::new());

    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(bytes) = cache.get(path) {
        return Ok(Arc::clone(bytes));
    }
    let bytes = timer::not_counting(read)?;
    cache.insert(path.to_owned(), Arc::clone(&bytes));
    Ok(bytes)
}

fn read_within_limit(reader: impl Read) -> io::Result<Arc<[u8]>> {
    let mut bytes = Vec::new();
    let mut reader = reader.take(limits::FILE_BYTES + 1);
    reader.read_to_end(&mut bytes)?;

    if bytes.len() as u64 > limits::FILE_BYTES {
        let mebibytes = limits::FILE_BYTES >> 20;
        return Err(io::Error::other(format!(
            "it is larger than the limit of {mebibytes} MiB; a good input is a few kilobytes"
        )));
    }
    Ok(bytes.into())
}
