//! The bridge between clap and the table of generation options.
//!
//! TOML files and job lists share that table, so its flags are built from it and not derived. This
//! is the only place that reads a flag's value by its name.

use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches, ValueHint};

use crate::error::Result;
use crate::options::{Options, SPECS, Spec};

/// The generation options on a command line, as they were typed.
///
/// Clap does not check the values. A command calls `parse` when it needs them, so that a bad one
/// gets the same diagnostic as it does in a file.
pub struct GenerationOptions {
    given: Vec<GivenOption>,
}

struct GivenOption {
    /// The long flag without its dashes, which may be a `no-` form.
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

    /// Whether `arg` is one of the generation options. Their `--no-` forms do not count.
    pub fn defines(arg: &Arg) -> bool {
        SPECS.iter().any(|spec| arg.get_id() == spec.name)
    }
}

impl clap::Args for GenerationOptions {
    fn augment_args(mut command: Command) -> Command {
        for spec in SPECS.iter() {
            command = match spec.value {
                Some(value_name) => command.arg(flag_with_value(spec, value_name)),
                None => command.arg(switch(spec)).arg(negated_switch(spec)),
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
        for spec in SPECS.iter() {
            if spec.value.is_some() {
                for value in matches.get_many::<String>(spec.name).unwrap_or_default() {
                    given.push(GivenOption {
                        name: spec.name.to_owned(),
                        value: value.clone(),
                    });
                }
            } else if let Some(name) = given_form(spec, matches) {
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

/// Which of a switch's two names was given last, if either was given.
fn given_form(spec: &Spec, matches: &ArgMatches) -> Option<String> {
    let forms = [spec.name.to_owned(), negated_name(spec)];
    forms.into_iter().find(|name| matches.get_flag(name))
}

fn flag(spec: &Spec) -> Arg {
    Arg::new(spec.name)
        .long(spec.name)
        .help(spec.help)
        .help_heading(spec.group)
}

fn flag_with_value(spec: &Spec, value_name: &'static str) -> Arg {
    let action = if spec.repeats {
        ArgAction::Append
    } else {
        ArgAction::Set
    };
    let mut arg = flag(spec)
        .action(action)
        .value_name(value_name)
        .allow_negative_numbers(true)
        // The steering options take symbols, and a glyph may be a hyphen. A position may be
        // negative.
        .allow_hyphen_values(spec.steers() || spec.name == "at");

    if spec.name == "pattern-size" {
        arg = arg.short('n');
    }
    if spec.is_path() {
        arg = arg.value_hint(ValueHint::FilePath);
    }
    arg
}

fn switch(spec: &Spec) -> Arg {
    flag(spec).action(ArgAction::SetTrue)
}

/// The hidden `--no-name`. Of that and `--name`, the later one wins.
fn negated_switch(spec: &Spec) -> Arg {
    let name = negated_name(spec);
    Arg::new(&name)
        .long(&name)
        .action(ArgAction::SetTrue)
        .overrides_with(spec.name)
        .help_heading(spec.group)
        .hide(true)
}

fn negated_name(spec: &Spec) -> String {
    format!("no-{}", spec.name)
}
