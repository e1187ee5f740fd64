//! The `wavefold` command: flags in, exit code out.

mod batch;
mod builtins;
mod check;
mod destination;
mod export;
mod flags;
mod generate;
mod manuals;
mod record;
mod report;
mod shell;
mod signals;
mod task;
mod view;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::ArgMatches;

use crate::error::{Error, ErrorKind, Result, nearest};

/// Runs the command that the program's arguments name.
pub fn main() -> ExitCode {
    let arguments = match flags::command().try_get_matches() {
        Ok(arguments) => arguments,
        Err(usage) => {
            return misplaced_command(&usage)
                .map_or_else(|| usage.exit(), |error| fail(&error).into());
        }
    };
    signals::install();
    let code = dispatch(&arguments).unwrap_or_else(|error| {
        // A reader that has seen enough is no failure.
        if error.is_broken_pipe() {
            0
        } else {
            fail(&error)
        }
    });
    ExitCode::from(signals::exit_code().unwrap_or(code))
}

/// The bare command takes a misspelt or late command for its INPUT, and clap then blames the word after it.
fn misplaced_command(usage: &clap::Error) -> Option<Error> {
    use clap::error::ErrorKind::{ArgumentConflict, UnknownArgument};
    let (command, words): (_, Vec<String>) = (
        flags::command(),
        std::env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned())
            .collect(),
    );
    let names = || command.get_subcommands().map(clap::Command::get_name);
    let first = words.first().filter(|first| {
        matches!(usage.kind(), ArgumentConflict | UnknownArgument)
            && !names().any(|name| name == *first)
    })?;
    match names().find(|name| words.iter().any(|word| word == name)) {
        Some(name) => Some(
            Error::new(format!("the command `{name}` must come first"))
                .hint(format!("write `wavefold {name} INPUT [OPTIONS]`")),
        ),
        None => nearest(first, names()).map(|_| Error::unknown("command", first, names())),
    }
}

fn dispatch(arguments: &ArgMatches) -> Result<u8> {
    let Some((name, arguments)) = arguments.subcommand() else {
        let wants_view = io::stdout().is_terminal() && !flags::asks_for_output(arguments);
        return if wants_view {
            view::run(arguments)
        } else {
            generate::run(arguments).map(|()| 0)
        };
    };
    match name {
        "batch" => return batch::run(arguments),
        "check" => return check::run(arguments),
        "generate" => generate::run(arguments)?,
        "record" => record::run(arguments)?,
        "export" => export::run(arguments)?,
        "list" => builtins::list()?,
        "new" => builtins::copy(arguments)?,
        "man" => manuals::man()?,
        "completions" => manuals::completions(arguments)?,
        other => unreachable!("`{other}` is defined in flags.rs but has no implementation"),
    }
    Ok(0)
}

/// Reports `error`, and returns its exit code.
fn fail(error: &Error) -> u8 {
    report::diagnostics(&error.diagnostics);
    match error.kind() {
        ErrorKind::NoSolution => 1,
        ErrorKind::Input => 2,
        ErrorKind::GaveUp => 3,
    }
}
