//! A set of files becomes "changed" events.
//!
//! Editors save by truncating, by renaming over and by deleting, so it is folders that are watched,
//! not files. An event only prompts a look: what counts is whether the files' content differs from
//! what was loaded. That makes a burst one change, and reading or touching a file none.

mod burst;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use notify::{Config, ErrorKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use crate::input::{Files, builtin, fold_name, is_tile_name};
use burst::Burst;

const POLL_INTERVAL: Duration = Duration::from_millis(250);

/// How many of the folders above a file are watched.
const MAX_FOLDERS_ABOVE: usize = 4;
/// How long a chain of symbolic links is followed.
const MAX_LINKS: usize = 8;

enum Message {
    Follow(Files),
    Event(notify::Event),
    /// The system's watcher has met an error, and may report no more.
    Failed,
    Stop,
}

/// Watches until it is dropped.
pub struct Watch {
    sender: Sender<Message>,
}

impl Watch {
    /// Calls `changed`, on another thread, after each change. With `poll`, or if the system cannot
    /// report changes, it looks at the files several times a second.
    pub fn new(poll: bool, changed: impl Fn() + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let events = sender.clone();
        thread::spawn(move || {
            let watcher = if poll { None } else { system_watcher(events) };
            let worker = Worker {
                watcher,
                files: Files::default(),
                watched: WatchedPaths::default(),
                burst: None,
            };
            worker.run(&messages, changed);
        });
        Self { sender }
    }

    /// Watches these files from now on, and no others. If they have changed since they were read,
    /// that counts.
    pub fn follow(&self, files: Files) {
        _ = self.sender.send(Message::Follow(files));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.sender.send(Message::Stop);
    }
}

/// A watcher that sends what the system reports to `events`, if the system can.
fn system_watcher(events: Sender<Message>) -> Option<RecommendedWatcher> {
    let forward = move |event: notify::Result<notify::Event>| {
        _ = events.send(event.map_or(Message::Failed, Message::Event));
    };
    // The default also reports files being opened, so that every look would prompt another.
    let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
    let config = Config::default().with_event_kinds(kinds);
    RecommendedWatcher::new(forward, config).ok()
}

/// The thread behind a `Watch`.
struct Worker {
    /// `None` when polling.
    watcher: Option<RecommendedWatcher>,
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
                    self.rewatch();
                    let has_changed = self.files.refresh();
                    if has_changed {
                        changed();
                    }
                }
            }
        }
    }

    fn time_to_next_look(&self) -> Duration {
        match &self.burst {
            Some(burst) => burst.deadline().saturating_duration_since(Instant::now()),
            None if self.watcher.is_some() => Duration::MAX,
            None => POLL_INTERVAL,
        }
    }

    /// Adds to the burst what `event` says about the watched files.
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

    /// Starts a burst, if there is none.
    fn burst(&mut self) -> &mut Burst {
        self.burst.get_or_insert_with(Burst::new)
    }

    /// A folder may have been replaced by another of the same name, so each is asked for again.
    /// Falls back to polling if the watcher fails.
    fn rewatch(&mut self) {
        let Some(watcher) = &mut self.watcher else {
            return;
        };
        let wanted = WatchedPaths::of(&self.files);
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

/// An event that names no path, or says that others were lost, may be about anything.
fn is_vague(event: &notify::Event) -> bool {
    event.paths.is_empty() || event.need_rescan()
}

/// Whether changes could go unreported. If a folder is gone, the one above it reports its return.
fn is_fatal(error: &notify::Error) -> bool {
    !matches!(error.kind, ErrorKind::PathNotFound)
}

/// The paths at which an event may mean a change.
#[derive(Default)]
struct WatchedPaths {
    /// The real path of each folder to watch, and the names in it that matter.
    names: BTreeMap<PathBuf, BTreeSet<String>>,
    /// The folders in which any image matters.
    tile_folders: BTreeSet<PathBuf>,
}

impl WatchedPaths {
    fn of(files: &Files) -> Self {
        let mut watched = Self::default();
        for path in files.paths().chain(files.folders()) {
            if builtin::file(path).is_none() {
                watched.add(path, MAX_LINKS);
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

    /// Adds `path`, the nearest folders above it, and whatever any of those link to, up to
    /// `links_left` deep.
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

/// A path as events report it: the real path of its folder, and its own name.
struct FolderEntry<'a> {
    folder: PathBuf,
    name: &'a OsStr,
}

impl<'a> FolderEntry<'a> {
    /// `None` if the folder does not exist.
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
