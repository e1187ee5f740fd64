//! `wavefold INPUT` on a terminal: the live view.

use std::path::Path;
use std::time::Instant;

use clap::ArgMatches;

use super::report::{self, Stats};
use super::{destination, flags, signals};
use crate::error::{Result, is_unprintable};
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
    let launch =
        Launch { input, options, depth, poll: arguments.get_flag("poll"), endless: arguments.get_flag("endless") };
    let (started, _deferred) = (Instant::now(), signals::defer());
    let farewell = tui::run(launch, report::note)?;
    if let Some(last) = farewell.last {
        last.run.iter().for_each(|run| Stats::of(run, started).report(&run.generator));
        let words: Vec<String> =
            [as_input(&last.input)].iter().chain(&last.arguments).map(|word| quote(word)).collect();
        // The terminal may be gone, which is one of the ways to leave.
        _ = destination::to_stdout(|out| Ok(writeln!(out, "wavefold generate {}", words.join(" "))?));
    }
    Ok(farewell.code)
}

/// A path as an argument that is taken for neither a flag nor a command.
pub fn as_input(path: &Path) -> String {
    let text = path.display().to_string();
    let is_misleading = (text.starts_with('-') && text != "-") || flags::command().find_subcommand(&text).is_some();
    if is_misleading { format!("./{text}") } else { text }
}

/// A word as a POSIX shell must be given it.
pub fn quote(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./,:+@".contains(c)) {
        return word.to_owned();
    }
    if !word.contains(is_unprintable) {
        return format!("'{}'", word.replace('\'', r"'\''"));
    }
    let escaped = word
        .bytes()
        .map(|byte| if byte.is_ascii_alphanumeric() { char::from(byte).to_string() } else { format!("\\{byte:03o}") });
    format!("$'{}'", escaped.collect::<String>())
}
