//! What release 0.2.0 promised beyond 0.1.0: its files, its flags and its Rust API keep working.
//!
//! A test here may change only if it asked for more than was promised.

mod api;
mod files;
mod flags;

use crate::support::{Folder, repository};

/// A scratch folder with a copy of the files that the release read and wrote.
fn released_files() -> Folder {
    let folder = Folder::new();
    for entry in std::fs::read_dir(repository("tests/release/0.2.0")).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name();
        folder.write(name.to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    folder
}
