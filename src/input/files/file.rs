//! A file that has been read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Document, Result};
use crate::input::format::FileFormat;
use crate::input::text::encoding;
use crate::settings::Settings;

/// The path that stands for standard input.
pub const STDIN: &str = "-";

/// A file's content.
#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    /// What messages call it.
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

    /// The format that its extension claims, whatever it holds.
    pub fn format_by_name(&self) -> FileFormat {
        FileFormat::by_name(&self.path)
    }

    pub fn text(&self, settings: &Settings) -> Result<Arc<Document>> {
        let fallback = settings.encoding.as_deref();
        encoding::decode(&self.name, &self.bytes, self.format(), fallback)
    }
}

/// What messages call the file at `path`.
pub fn display_name(path: &Path) -> String {
    if path == STDIN {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}
