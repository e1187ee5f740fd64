//! `wavefold INPUT` on a terminal: the live view.

use std::time::Instant;

use clap::ArgMatches;

use super::report::{self, Stats};
use super::{destination, flags, shell, signals};
use crate::error::Result;
use crate::tui::{self, Depth, Launch};

/// Runs the view, and then prints the command that makes its last map again.
pub fn run(arguments: &ArgMatches) -> Result<u8> {
    let depth = match flags::get::<String>(arguments, "color-depth").as_deref() {
        Some("true") => Depth::True,
        Some("256") => Depth::Indexed,
        Some("16") => Depth::Basic,
        Some(_) => Depth::None,
        None => Depth::detect(),
    };
    let (input, options) = (flags::input_path(arguments), flags::options(arguments)?);
    let launch = Launch {
        input,
        options,
        depth,
        poll: arguments.get_flag("poll"),
        endless: arguments.get_flag("endless"),
    };
    // What the view saves goes into the current folder.
    let (started, _deferred) = (Instant::now(), signals::defer(Some(".".as_ref())));
    let farewell = tui::run(launch, report::note)?;
    if let Some(last) = farewell.last {
        last.run
            .iter()
            .for_each(|run| Stats::of(run, started).report(&run.generator));

        // The terminal may be gone, which is one of the ways to leave.
        _ = destination::to_stdout(|out| {
            Ok(writeln!(
                out,
                "wavefold generate {}",
                shell::spell(&last.input, &last.arguments)
            )?)
        });
    }
    Ok(farewell.code)
}
