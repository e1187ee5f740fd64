//! Chooses the file format of a recording from `--format` and the path after `-o`.

use std::path::Path;

use clap::ValueEnum;

use crate::cli::destination;
use crate::error::{Error, Result};
use crate::output::atomic::names_folder;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Container {
    Gif,
    Apng,
    /// A folder that holds one PNG file for each frame.
    #[value(name = "png")]
    PngSequence,
    Y4m,
    Mp4,
    Webm,
    Cast,
}

const EXTENSIONS: [(&str, Container); 7] = [
    ("gif", Container::Gif),
    ("apng", Container::Apng),
    ("y4m", Container::Y4m),
    ("cast", Container::Cast),
    ("png", Container::PngSequence),
    ("mp4", Container::Mp4),
    ("webm", Container::Webm),
];

/// Returns whether `path` ends in an extension that `wavefold record` writes, such as `.gif`.
pub fn is_recording_name(path: &Path) -> bool {
    matches!(
        destination::format_from_extension(path, &EXTENSIONS),
        Ok(Some(_))
    )
}

impl Container {
    /// Chooses the recording's format, and fails if that format cannot be written to the
    /// destination. `given` is the value of `--format`, and a `path` of `None` means stdout.
    pub fn choose(given: Option<Self>, path: Option<&Path>) -> Result<Self> {
        match path {
            None => Self::for_stdout(given),
            Some(path) if names_folder(path) => Ok(given.unwrap_or(Self::PngSequence)),
            Some(path) => Self::for_file(given, path),
        }
    }

    /// Returns the format's name for use in a warning, such as "a GIF", if image viewers cannot
    /// play the format faster than `delays::MAX_FPS`. Returns `None` for the other formats.
    pub fn name_if_rate_is_limited(self) -> Option<&'static str> {
        match self {
            Self::Gif => Some("a GIF"),
            Self::Apng => Some("an animated PNG"),
            _ => None,
        }
    }

    fn for_stdout(given: Option<Self>) -> Result<Self> {
        let container = given.unwrap_or(Self::Y4m);
        match container {
            Self::Cast => {}
            Self::Gif | Self::Apng | Self::Y4m => destination::refuse_terminal("a recording")?,
            Self::PngSequence | Self::Mp4 | Self::Webm => {
                let error = Error::new("a PNG sequence, MP4 or WebM cannot go to stdout");
                return Err(error.hint("use --format y4m, gif or apng"));
            }
        }
        Ok(container)
    }

    /// Chooses the format for a `path` that is not an existing folder and does not end in a slash.
    /// A PNG sequence creates a folder at that path. That is refused if a file is already there, or
    /// if the name ends in `.png` and `--format` was not given, since the user then expects one
    /// picture.
    fn for_file(given: Option<Self>, path: &Path) -> Result<Self> {
        let by_extension = match given {
            Some(_) => None,
            None => destination::format_from_extension(path, &EXTENSIONS)?,
        };
        let container = given.or(by_extension).unwrap_or(Self::PngSequence);

        if container == Self::PngSequence && (path.exists() || by_extension.is_some()) {
            let error = Error::new(format!(
                "a PNG sequence goes into a folder, and {} is not one",
                path.display()
            ));
            let hint = "use -o frames/ or a .gif; for a single picture, use `wavefold generate`";
            return Err(error.hint(hint));
        }
        Ok(container)
    }
}
