//! Telling whether two names lead to one file, through links of either kind or a redirection.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use same_file::Handle;

/// A hash of a file's device and number. Unlike a `Handle`, it does not keep the file open.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Identity(u64);

impl Identity {
    /// Only a plain file has one. To open a pipe could take for ever.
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
