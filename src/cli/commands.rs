//! Defines wavefold's commands, runs the one that the user chose, and explains a command name that
//! is misspelt or in the wrong place.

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
    /// Write a finished map as text, as a picture or as a level for a game
    ///
    /// The map is printed on stdout as text, unless -o names a file or --format chooses another
    /// format. The same input, options and --seed give the same map.
    Generate(generate::Args),
    /// Record the making of a map as an animation or a video
    ///
    /// Each step of the search becomes one frame, unless --every or --duration drops some. The last
    /// frame is the map that `wavefold generate` makes from the same seed and options.
    Record(record::Args),
    /// Show what an input contains and what is wrong with it
    ///
    /// The report counts the input's tiles or patterns, and lists errors and warnings, such as a
    /// tile that nothing can touch. The exit code is 2 if the input has an error, and 0 if it has
    /// only warnings.
    Check(check::Args),
    /// Make all the maps that an XML job list asks for
    ///
    /// The list has the format of samples.xml in the original WaveFunctionCollapse program. Options
    /// on the command line override those in the list. An entry that fails does not stop the
    /// others, and wavefold exits with the highest exit code of any entry.
    Batch(batch::Args),
    /// Write the map's rules as an answer-set program for the clingo solver
    ///
    /// You can add rules of your own to the program before clingo solves it. To turn clingo's
    /// output into a map, pass it to `wavefold generate --answer` with the same input and options.
    Export(export::Args),
    /// List the built-in samples and tilesets
    ///
    /// Each line gives a name, a kind and a description. Use the name as the INPUT of another
    /// command, or pass it to `wavefold new` to get a copy that you can edit.
    List,
    /// Copy a built-in sample or tileset to files that you can edit
    ///
    /// wavefold then prints the command that opens the copy. It never overwrites a file, and it
    /// leaves nothing behind if it fails.
    New(new::Args),
    /// Print a tab-completion script for a shell
    ///
    /// The script completes wavefold's commands and flags. Save it where your shell looks for
    /// completions, or load it from the shell's start-up file.
    Completions(completions::Args),
    /// Print the manual page
    ///
    /// The page covers every command, and is in the roff format that `man` reads. Save it as
    /// wavefold.1, and open it with `man ./wavefold.1`.
    Man,
}

impl Cli {
    /// Runs the chosen command and returns the exit code. Only `batch`, `check` and the live view
    /// choose a code themselves. The other commands either succeed or return an error.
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

/// Chooses whether clap colours its help and errors. By default, clap would colour them even on a
/// dumb terminal if `CI` or `CLICOLOR` is set.
fn color_choice() -> ColorChoice {
    if report::is_terminal_dumb() {
        ColorChoice::Never
    } else {
        ColorChoice::Auto
    }
}

/// Returns the brief help, which lists only the common flags, if the user typed `-h`. clap delivers
/// help as an error, `usage`, which is returned unchanged in every other case.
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

/// Returns a clearer error than clap's `usage` if the user misspelt a command or did not put it
/// first, as in `wavefold genrate cave`. clap takes such a word for an INPUT of the live view, and
/// blames the word after it.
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

/// Fails if one of several `inputs` is really a command that is misspelt or does not come first, as
/// in `wavefold cave generate`. clap accepts that line, because any word can be one more INPUT.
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

/// Returns an "unknown command" error if `word` is spelt almost like a command, and names neither a
/// file nor a built-in.
fn misspelt_command(word: &str) -> Option<Error> {
    let cli = Cli::command();
    let names: Vec<&str> = cli.get_subcommands().map(clap::Command::get_name).collect();
    let input = Path::new(word);
    let is_input = input.exists() || builtin::path(input).is_some();
    let is_misspelt = !is_input && nearest(word, names.iter().copied()).is_some();
    is_misspelt.then(|| Error::unknown("command", word, names))
}

/// Returns whether clap's error `usage` complains of an unknown long flag that the command `name`
/// does not have either. Moving the command to the front would not fix that error.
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

    /// Has clap check the flag definitions, because the compiler cannot check the flag names in
    /// `overrides_with` and `conflicts_with`.
    #[test]
    fn every_command_is_well_formed() {
        Cli::command().debug_assert();
    }
}
