//! Chooses where the sheet of a Tiled map is saved. The user names only the map, so the sheet must
//! never replace a file that anyone still needs.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::sheet;
use crate::error::{Diagnostic, Result};
use crate::input::{Files, Finder};
use crate::limits;
use crate::model::Model;
use crate::output::atomic::{check_not_read_only, folder_of, is_own_picture};

/// The extensions of the files that can refer to a sheet.
const USER_EXTENSIONS: [&str; 7] = ["tmx", "tmj", "tsx", "tsj", "json", "xml", "toml"];
/// The text that the name of every sheet has. It keeps the sheet of `level.tmx` from being
/// overwritten if the same map is also saved as `level.png`.
const MARK: &str = ".tiles";

/// The files that refer to each sheet, by the sheet's name as `simplified` gives it.
type Users = FxHashMap<String, Vec<PathBuf>>;

pub struct SheetPaths {
    /// The bytes of the sheet, which are the same for every map of one model.
    content: Vec<u8>,
    /// The files that were read, and the tilesets that those list without using them.
    inputs: Vec<PathBuf>,
    /// The users of the sheets in each folder. A folder is searched once, when it is first needed.
    users: Mutex<FxHashMap<PathBuf, Users>>,
}

impl SheetPaths {
    pub fn new(model: &Arc<Model>, scale: usize, files: &Files) -> Result<Self> {
        let mut content = Vec::new();
        sheet::write(model, scale, &mut content)?;

        let mut inputs: Vec<PathBuf> = files.paths().map(Path::to_owned).collect();
        let mut finder = Finder::default();
        for link in model.tiled.iter().flat_map(|design| &design.tilesets) {
            let source = link.original.element.get("source");
            inputs.extend(source.map(|it| finder.locate_as_tiled(&link.original.folder, it)));
        }
        Ok(Self {
            content,
            inputs,
            users: Mutex::default(),
        })
    }

    /// Returns the first path that is free among `level.tiles.png`, `level.tiles-2.png` and so on, for
    /// a map such as `level.tmx`. A warning says why the first of them was passed over.
    pub fn choose(&self, map: &Path) -> (PathBuf, Option<Diagnostic>) {
        let numbered = |suffix: &str| map.with_extension(format!("{}{suffix}.png", &MARK[1..]));
        let usual = numbered("");
        let Some(obstacle) = self.obstacle(&usual, map) else {
            return (usual, None);
        };
        let mut others = (2u64..).map(|number| numbered(&format!("-{number}")));
        let path = others.find(|path| self.obstacle(path, map).is_none());
        let path = path.expect("a folder has fewer files than there are numbers");
        let message = format!(
            "the sheet is saved as {}, because {} {obstacle}",
            path.display(),
            usual.display()
        );
        (path, Some(Diagnostic::warning(message)))
    }

    /// Says why the sheet of `map` must not be saved at `path`, if it must not.
    fn obstacle(&self, path: &Path, map: &Path) -> Option<String> {
        let existing = path.symlink_metadata().ok()?;
        if existing.is_symlink() {
            return Some("is a link".to_owned());
        }
        if check_not_read_only(path).is_err() {
            return Some("is read-only".to_owned());
        }
        let has_same_length = existing.is_file() && existing.len() == self.content.len() as u64;
        if has_same_length && fs::read(path).is_ok_and(|bytes| bytes == self.content) {
            return None;
        }
        if !is_own_picture(path) {
            return Some("is not a sheet as wavefold wrote it".to_owned());
        }
        if self.inputs.iter().any(|input| is_same_file(input, path)) {
            return Some("is an input".to_owned());
        }

        let mut by_folder = self.users.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = folder_of(path);
        let users = by_folder
            .entry(folder.to_owned())
            .or_insert_with(|| self.find_users(folder));
        let users = users.get(&simplified(&path.file_name()?.to_string_lossy()))?;
        let other = users.iter().find(|user| !is_same_file(user, map))?;
        Some(format!("is needed by {}", other.display()))
    }

    /// Searches the inputs and the files of `folder` for the names of sheets.
    fn find_users(&self, folder: &Path) -> Users {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut users = Users::default();
        for path in entries
            .map(|entry| entry.path())
            .chain(self.inputs.iter().cloned())
        {
            for name in sheets_named_in(&path) {
                users.entry(name).or_default().push(path.clone());
            }
        }
        users
    }
}

fn sheets_named_in(path: &Path) -> Vec<String> {
    let extension = path.extension().unwrap_or_default();
    let may_be_user = USER_EXTENSIONS
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it));
    let is_readable = |it: fs::Metadata| it.is_file() && it.len() <= limits::FILE_BYTES;
    if !may_be_user || !path.metadata().is_ok_and(is_readable) {
        return Vec::new();
    }
    let bytes = fs::read(path).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes).replace("&amp;", "&");
    let strings = text
        .split(['"', '\''])
        .filter(|string| string.contains(MARK));
    strings.map(simplified).collect()
}

/// Reduces a file's name or path to what every way of writing it has in common. Two sheets may then
/// have the same name, which errs on the safe side.
fn simplified(reference: &str) -> String {
    let name = reference
        .rsplit(['/', '\\', '"', '\'', ';'])
        .next()
        .unwrap_or_default();
    name.to_lowercase()
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    // Opening a pipe could block for ever.
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}
