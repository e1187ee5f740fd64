//! Resolves the output flags of `generate`, and refuses the bad combinations that can be found
//! before the input is loaded.

use std::io;
use std::path::{Path, PathBuf};

use super::flags::{ColorWhen, Flags};
use crate::cli::record::is_recording_name;
use crate::cli::{destination, report};
use crate::error::{Error, Result};
use crate::output::{MapFormat, formats};

const SEED_PLACEHOLDER: &str = "{seed}";

/// The output flags of `generate`, checked and with their defaults filled in.
pub struct Request<'a> {
    /// The path after `-o`, or `None` for stdout.
    pub path: Option<&'a Path>,
    pub format: &'static MapFormat,
    pub keep_tilesets: bool,
    pub scale: usize,
    pub colored: bool,
    pub ascii: bool,
    pub count: usize,
    pub endless: bool,
    pub answer: Option<&'a Path>,
    pub threads: usize,
}

impl<'a> Request<'a> {
    pub fn new(flags: &'a Flags) -> Result<Self> {
        let path = flags.output.as_deref().and_then(destination::file);
        let format = match (flags.format, path) {
            (None, Some(path)) => format_of(path)?,
            (given, _) => given,
        };
        let colored = match flags.color.unwrap_or(ColorWhen::Auto) {
            ColorWhen::Auto => path.is_none() && report::wants_color(&io::stdout()),
            ColorWhen::Always => true,
            ColorWhen::Never => false,
        };

        let request = Self {
            path,
            format: format.unwrap_or(&formats::TEXT),
            keep_tilesets: flags.keep_tilesets,
            scale: flags.scale.unwrap_or(1),
            colored,
            ascii: flags.ascii,
            count: flags.count.unwrap_or(1),
            endless: flags.endless,
            answer: flags.answer.as_deref(),
            threads: flags.threads.count(),
        };
        request.check()?;
        Ok(request)
    }

    /// Returns the path after `-o` with `{seed}` replaced by `seed`, or `None` for stdout.
    pub fn path_for(&self, seed: u64) -> Option<PathBuf> {
        let path = self.path?;
        match path.to_str() {
            Some(name) => Some(name.replace(SEED_PLACEHOLDER, &seed.to_string()).into()),
            None => Some(path.to_owned()),
        }
    }

    /// Returns whether each map is a Tiled map that needs a new tile sheet written beside it.
    fn has_sheet(&self) -> bool {
        self.format.has_tilesets && !self.keep_tilesets
    }

    fn check(&self) -> Result<()> {
        match self.path {
            Some(path) => self.check_file(path)?,
            None => self.check_stdout()?,
        }
        self.check_combinations()?;
        if self.path.is_none() && self.format.is_binary {
            destination::refuse_terminal("this format")?;
        }
        Ok(())
    }

    fn check_file(&self, path: &Path) -> Result<()> {
        if self.count > 1 && !path.to_string_lossy().contains(SEED_PLACEHOLDER) {
            return refuse("with --count, the name after -o needs {seed} in it");
        }
        if self.endless {
            return refuse("--endless writes only to stdout");
        }
        Ok(())
    }

    fn check_stdout(&self) -> Result<()> {
        if self.has_sheet() {
            return refuse("a Tiled map has a tile sheet beside it, so it needs -o FILE");
        }
        if self.format.is_binary && self.count > 1 {
            return refuse(
                "several binary files cannot share stdout: use -o with {seed} in the name",
            );
        }
        if self.format.has_tilesets && self.count > 1 {
            return refuse(
                "several Tiled maps cannot share stdout: use -o with {seed} in the name",
            );
        }
        Ok(())
    }

    fn check_combinations(&self) -> Result<()> {
        if self.keep_tilesets && !self.format.has_tilesets {
            return refuse(
                "--keep-tilesets needs a Tiled map as output: -o NAME.tmx, -o NAME.tmj or --format tmj",
            );
        }
        if self.keep_tilesets && self.scale > 1 {
            return refuse("--scale cannot enlarge the tilesets that --keep-tilesets keeps");
        }
        if self.endless && !self.format.can_be_endless() {
            return refuse("--endless writes only text or CSV");
        }
        if self.count > 1 && (self.endless || self.answer.is_some()) {
            return refuse("--count cannot be combined with --endless or --answer");
        }
        if self.endless && self.answer.is_some() {
            return refuse("--endless cannot be combined with --answer");
        }
        Ok(())
    }
}

fn format_of(path: &Path) -> Result<Option<&'static MapFormat>> {
    let format = destination::format_from_extension(path, &MapFormat::by_extension());
    format.map_err(|error| match is_recording_name(path) {
        true => Error::new(format!(
            "{} would be a recording, and not a map",
            path.display()
        ))
        .hint("`wavefold record` writes animations"),
        false => error,
    })
}

fn refuse(message: &str) -> Result<()> {
    Err(Error::new(message))
}
