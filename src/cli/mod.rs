//! The `wavefold` command: flags in, exit code out.

mod batch;
mod builtins;
mod check;
mod destination;
mod export;
mod flags;
mod generate;
mod record;
mod report;
mod session;
mod signals;
mod view;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::ArgMatches;

use crate::error::{Error, ErrorKind, Result};

/// Runs the command that the program's arguments name.
pub fn main() -> ExitCode {
    let arguments = flags::command().get_matches();
    signals::install();
    let code = dispatch(&arguments).unwrap_or_else(|error| {
        // A reader that has seen enough is no failure.
        if error.io == Some(io::ErrorKind::BrokenPipe) { 0 } else { fail(&error) }
    });
    ExitCode::from(signals::exit_code().unwrap_or(code))
}

fn dispatch(arguments: &ArgMatches) -> Result<u8> {
    let Some((name, arguments)) = arguments.subcommand() else {
        let wants_view = io::stdout().is_terminal() && !flags::asks_for_output(arguments);
        return if wants_view { view::run(arguments) } else { generate::run(arguments).map(|()| 0) };
    };
    match name {
        "batch" => return batch::run(arguments),
        "check" => return check::run(arguments),
        "generate" => generate::run(arguments)?,
        "record" => record::run(arguments)?,
        "export" => export::run(arguments)?,
        "list" => builtins::list()?,
        "new" => builtins::copy(arguments)?,
        "man" => clap_mangen::Man::new(flags::command()).render(&mut io::stdout())?,
        "completions" => {
            // Into a buffer, because the generator panics if a write fails.
            let mut script = Vec::new();
            let shell = arguments.get_one::<clap_complete::Shell>("shell").copied();
            shell
                .into_iter()
                .for_each(|shell| clap_complete::generate(shell, &mut flags::command(), "wavefold", &mut script));
            io::stdout().write_all(&script)?;
        }
        other => unreachable!("`{other}` is defined in flags.rs but has no implementation"),
    }
    Ok(0)
}

/// Reports `error`, and returns its exit code.
fn fail(error: &Error) -> u8 {
    report::findings(&error.findings);
    match error.kind() {
        ErrorKind::NoSolution => 1,
        ErrorKind::Input => 2,
        ErrorKind::GaveUp => 3,
    }
}
