//! Where a command's result goes: a file that is replaced whole, or stdout.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::input::Files;
use crate::output::atomic::{Draft, writing};
use crate::timer::Untimed;

const STDOUT_BUFFER_BYTES: usize = 1 << 16;

/// The file that the path after `-o` names, unless that means stdout.
pub fn file(output: &Path) -> Option<&Path> {
    let is_stdout = output == "-" || output == "/dev/stdout";
    if is_stdout { None } else { Some(output) }
}

/// The format that `path`'s extension names, if it has an extension. `formats` has an entry for
/// each that is known.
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

/// Fails if stdout is a terminal. `what` is the binary output that would go there.
pub fn refuse_terminal(what: &str) -> Result<()> {
    if io::stdout().is_terminal() {
        let error = Error::new(format!("{what} is binary, and stdout is a terminal"));
        return Err(error.hint("pipe it into a program, or name a file with -o"));
    }
    Ok(())
}

/// Lets `write` write to stdout, through a buffer.
pub fn to_stdout<T>(write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    // The message reads "cannot write to stdout".
    let about_stdout = writing(Path::new("to stdout"));
    let mut out = BufWriter::with_capacity(STDOUT_BUFFER_BYTES, Untimed(io::stdout().lock()));
    let value = write(&mut out).map_err(&about_stdout)?;
    out.flush().map_err(Error::from).map_err(&about_stdout)?;
    Ok(value)
}

/// Unlike `print!`, this returns an error if stdout is closed.
pub fn print(bytes: &[u8]) -> Result<()> {
    to_stdout(|out| Ok(out.write_all(bytes)?))
}

/// Begins a file, unless it is one of the `inputs`.
pub fn draft(path: &Path, inputs: &Files) -> Result<Draft> {
    inputs.check_not_input(path)?;
    Draft::new(path)
}

/// Writes all of a result to `path`, or to stdout if there is none.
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
