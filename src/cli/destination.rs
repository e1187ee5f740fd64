//! Writes a command's result to stdout, or to a file that is replaced only once it is complete.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::input::Files;
use crate::output::atomic::{Draft, writing};
use crate::timer::Untimed;

const STDOUT_BUFFER_BYTES: usize = 1 << 16;

/// Returns the path that was given after `-o`, or `None` if it means stdout (`-` or `/dev/stdout`).
pub fn file(output: &Path) -> Option<&Path> {
    let is_stdout = output == "-" || output == "/dev/stdout";
    if is_stdout { None } else { Some(output) }
}

/// Looks up the extension of `path` in `formats`, a table of extensions and their formats. Returns
/// `None` if the path has no extension, and an error if the extension is not in the table.
pub fn format_from_extension<T: Copy>(path: &Path, formats: &[(&str, T)]) -> Result<Option<T>> {
    let Some(extension) = path.extension() else {
        return Ok(None);
    };
    let extension = extension.to_string_lossy().to_lowercase();
    for &(known, format) in formats {
        if known == extension {
            return Ok(Some(format));
        }
    }

    let known = formats.iter().map(|&(known, _)| known);
    let error = Error::unknown("output format", &extension, known);
    Err(error.hint("or choose one with --format"))
}

/// Fails if stdout is a terminal, which must not be sent binary data. `what` names the output in
/// the error message, such as "a recording".
pub fn refuse_terminal(what: &str) -> Result<()> {
    if io::stdout().is_terminal() {
        let error = Error::new(format!("{what} is binary, and stdout is a terminal"));
        return Err(error.hint("pipe it into a program, or name a file with -o"));
    }
    Ok(())
}

/// Calls `write` with a buffered stdout, and then flushes the buffer.
pub fn to_stdout<T>(write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    // "to stdout" poses as a file name, so that an error reads "cannot write to stdout".
    let about_stdout = writing(Path::new("to stdout"));
    let mut out = BufWriter::with_capacity(STDOUT_BUFFER_BYTES, Untimed(io::stdout().lock()));
    let value = write(&mut out).map_err(&about_stdout)?;
    out.flush().map_err(Error::from).map_err(&about_stdout)?;
    Ok(value)
}

/// Writes `bytes` to stdout. It returns an error if stdout is closed, where `print!` would panic.
pub fn print(bytes: &[u8]) -> Result<()> {
    to_stdout(|out| Ok(out.write_all(bytes)?))
}

/// Opens a draft, a temporary file that replaces `path` when it is committed. Fails if `path` is
/// one of the `inputs`, so that an input is never overwritten.
pub fn draft(path: &Path, inputs: &Files) -> Result<Draft> {
    inputs.check_not_input(path)?;
    Draft::new(path)
}

/// Calls `write` to produce a whole result, in the file at `path` or on stdout if `path` is `None`.
pub fn write(
    path: Option<&Path>,
    inputs: &Files,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let Some(path) = path else {
        return to_stdout(write);
    };
    let mut draft = draft(path, inputs)?;
    draft.fill(write)?;
    draft.commit()
}
