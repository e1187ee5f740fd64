//! Turns the table of generation options, such as `--size` and `--seed`, into clap flags.
//!
//! TOML files and job lists use the same table, so these flags are built from the table and not
//! derived from a struct. This is the only module that looks up a flag's value by its name.

use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches, ValueHint};

use crate::error::Result;
use crate::options::{Options, declarations};
use crate::settings::Declaration;

/// The generation options on a command line, as they were typed.
///
/// clap does not check the values. A command calls `parse` when it needs them, so that a bad value
/// gets the same error on the command line as it does in a file.
pub struct GenerationOptions {
    given: Vec<GivenOption>,
}

struct GivenOption {
    /// The long flag without its leading dashes, such as `size` or `no-wrap`.
    name: String,
    value: String,
}

impl GenerationOptions {
    pub fn parse(&self) -> Result<Options> {
        let mut options = Options::new();
        for option in &self.given {
            options = options.set(&option.name, &option.value)?;
        }
        Ok(options)
    }

    /// Returns whether `arg` is one of the generation options. Their `--no-` forms do not count.
    pub fn defines(arg: &Arg) -> bool {
        declarations().any(|option| arg.get_id() == option.name)
    }
}

impl clap::Args for GenerationOptions {
    fn augment_args(mut command: Command) -> Command {
        for option in declarations() {
            command = match option.value_name {
                Some(value_name) => command.arg(flag_with_value(option, value_name)),
                None => command.arg(switch(option)).arg(negated_switch(option)),
            };
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for GenerationOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for option in declarations() {
            if option.value_name.is_some() {
                for value in matches.get_many::<String>(option.name).unwrap_or_default() {
                    given.push(GivenOption {
                        name: option.name.to_owned(),
                        value: value.clone(),
                    });
                }
            } else if let Some(name) = given_form(option, matches) {
                let value = "true".to_owned();
                given.push(GivenOption { name, value });
            }
        }
        Ok(Self { given })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let later = Self::from_arg_matches(matches)?;
        self.given.extend(later.given);
        Ok(())
    }
}

/// Returns `name` or `no-name`, whichever form of a switch was given last, if either was given.
fn given_form(option: &Declaration, matches: &ArgMatches) -> Option<String> {
    let forms = [option.name.to_owned(), negated_name(option)];
    forms.into_iter().find(|name| matches.get_flag(name))
}

fn flag(option: &Declaration) -> Arg {
    Arg::new(option.name)
        .long(option.name)
        .help(option.summary)
        .long_help(long_help(option))
        .help_heading(option.group.heading())
}

/// Returns what `--help` says about an option: its summary, its details, the kinds of map that
/// refuse it, and an example.
fn long_help(option: &Declaration) -> String {
    let mut help = format!("{}\n\n{}", option.summary, option.details);
    if option.repeats {
        help += " It may be repeated.";
    }
    let refusing = option.modes.refused_in();
    if !refusing.is_empty() {
        help += &format!(" It does not work with: {}.", refusing.join(", "));
    }
    format!("{help}\n\nExample: wavefold generate {}", option.example)
}

fn flag_with_value(option: &Declaration, value_name: &'static str) -> Arg {
    let action = if option.repeats {
        ArgAction::Append
    } else {
        ArgAction::Set
    };
    let mut arg = flag(option)
        .action(action)
        .value_name(value_name)
        .allow_negative_numbers(true)
        // Allow values that start with a hyphen where they make sense: a steering option may name
        // the glyph `-`, and the position after `--at` may be negative.
        .allow_hyphen_values(option.steers() || option.name == "at");

    if option.name == "pattern-size" {
        arg = arg.short('n');
    }
    if option.is_path {
        arg = arg.value_hint(ValueHint::FilePath);
    }
    arg
}

fn switch(option: &Declaration) -> Arg {
    flag(option).action(ArgAction::SetTrue)
}

/// Returns the hidden `--no-name` flag of a switch. If both forms are given, the later one wins.
fn negated_switch(option: &Declaration) -> Arg {
    let name = negated_name(option);
    Arg::new(&name)
        .long(&name)
        .action(ArgAction::SetTrue)
        .overrides_with(option.name)
        .help_heading(option.group.heading())
        .hide(true)
}

fn negated_name(option: &Declaration) -> String {
    format!("no-{}", option.name)
}
