//! The list of commands, and the choice between them.

use std::path::{Path, PathBuf};

use clap::error::ContextKind;
use clap::error::ErrorKind::{ArgumentConflict, DisplayHelp, UnknownArgument};
use clap::{ColorChoice, CommandFactory, Parser, Subcommand};

use super::{batch, check, completions, exit, export, generate, help, list, man, new};
use super::{record, report, view};
use crate::error::{Error, Result, nearest};
use crate::input::builtin;

#[derive(Parser)]
#[command(
    name = "wavefold",
    version,
    about = help::ABOUT,
    after_help = help::main_footer(),
    color = color_choice(),
    max_term_width = 120,
    args_override_self = true,
    args_conflicts_with_subcommands = true,
    disable_help_subcommand = true
)]
#[group(skip)]
pub struct Cli {
    #[command(flatten)]
    view: view::Args,

    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Write a finished map as text, PNG, CSV, JSON, TMX, TMJ or VOX
    Generate(generate::Args),
    /// Record one frame for each collapse
    Record(record::Args),
    /// Show what an input contains and what is wrong with it
    Check(check::Args),
    /// Run a list of jobs
    Batch(batch::Args),
    /// Write the problem as an answer-set program for clingo
    Export(export::Args),
    /// Name the built-in samples and tilesets
    List,
    /// Copy a built-in out, to edit it
    New(new::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Print the manual page
    Man,
}

impl Cli {
    /// Returns the exit code. Most commands have none of their own: they succeed or fail.
    pub fn run(self) -> Result<u8> {
        let Some(command) = self.command else {
            check_no_command_among(&self.view.inputs)?;
            return view::run(self.view, is_command);
        };
        match command {
            Command::Batch(args) => return batch::run(&args),
            Command::Check(args) => return check::run(&args),
            Command::Generate(args) => generate::run(&args)?,
            Command::Record(args) => record::run(&args)?,
            Command::Export(args) => export::run(&args)?,
            Command::List => list::run()?,
            Command::New(args) => new::run(&args, is_command)?,
            Command::Completions(args) => completions::run(&args, Self::command())?,
            Command::Man => man::run(Self::command())?,
        }
        Ok(exit::SUCCESS)
    }
}

/// Left to itself, clap colours even a dumb terminal if `CI` or `CLICOLOR` is set.
fn color_choice() -> ColorChoice {
    if report::is_terminal_dumb() {
        ColorChoice::Never
    } else {
        ColorChoice::Auto
    }
}

/// `usage`, or if that is the help and `-h` asked for it, a brief form of it.
pub fn briefly_if_asked(usage: clap::Error) -> clap::Error {
    if usage.kind() != DisplayHelp || std::env::args_os().any(|word| word == "--help") {
        return usage;
    }
    let brief = Cli::command()
        .mut_subcommands(help::brief)
        .try_get_matches();
    brief.err().unwrap_or(usage)
}

fn is_command(word: &str) -> bool {
    Command::has_subcommand(word)
}

/// A better error than `usage`, if its cause is a misspelt or late command. The bare command takes
/// that for its INPUT, and clap then blames the word after it.
pub fn misplaced_command(usage: &clap::Error) -> Option<Error> {
    if !matches!(usage.kind(), ArgumentConflict | UnknownArgument) {
        return None;
    }
    let words: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned())
        .collect();
    let first_word = words.first()?;
    if is_command(first_word) {
        return None;
    }

    let cli = Cli::command();
    for name in cli.get_subcommands().map(clap::Command::get_name) {
        if words.iter().any(|word| word == name) && !blames_unknown_flag(usage, name) {
            return Some(late_command(name));
        }
    }

    misspelt_command(first_word)
}

/// The bare command takes any word for one more INPUT, so clap sees no fault in a late or misspelt
/// command.
fn check_no_command_among(inputs: &[PathBuf]) -> Result<()> {
    for input in inputs {
        let word = input.to_string_lossy();
        if is_command(&word) && !input.exists() && inputs.len() > 1 {
            return Err(late_command(&word));
        }
    }
    match inputs {
        [first, _, ..] => misspelt_command(&first.to_string_lossy()).map_or(Ok(()), Err),
        _ => Ok(()),
    }
}

fn late_command(name: &str) -> Error {
    let error = Error::new(format!("the command `{name}` must come first"));
    error.hint(format!("write `wavefold {name} INPUT [OPTIONS]`"))
}

/// An error if `word` is no input, and is near the name of a command.
fn misspelt_command(word: &str) -> Option<Error> {
    let cli = Cli::command();
    let names: Vec<&str> = cli.get_subcommands().map(clap::Command::get_name).collect();
    let input = Path::new(word);
    let is_input = input.exists() || builtin::path(input).is_some();
    let is_misspelt = !is_input && nearest(word, names.iter().copied()).is_some();
    is_misspelt.then(|| Error::unknown("command", word, names))
}

/// Whether `usage` is about a long flag that the command `name` does not have either.
fn blames_unknown_flag(usage: &clap::Error, name: &str) -> bool {
    let blamed = usage.get(ContextKind::InvalidArg).map(ToString::to_string);
    let Some(flag) = blamed.as_ref().and_then(|word| word.strip_prefix("--")) else {
        return false;
    };
    let cli = Cli::command();
    let command = cli.find_subcommand(name);
    let mut arguments = command.into_iter().flat_map(clap::Command::get_arguments);
    usage.kind() == UnknownArgument && !arguments.any(|it| it.get_long() == Some(flag))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The compiler cannot check the names in `overrides_with` and `conflicts_with`.
    #[test]
    fn every_command_is_well_formed() {
        Cli::command().debug_assert();
    }
}
