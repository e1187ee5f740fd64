//! What the tests share.

pub mod aseprite;
mod assertions;
pub mod board;
mod fixtures;
mod folder;
pub mod mockup;
pub mod oracle;
#[cfg(unix)]
pub mod pixels;
mod process;
#[cfg(unix)]
pub mod pty;
pub mod puzzle;
mod random;

pub use assertions::{assert_contains, assert_lacks, eventually};
pub use fixtures::{dungeon_patterns, open_image, picture, repository, tile};
pub use folder::Folder;
#[cfg(unix)]
pub use process::signal;
pub use process::{BINARY, Outcome, exit};
pub use random::SeededRunner;
