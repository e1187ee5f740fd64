//! An input file whose bytes have been read into memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Document, Result};
use crate::input::formats::FileFormat;
use crate::input::text::encoding;
use crate::settings::Settings;

/// The path that stands for standard input.
pub const STDIN: &str = "-";

/// The path and the bytes of an input file that has been read.
#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    /// The file's name as it appears in messages.
    pub name: String,
    pub bytes: Arc<[u8]>,
}

impl File {
    pub fn new(path: &Path, bytes: Arc<[u8]>) -> Self {
        Self {
            path: path.to_owned(),
            name: display_name(path),
            bytes,
        }
    }

    pub fn is_stdin(&self) -> bool {
        self.path == *STDIN
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    pub fn format(&self) -> FileFormat {
        FileFormat::of(&self.path, &self.bytes)
    }

    /// Returns the format that the file's extension suggests, without looking at its content.
    pub fn format_by_name(&self) -> FileFormat {
        FileFormat::by_name(&self.path)
    }

    pub fn text(&self, settings: &Settings) -> Result<Arc<Document>> {
        let fallback = settings.encoding.as_deref();
        encoding::decode(&self.name, &self.bytes, self.format(), fallback)
    }
}

/// Returns the name that messages use for the file at `path`, which is "standard input" for `-`.
pub fn display_name(path: &Path) -> String {
    if path == STDIN {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}
