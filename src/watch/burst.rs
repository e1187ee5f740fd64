//! Decides when a program has finished saving a file, from the burst of file system events that the
//! save causes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use notify::EventKind;
use notify::event::{AccessKind, AccessMode, CreateKind, ModifyKind, RenameMode};

/// Whether the system reports when a writer closes a file. Only Linux's inotify does.
const ARE_CLOSES_REPORTED: bool = cfg!(target_os = "linux");

/// The longest time to wait, from the first event, for the events to stop. After it, the files are
/// checked even if they are still being written.
const MAX_WAIT: Duration = Duration::from_secs(2);

/// How far the saving of a file has progressed. Each variant needs a longer wait than the one
/// before it, before the file is safe to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// The save is complete: the writer has closed the file, or the file was renamed into place.
    Saved,
    /// The save may not be complete: the file is missing or empty, or the events do not reveal its
    /// state.
    Unknown,
    /// The save is in progress: the writer still has the file open.
    Open,
}

impl Stage {
    /// Returns the stage of saving that the file at `path` is in after an event of this `kind`.
    /// Returns `None` if the event does not change the stage.
    fn after(kind: EventKind, path: &Path) -> Option<Self> {
        if !ARE_CLOSES_REPORTED {
            return Some(Self::Unknown);
        }
        match kind {
            EventKind::Create(CreateKind::File) | EventKind::Modify(ModifyKind::Data(_)) => {
                Some(Self::Open)
            }
            // Closing an empty file does not count as a finished save, because some programs
            // truncate a file, close it, and then open it again to write.
            EventKind::Access(AccessKind::Close(AccessMode::Write)) if has_content(path) => {
                Some(Self::Saved)
            }
            EventKind::Modify(ModifyKind::Name(RenameMode::To)) => Some(Self::Saved),
            // Two kinds of event leave the stage of saving unchanged. A rename event that holds
            // both names is redundant, because the old and the new name each get their own event. A
            // change of metadata says nothing about the content.
            EventKind::Modify(ModifyKind::Name(RenameMode::Both) | ModifyKind::Metadata(_)) => None,
            _ => Some(Self::Unknown),
        }
    }

    /// Returns how long to wait after the last event, at this stage of saving, before the files are
    /// read.
    fn quiet_time(self) -> Duration {
        match self {
            Self::Saved => Duration::from_millis(3),
            Self::Unknown => Duration::from_millis(40),
            // Do not wait for ever for the file to be closed. A writer may keep it open, and a
            // newly created link never gets a close event.
            Self::Open => Duration::from_secs(1),
        }
    }
}

fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.len() > 0)
}

/// A group of file system events that arrived close together, and for which the files have not been
/// checked yet.
pub struct Burst {
    first_event: Instant,
    last_event: Instant,
    stages: BTreeMap<PathBuf, Stage>,
    /// The stage of saving that is assumed for the watched files that no event in this burst has
    /// named.
    stage_of_others: Stage,
}

impl Burst {
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            first_event: now,
            last_event: now,
            stages: BTreeMap::new(),
            stage_of_others: Stage::Saved,
        }
    }

    pub fn add_event(&mut self, kind: EventKind, path: &Path) {
        self.last_event = Instant::now();
        if let Some(stage) = Stage::after(kind, path) {
            self.stages.insert(path.to_owned(), stage);
        }
    }

    /// Records that any watched file may have changed, for example because the system lost some
    /// events.
    pub fn add_doubt(&mut self) {
        self.last_event = Instant::now();
        self.stage_of_others = Stage::Unknown;
    }

    /// Returns the time at which to check the files for changes, unless another event arrives
    /// first.
    pub fn deadline(&self) -> Instant {
        let quiet_at = self.last_event + self.stage().quiet_time();
        quiet_at.min(self.first_event + MAX_WAIT)
    }

    /// Returns the stage of the file that is furthest from being completely saved.
    fn stage(&self) -> Stage {
        let stages = self.stages.values().copied();
        stages.fold(self.stage_of_others, Stage::max)
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::fs;

    use notify::event::{DataChange, MetadataKind, RemoveKind};

    use super::*;

    const CREATE: EventKind = EventKind::Create(CreateKind::File);
    const WRITE: EventKind = EventKind::Modify(ModifyKind::Data(DataChange::Any));
    const CLOSE: EventKind = EventKind::Access(AccessKind::Close(AccessMode::Write));
    const CHMOD: EventKind = EventKind::Modify(ModifyKind::Metadata(MetadataKind::Any));
    const REMOVE: EventKind = EventKind::Remove(RemoveKind::File);
    const MOVE_AWAY: EventKind = EventKind::Modify(ModifyKind::Name(RenameMode::From));
    const MOVE_IN: EventKind = EventKind::Modify(ModifyKind::Name(RenameMode::To));
    const MOVE: EventKind = EventKind::Modify(ModifyKind::Name(RenameMode::Both));

    /// Builds a burst from `events`, which all concern one temporary file that holds `content`.
    fn burst(events: &[EventKind], content: &str) -> Burst {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("s.txt");
        fs::write(&path, content).unwrap();

        let mut burst = Burst::new();
        for &kind in events {
            burst.add_event(kind, &path);
        }
        burst
    }

    #[test]
    fn a_close_or_a_rename_ends_a_save() {
        let in_place = [WRITE, WRITE, CLOSE];
        let by_rename = [MOVE_IN, MOVE];
        let with_backup = [MOVE_AWAY, MOVE, CREATE, WRITE, CLOSE, CHMOD];
        for events in [&in_place[..], &by_rename, &with_backup] {
            assert_eq!(burst(events, "a").stage(), Stage::Saved, "{events:?}");
        }
    }

    #[test]
    fn an_open_missing_or_empty_file_is_waited_for() {
        assert_eq!(burst(&[WRITE, CHMOD], "a").stage(), Stage::Open);
        assert_eq!(burst(&[WRITE, CLOSE, WRITE], "a").stage(), Stage::Open);
        assert_eq!(burst(&[MOVE_AWAY, MOVE], "a").stage(), Stage::Unknown);
        assert_eq!(burst(&[REMOVE], "a").stage(), Stage::Unknown);
        assert_eq!(burst(&[WRITE, CLOSE], "").stage(), Stage::Unknown);
    }

    #[test]
    fn a_saved_file_waits_for_the_others() {
        let mut burst = burst(&[WRITE, CLOSE], "a");
        burst.add_doubt();
        assert_eq!(burst.stage(), Stage::Unknown);

        burst.add_event(WRITE, Path::new("other.txt"));
        assert_eq!(burst.stage(), Stage::Open);
    }
}
