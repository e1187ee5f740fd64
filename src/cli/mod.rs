//! The `wavefold` program: parses the command line, runs a command and returns an exit code.

// The commands, one in each module. A command starts at its module's `run` function.
mod batch;
mod check;
mod completions;
mod export;
mod generate;
mod list;
mod man;
mod new;
mod record;
mod view;

// The modules that define and parse the command line.
mod commands;
mod flags;
mod generation_options;
mod help;

// The helper modules that several commands share.
mod alarm;
mod destination;
mod exit;
mod progress;
mod report;
mod shell;
mod signals;
mod stats;
mod task;

use std::process::ExitCode;

use clap::Parser;

use crate::input;
use commands::Cli;

/// Runs the command that the program's arguments name.
pub fn main() -> ExitCode {
    report::enable_escape_codes();
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) => match commands::misplaced_command(&usage) {
            Some(error) => return ExitCode::from(exit::fail(&error)),
            None => commands::briefly_if_asked(usage).exit(),
        },
    };

    exit::clean_up_on_panic();
    signals::install();
    input::keep_pipes();
    let code = match cli.run() {
        Ok(code) => code,
        // A reader such as `head` may close the pipe early, and that is not a failure.
        Err(error) if error.is_broken_pipe() => exit::SUCCESS,
        Err(error) => exit::fail(&error),
    };
    signals::give_way();
    ExitCode::from(code)
}
