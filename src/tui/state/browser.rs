//! The inputs that the browser offers: the built-ins, and then the user's own if there is one.
//!
//! Throughout, `launch` is what the view was started with.

use std::path::{Path, PathBuf};

use crate::error::printable;
use crate::input::{builtin, name_of_several};
use crate::options::Options;
use crate::tui::Launch;

pub struct Entry {
    pub name: String,
    pub description: &'static str,
}

pub fn entries(launch: &Launch) -> Vec<Entry> {
    let mut entries = Vec::new();
    for builtin in builtin::all() {
        entries.push(Entry {
            name: builtin.name.to_owned(),
            description: builtin.description,
        });
    }
    if !names_builtin(&launch.inputs) {
        let first = launch.inputs[0].to_string_lossy();
        entries.push(Entry {
            name: printable(&name_of_several(&first, launch.inputs.len())),
            description: "(yours)",
        });
    }
    entries
}

/// The entry of the built-in that `inputs` name, or else the last.
pub fn index_of(inputs: &[PathBuf], launch: &Launch) -> usize {
    builtin::names()
        .position(|name| inputs == [Path::new(name)])
        .unwrap_or_else(|| entries(launch).len() - 1)
}

/// What to show for the entry at `index`. Only the input that the view was started with gets the
/// options of the command line.
pub fn open(index: usize, launch: &Launch) -> Launch {
    let Some(name) = builtin::names().nth(index).map(Path::new) else {
        return launch.clone();
    };
    if launch.inputs == [name] && names_builtin(&launch.inputs) {
        return launch.clone();
    }

    // A file of the same name would win over the built-in, so then it is asked for by its own path.
    let input = match builtin::path(name) {
        Some(path) if name.exists() => path,
        _ => name.to_owned(),
    };
    Launch {
        inputs: vec![input],
        options: Options::new(),
        endless: false,
        ..*launch
    }
}

/// Whether `inputs` are the name of one built-in, and not that of another input too.
fn names_builtin(inputs: &[PathBuf]) -> bool {
    matches!(inputs, [input] if builtin::resolve(input) != *input)
}
