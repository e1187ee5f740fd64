//! Tab completion for the `:` prompt.

use std::fs;

use super::command::COMMANDS;
use crate::input::builtin;
use crate::model::Model;
use crate::options::{declarations, lookup};
use crate::settings::Declaration;
use crate::settings::{ORDERS, TRANSITIONS, VIEWPOINTS};
use crate::sorting;
use crate::tui::state::options::WRAPS;

/// Returns the possible completions of the last word of `line`, sorted alphabetically.
pub fn candidates(line: &str, model: Option<&Model>) -> Vec<String> {
    let last = last_word(line);
    let option_names = || declarations().map(|option| option.name.to_owned());
    let mut words: Vec<String> = match line.trim_start_matches('-').split_once(' ') {
        None => COMMANDS
            .iter()
            .map(|it| it.0.to_owned())
            .chain(option_names())
            .collect(),
        Some(("unset", _)) => option_names().collect(),
        Some(("open", _)) => builtin::names()
            .map(str::to_owned)
            .chain(paths(last))
            .collect(),
        Some(("save" | "save!", rest)) if rest.contains(' ') => {
            vec!["format".into(), "scale".into()]
        }
        Some(("save" | "save!", _)) => paths(last),
        Some((name, _)) => lookup(name).map_or(Vec::new(), |option| values(option, last, model)),
    };
    words.retain(|word| word.starts_with(last));
    sorting::sort(&mut words);
    words.dedup();
    words
}

pub fn last_word(line: &str) -> &str {
    match line.rsplit_once(' ') {
        Some((_, word)) => word,
        None => line.trim_start_matches('-'),
    }
}

fn values(option: &Declaration, start: &str, model: Option<&Model>) -> Vec<String> {
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    match (option.name, option.value_name.unwrap_or_default(), model) {
        _ if option.is_path => paths(start),
        ("order", ..) => owned(&ORDERS.map(|(name, _)| name)),
        ("transitions", ..) => owned(&TRANSITIONS.map(|(name, _)| name)),
        ("level", ..) => owned(&VIEWPOINTS.map(|(name, _)| name)),
        ("wrap", ..) => owned(&WRAPS),
        (_, label, Some(model)) if label.contains("SYMBOL") || label.contains("EDGE") => {
            owned(&model.selectable_names())
        }
        _ => Vec::new(),
    }
}

/// Lists the paths in the folder of the half-typed path `start`. Paths of folders end in a slash.
fn paths(start: &str) -> Vec<String> {
    let folder = &start[..start.rfind('/').map_or(0, |slash| slash + 1)];
    let listing = fs::read_dir(if folder.is_empty() { "." } else { folder });
    let path = |entry: fs::DirEntry| {
        let slash = if entry.path().is_dir() { "/" } else { "" };
        format!("{folder}{}{slash}", entry.file_name().to_string_lossy())
    };
    listing.into_iter().flatten().flatten().map(path).collect()
}
