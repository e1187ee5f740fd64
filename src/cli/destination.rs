//! Where a command's result goes: a file that is replaced whole, or stdout.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::flags;
use crate::error::{Error, Result};
use crate::input::Files;
use crate::output::atomic::{Draft, writing};

/// The `-o` path, unless that means stdout.
pub fn path(arguments: &ArgMatches) -> Option<PathBuf> {
    flags::get::<PathBuf>(arguments, "output").filter(|path| path != "-" && path != "/dev/stdout")
}

/// The format that `--format` names, or else the one that `path`'s extension does.
pub fn format<T: Copy>(
    arguments: &ArgMatches,
    path: Option<&Path>,
    formats: &[(&str, T)],
) -> Result<Option<T>> {
    let extension = || Some(path?.extension()?.to_string_lossy().to_lowercase());
    let Some(name) = flags::get::<String>(arguments, "format").or_else(extension) else {
        return Ok(None);
    };
    match formats.iter().find(|format| format.0 == name) {
        Some(format) => Ok(Some(format.1)),
        None => Err(Error::unknown(
            "output format",
            &name,
            formats.iter().map(|format| format.0),
        )
        .hint("or choose one with --format")),
    }
}

pub fn refuse_terminal(what: &str) -> Result<()> {
    match io::stdout().is_terminal() {
        true => Err(
            Error::new(format!("{what} is binary, and stdout is a terminal"))
                .hint("pipe it into a program, or name a file with -o"),
        ),
        false => Ok(()),
    }
}

pub fn to_stdout<T>(write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out)
        .and_then(|value| Ok(out.flush().map(|()| value)?))
        .map_err(writing(Path::new("to stdout")))
}

/// Begins a file, unless it is one of the inputs.
pub fn draft(path: &Path, files: &Files) -> Result<Draft> {
    files.protect(path)?;
    Draft::new(path)
}

/// Writes all of a result to `path`, or to stdout if there is none.
pub fn write(
    path: Option<&Path>,
    files: &Files,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let Some(path) = path else {
        return to_stdout(write);
    };
    let _deferred = super::signals::defer(Some(path));
    let mut draft = draft(path, files)?;
    draft.fill(write)?;
    draft.commit()
}
