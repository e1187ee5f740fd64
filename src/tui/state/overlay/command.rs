//! Parses a line that was typed at the `:` prompt into a command.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::options::lookup;
use crate::settings::Declaration;
use crate::settings::parse_within;
use crate::tui::export::{Destination, ExportKind};

/// The prompt's commands, each with its help text. Any other first word is taken as an option's
/// name.
pub const COMMANDS: [(&str, &str); 5] = [
    (
        "open",
        "open FILE...: show another input, or go on with a saved painting",
    ),
    (
        "save",
        "save FILE [scale K] [format F]: save as the extension says, or as gif or pins",
    ),
    (
        "save!",
        "save! FILE: save, and overwrite the file if it exists",
    ),
    (
        "unset",
        "unset OPTION: go back to the input's own value for the option",
    ),
    ("quit", "quit"),
];
const MAX_SCALE: usize = 64;

pub enum Command {
    Set {
        name: String,
        value: String,
    },
    Unset(String),
    Open(Vec<PathBuf>),
    Save {
        kind: ExportKind,
        destination: Destination,
    },
    Quit,
}

impl Command {
    /// Parses a line of the prompt. An option is written as on the command line, with or without
    /// its dashes: `size 40` or `--size=40`.
    pub fn parse(line: &str) -> Result<Self> {
        let line = line.trim().trim_start_matches('-');
        let (name, rest) = line.split_once([' ', '=']).unwrap_or((line, ""));
        let words = words(rest);
        match (name, &words[..]) {
            ("quit" | "q", []) => Ok(Self::Quit),
            ("unset", [name]) => Ok(Self::Unset(name.trim_start_matches('-').to_owned())),
            ("open", [_, ..]) if !words.iter().any(|word| word == "-") => {
                Ok(Self::Open(words.iter().map(PathBuf::from).collect()))
            }
            ("save" | "save!", [path, settings @ ..]) => save(path, settings, name == "save!"),
            _ => match COMMANDS.iter().find(|command| command.0 == name) {
                Some((_, usage)) => Err(Error::new(format!("expected {usage}"))),
                None => set(name, lookup(name)?, &words.join(" ")),
            },
        }
    }
}

fn set(name: &str, option: &Declaration, value: &str) -> Result<Command> {
    let value = match (option.value_name, value) {
        (None, "") => "true",
        (Some(label), "") => return Err(Error::new(format!("expected {name} {label}"))),
        (_, "-") if option.is_path => {
            return Err(Error::new("the view cannot read standard input now"));
        }
        _ => value,
    };
    Ok(Command::Set {
        name: name.to_owned(),
        value: value.to_owned(),
    })
}

fn save(path: &str, settings: &[String], may_replace: bool) -> Result<Command> {
    let mut destination = Destination {
        path: path.into(),
        scale: None,
        may_replace,
    };
    let extension = destination.path.extension().unwrap_or_default();
    let mut format = extension.to_string_lossy().to_lowercase();
    for setting in settings.chunks(2) {
        match (setting[0].trim_start_matches('-'), setting.get(1)) {
            ("scale", Some(value)) => {
                let scale = parse_within(value, 1..=MAX_SCALE);
                destination.scale =
                    Some(scale.map_err(|why| Error::new(format!("invalid scale: {why}")))?);
            }
            ("format", Some(value)) => format.clone_from(value),
            _ => {
                return Err(Error::new(
                    "expected `scale K` or `format F` after the file's name",
                ));
            }
        }
    }
    let kind = ExportKind::named(&format)?;
    Ok(Command::Save { kind, destination })
}

/// Splits `text` into words at spaces, except for spaces inside quotes.
fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut open_quote = None;
    for letter in text.chars() {
        let word = words.last_mut().expect("there is a word");
        match (letter, open_quote) {
            ('\'' | '"', None) if word.is_empty() => open_quote = Some(letter),
            (_, Some(quote)) if letter == quote => open_quote = None,
            (' ', None) => words.push(String::new()),
            _ => word.push(letter),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}
