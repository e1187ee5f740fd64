//! Lets the `tiled` crate read a map and its tilesets, each decoded and checked here first.

use std::io::{self, Cursor};
use std::path::Path;

use super::checks;
use crate::error::{Error, Result};
use crate::input::files::{File, Files};
use crate::settings::Settings;

pub fn load_map(file: &File, settings: &Settings, files: &mut Files) -> Result<tiled::Map> {
    let mut loader = tiled::Loader::with_reader(CheckingReader {
        map_file: file,
        settings,
        files,
        total_bytes: 0,
        failure: None,
    });
    let loaded = loader.load_tmx_map(&file.path);
    loaded.map_err(|error| match loader.reader_mut().failure.take() {
        Some(failure) => failure,
        None => Error::new(format!("{}: invalid Tiled map: {error}", file.name)),
    })
}

/// Gives the crate the files that it asks for.
struct CheckingReader<'a> {
    map_file: &'a File,
    settings: &'a Settings,
    files: &'a mut Files,
    /// What the files so far take to load.
    total_bytes: usize,
    /// Why a file was refused, kept whole with its span and hints.
    failure: Option<Error>,
}

impl CheckingReader<'_> {
    fn checked_text(&mut self, path: &Path) -> Result<String> {
        if path == self.map_file.path {
            let document = self.map_file.text(self.settings)?;
            return checks::checked_markup(&document, "map", &mut self.total_bytes);
        }
        let path = self.files.finder.locate_path(path);
        let file = self.files.read(&path)?;
        checks::checked_markup(&file.text(self.settings)?, "tileset", &mut self.total_bytes)
    }
}

impl tiled::ResourceReader for CheckingReader<'_> {
    type Resource = Cursor<String>;
    type Error = io::Error;

    fn read_from(&mut self, path: &Path) -> io::Result<Self::Resource> {
        match self.checked_text(path) {
            Ok(text) => Ok(Cursor::new(text)),
            Err(error) => {
                let message = error.to_string();
                self.failure = Some(error);
                Err(io::Error::other(message))
            }
        }
    }
}
