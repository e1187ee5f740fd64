//! Watches a set of files, and calls back when their content changes.
//!
//! Editors save a file by truncating it, by renaming another file over it, or by deleting and
//! recreating it. This module therefore watches the folders that hold the files. An event only
//! triggers a check of whether the files' content differs from what was loaded. A burst of events
//! thus counts as one change, and merely reading or touching a file counts as none.

mod burst;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{env, thread};

use notify::{Config, ErrorKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use crate::input::{Files, builtin, fold_name, is_tile_name};
use burst::Burst;

const POLL_INTERVAL: Duration = Duration::from_millis(250);

/// The number of ancestor folders that are watched for each file, so that renaming or replacing one
/// of those folders is noticed too.
const MAX_FOLDERS_ABOVE: usize = 4;
/// The most symbolic links that are followed in a chain from a watched path.
const MAX_LINKS: usize = 8;

enum Message {
    Follow(Files),
    Event(notify::Event),
    /// The system's file watcher has reported an error and may send no more events, so the worker
    /// must switch to polling.
    Failed,
    Stop,
}

/// A handle to a background thread that watches files for changes. Dropping the handle stops the
/// thread.
pub struct Watch {
    sender: Sender<Message>,
}

impl Watch {
    /// Starts a background thread that calls `changed` after each change to the watched files. If
    /// `poll` is set, or if the system cannot report changes, the thread checks the files several
    /// times a second instead of waiting for events.
    pub fn new(poll: bool, changed: impl Fn() + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let events = sender.clone();
        let working_folder = env::current_dir().unwrap_or_default();
        thread::spawn(move || {
            let watcher = if poll { None } else { system_watcher(events) };
            let worker = Worker {
                watcher,
                working_folder,
                files: Files::default(),
                watched: WatchedPaths::default(),
                burst: None,
            };
            worker.run(&messages, changed);
        });
        Self { sender }
    }

    /// Replaces the set of watched files with `files`. If one of them has already changed since it
    /// was read, that is reported as a change too.
    pub fn follow(&self, files: Files) {
        _ = self.sender.send(Message::Follow(files));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.sender.send(Message::Stop);
    }
}

/// Creates a watcher that forwards the operating system's file events to `events`. Returns `None`
/// if the system cannot provide one.
fn system_watcher(events: Sender<Message>) -> Option<RecommendedWatcher> {
    let forward = move |event: notify::Result<notify::Event>| {
        _ = events.send(event.map_or(Message::Failed, Message::Event));
    };
    // Ask only for changes and closes. The default also reports when a file is opened, so each
    // check of the files would trigger another check.
    let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
    let config = Config::default().with_event_kinds(kinds);
    RecommendedWatcher::new(forward, config).ok()
}

/// The state of the background thread that does the watching for a `Watch`.
struct Worker {
    /// The operating system's file watcher, or `None` if the files are polled instead.
    watcher: Option<RecommendedWatcher>,
    /// The path that the working folder had at the start.
    working_folder: PathBuf,
    files: Files,
    watched: WatchedPaths,
    burst: Option<Burst>,
}

impl Worker {
    fn run(mut self, messages: &Receiver<Message>, changed: impl Fn()) {
        loop {
            match messages.recv_timeout(self.time_to_next_look()) {
                Ok(Message::Follow(files)) => {
                    self.files = files;
                    self.rewatch();
                    self.burst().add_doubt();
                }
                Ok(Message::Event(event)) => self.note(&event),
                Ok(Message::Failed) => self.watcher = None,
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    self.burst = None;
                    self.follow_working_folder();
                    self.rewatch();
                    let has_changed = self.files.refresh();
                    if has_changed {
                        changed();
                    }
                }
            }
        }
    }

    /// Moves into the working folder if it has been deleted and made again. A process otherwise stays
    /// in the deleted folder, where no relative path leads anywhere.
    fn follow_working_folder(&self) {
        if env::current_dir().ok().as_ref() != Some(&self.working_folder) {
            _ = env::set_current_dir(&self.working_folder);
        }
    }

    fn time_to_next_look(&self) -> Duration {
        match &self.burst {
            Some(burst) => burst.deadline().saturating_duration_since(Instant::now()),
            None if self.watcher.is_some() => Duration::MAX,
            None => POLL_INTERVAL,
        }
    }

    /// Adds `event` to the current burst of events, if it may concern one of the watched files.
    fn note(&mut self, event: &notify::Event) {
        if is_vague(event) {
            self.burst().add_doubt();
            return;
        }
        for path in &event.paths {
            if self.watched.contains(path) {
                self.burst().add_event(event.kind, path);
            }
        }
    }

    /// Returns the current burst of events, and starts a new burst if there is none.
    fn burst(&mut self) -> &mut Burst {
        self.burst.get_or_insert_with(Burst::new)
    }

    /// Updates the set of folders that the system watches. Every folder is registered again,
    /// because it may have been replaced by another folder of the same name. Falls back to polling
    /// if the watcher fails.
    fn rewatch(&mut self) {
        let Some(watcher) = &mut self.watcher else {
            return;
        };
        let wanted = WatchedPaths::of(&self.files, &self.working_folder);
        for folder in self.watched.names.keys() {
            if !wanted.names.contains_key(folder) {
                _ = watcher.unwatch(folder);
            }
        }
        self.watched = wanted;

        for folder in self.watched.names.keys() {
            let result = watcher.watch(folder, RecursiveMode::NonRecursive);
            if result.is_err_and(|error| is_fatal(&error)) {
                self.watcher = None;
                return;
            }
        }
    }
}

/// Returns whether `event` could concern any file, because it names no path or reports that other
/// events were lost.
fn is_vague(event: &notify::Event) -> bool {
    event.paths.is_empty() || event.need_rescan()
}

/// Returns whether a failure to watch a folder means that changes could be missed. A missing folder
/// is harmless, because the watch on its parent reports when the folder comes back.
fn is_fatal(error: &notify::Error) -> bool {
    !matches!(error.kind, ErrorKind::PathNotFound)
}

/// The folders and file names for which a file system event may mean that an input has changed.
#[derive(Default)]
struct WatchedPaths {
    /// Maps the canonical path of each watched folder to the names of the entries in it whose
    /// events matter.
    names: BTreeMap<PathBuf, BTreeSet<String>>,
    /// The folders of tile images. An event on any image in such a folder matters, even on a new
    /// image.
    tile_folders: BTreeSet<PathBuf>,
}

impl WatchedPaths {
    fn of(files: &Files, working_folder: &Path) -> Self {
        let mut watched = Self::default();
        for path in files.paths().chain(files.folders()) {
            if builtin::file(path).is_none() {
                watched.add(path, MAX_LINKS);
                watched.add(&working_folder.join(path), MAX_LINKS);
            }
        }
        for folder in files.folders() {
            if let Ok(folder) = folder.canonicalize() {
                watched.names.entry(folder.clone()).or_default();
                watched.tile_folders.insert(folder);
            }
        }
        watched
    }

    /// Adds `path` and its nearest ancestor folders to the watched paths. If any of them is a
    /// symbolic link, its target is added in the same way, through at most `links_left` links.
    fn add(&mut self, path: &Path, links_left: usize) {
        let path = std::path::absolute(path).unwrap_or_default();
        let entries = path.ancestors().filter_map(FolderEntry::of);
        for FolderEntry { folder, name } in entries.take(MAX_FOLDERS_ABOVE) {
            let names = self.names.entry(folder.clone()).or_default();
            let is_new = names.insert(fold_name(name));
            if is_new
                && links_left > 0
                && let Ok(target) = folder.join(name).read_link()
            {
                self.add(&folder.join(target), links_left - 1);
            }
        }
    }

    fn contains(&self, path: &Path) -> bool {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return false;
        };
        if self.tile_folders.contains(folder) && is_tile_name(path) {
            return true;
        }
        let names = self.names.get(folder);
        names.is_some_and(|names| names.contains(&fold_name(name)))
    }
}

/// A path in the form in which file system events report it: the canonical path of its folder, and
/// its own file name.
struct FolderEntry<'a> {
    folder: PathBuf,
    name: &'a OsStr,
}

impl<'a> FolderEntry<'a> {
    /// Splits `path` into its canonical parent folder and its file name. Returns `None` if the
    /// parent folder does not exist.
    fn of(path: &'a Path) -> Option<Self> {
        Some(Self {
            folder: path.parent()?.canonicalize().ok()?,
            name: path.file_name()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, io};

    use notify::event::{Event, EventKind, Flag};

    use super::*;

    #[test]
    fn lost_events_concern_every_file() {
        let event = Event::new(EventKind::Other).add_path("/elsewhere".into());
        assert!(!is_vague(&event));
        assert!(is_vague(&event.set_flag(Flag::Rescan)));
    }

    #[test]
    fn a_folder_that_cannot_be_watched_calls_for_polling() {
        let denied = notify::Error::io(io::ErrorKind::PermissionDenied.into());
        assert!(is_fatal(&denied));
        assert!(!is_fatal(&notify::Error::path_not_found()));
    }

    #[test]
    fn changes_are_still_seen_after_the_watcher_fails() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("s.txt");
        fs::write(&path, "a").unwrap();
        let mut files = Files::default();
        files.read(&path).unwrap();

        let (unheard, _) = mpsc::channel();
        let worker = Worker {
            watcher: system_watcher(unheard),
            working_folder: env::current_dir().unwrap(),
            files,
            watched: WatchedPaths::default(),
            burst: None,
        };
        let (sender, messages) = mpsc::channel();
        let (changed, changes) = mpsc::channel();
        thread::spawn(move || worker.run(&messages, || _ = changed.send(())));

        sender.send(Message::Failed).unwrap();
        for content in ["b", "c"] {
            fs::write(&path, content).unwrap();
            changes.recv_timeout(Duration::from_secs(60)).unwrap();
        }
    }
}
