//! A set of files becomes "changed" events.
//!
//! Editors save by truncating, by renaming over and by deleting, so it is folders that are watched, not files. An
//! event only prompts a look: what counts is whether the files' content differs from what was loaded. That makes a
//! burst one change, and reading or touching a file none.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use crate::input::{Files, builtin, fold_name, is_tile_name};

/// How long the files must be left alone before they are looked at, and the longest to wait for that.
const QUIET: Duration = Duration::from_millis(40);
const MAX_WAIT: Duration = Duration::from_secs(2);
const POLL_INTERVAL: Duration = Duration::from_millis(250);

enum Message {
    Follow(Files),
    Event(notify::Event),
    Stop,
}

/// Watches until it is dropped.
pub struct Watch(Sender<Message>);

impl Watch {
    /// Calls `changed`, on another thread, after each change. With `poll`, or if the system cannot report changes,
    /// it looks at the files several times a second.
    pub fn new(poll: bool, changed: impl Fn() + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let events = sender.clone();
        std::thread::spawn(move || {
            // An error may mean that events were lost, so it counts as one about everything.
            let forward = move |event: notify::Result<notify::Event>| {
                _ = events.send(Message::Event(event.unwrap_or_default()))
            };
            // The default also reports files being opened, so that every look would prompt another.
            let config = Config::default().with_event_kinds(EventKindMask::CORE);
            let watcher = if poll {
                None
            } else {
                RecommendedWatcher::new(forward, config).ok()
            };
            Follower {
                watcher,
                files: Files::default(),
                interests: Interests::default(),
            }
            .run(&messages, changed);
        });
        Self(sender)
    }

    /// Watches these files from now on, and no others. If they have changed since they were read, that counts.
    pub fn follow(&self, files: Files) {
        _ = self.0.send(Message::Follow(files));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.0.send(Message::Stop);
    }
}

struct Follower {
    /// `None` when polling.
    watcher: Option<RecommendedWatcher>,
    files: Files,
    interests: Interests,
}

impl Follower {
    fn run(mut self, messages: &Receiver<Message>, changed: impl Fn()) {
        // When the first and the last event that has not been looked into came.
        let mut burst: Option<(Instant, Instant)> = None;
        loop {
            let idle = if self.watcher.is_some() {
                Duration::MAX
            } else {
                POLL_INTERVAL
            };
            let wait = burst.map_or(idle, |(first, last)| {
                (last + QUIET)
                    .min(first + MAX_WAIT)
                    .saturating_duration_since(Instant::now())
            });
            match messages.recv_timeout(wait) {
                Ok(Message::Follow(files)) => {
                    self.files = files;
                    self.rewatch();
                }
                Ok(Message::Event(event)) if self.interests.cover(&event) => {}
                Ok(Message::Event(_)) => continue,
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    burst = None;
                    self.rewatch();
                    if self.files.refresh() {
                        changed();
                    }
                    continue;
                }
            }
            burst = Some((
                burst.map_or_else(Instant::now, |burst| burst.0),
                Instant::now(),
            ));
        }
    }

    /// A folder may have been replaced by another of the same name, so each is asked for again.
    fn rewatch(&mut self) {
        let Some(watcher) = &mut self.watcher else {
            return;
        };
        let old = std::mem::replace(&mut self.interests, Interests::of(&self.files));
        old.names
            .keys()
            .filter(|folder| !self.interests.names.contains_key(*folder))
            .for_each(|folder| _ = watcher.unwatch(folder));
        let is_broken = |error: notify::Error| {
            !matches!(
                error.kind,
                notify::ErrorKind::PathNotFound | notify::ErrorKind::Io(_)
            )
        };
        if self.interests.names.keys().any(|folder| {
            watcher
                .watch(folder, RecursiveMode::NonRecursive)
                .is_err_and(is_broken)
        }) {
            self.watcher = None;
        }
    }
}

#[derive(Default)]
struct Interests {
    /// The real path of each folder to watch, and the names in it that matter.
    names: BTreeMap<PathBuf, BTreeSet<String>>,
    /// The folders in which any image matters.
    tile_folders: BTreeSet<PathBuf>,
}

impl Interests {
    fn of(files: &Files) -> Self {
        let mut interests = Self::default();
        files
            .paths()
            .chain(files.folders())
            .filter(|path| builtin::file(path).is_none())
            .for_each(|path| interests.add(path, 8));
        for folder in files
            .folders()
            .filter_map(|folder| folder.canonicalize().ok())
        {
            interests.names.entry(folder.clone()).or_default();
            interests.tile_folders.insert(folder);
        }
        interests
    }

    /// Adds `path`, the nearest folders above it, and whatever any of those link to, up to `links` deep.
    fn add(&mut self, path: &Path, links: usize) {
        let path = std::path::absolute(path).unwrap_or_default();
        let located = path
            .ancestors()
            .filter_map(|step| Some((step.parent()?.canonicalize().ok()?, step.file_name()?)));
        for (folder, name) in located.take(4) {
            let is_new = self
                .names
                .entry(folder.clone())
                .or_default()
                .insert(fold_name(name));
            if let Some(target) = folder
                .join(name)
                .read_link()
                .ok()
                .filter(|_| is_new && links > 0)
            {
                self.add(&folder.join(target), links - 1);
            }
        }
    }

    fn cover(&self, event: &notify::Event) -> bool {
        let matters = |path: &PathBuf| {
            let Some((folder, name)) = path.parent().zip(path.file_name()) else {
                return false;
            };
            self.names
                .get(folder)
                .is_some_and(|names| names.contains(&fold_name(name)))
                || (self.tile_folders.contains(folder) && is_tile_name(path))
        };
        event.paths.is_empty() || event.paths.iter().any(matters)
    }
}
