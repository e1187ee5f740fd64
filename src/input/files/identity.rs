//! Detects whether two paths are the same file, even through symbolic links, hard links or a
//! redirected standard input.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use same_file::Handle;

/// Identifies a file on disk by a hash of its device and inode number. Unlike a `Handle`, it does
/// not keep the file open.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Identity(u64);

impl Identity {
    /// Returns the identity of the regular file at `path`. Anything else gives `None`, because
    /// opening a pipe could block for ever.
    pub fn of_file(path: &Path) -> Option<Self> {
        if !path.is_file() {
            return None;
        }
        Handle::from_path(path).ok().map(Self::of)
    }

    pub fn of_stdin() -> Option<Self> {
        Handle::stdin().ok().map(Self::of)
    }

    fn of(handle: Handle) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::new().hash_one(handle))
    }
}
