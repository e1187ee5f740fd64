//! Telling from the events of a save when it is over.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use notify::EventKind;
use notify::event::{AccessKind, AccessMode, CreateKind, ModifyKind, RenameMode};

/// Only inotify tells when a writer closes its file.
const ARE_CLOSES_REPORTED: bool = cfg!(target_os = "linux");

/// The longest to wait for the files to be left alone.
const MAX_WAIT: Duration = Duration::from_secs(2);

/// How far the saving of a file has come. Each calls for more patience than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Its writer has closed it, or it was renamed into place.
    Saved,
    /// It is gone or empty, or the events do not tell.
    Unknown,
    /// Its writer still has it open.
    Open,
}

impl Stage {
    /// Where an event leaves the file at `path`, or `None` if that is where it was.
    fn after(kind: EventKind, path: &Path) -> Option<Self> {
        if !ARE_CLOSES_REPORTED {
            return Some(Self::Unknown);
        }
        match kind {
            EventKind::Create(CreateKind::File) | EventKind::Modify(ModifyKind::Data(_)) => {
                Some(Self::Open)
            }
            // Some programs empty a file, and then open it again to write.
            EventKind::Access(AccessKind::Close(AccessMode::Write)) if has_content(path) => {
                Some(Self::Saved)
            }
            EventKind::Modify(ModifyKind::Name(RenameMode::To)) => Some(Self::Saved),
            // Each end of a rename has an event of its own as well.
            EventKind::Modify(ModifyKind::Name(RenameMode::Both) | ModifyKind::Metadata(_)) => None,
            _ => Some(Self::Unknown),
        }
    }

    /// How long the files must be left alone before they are looked at.
    fn quiet_time(self) -> Duration {
        match self {
            Self::Saved => Duration::from_millis(3),
            Self::Unknown => Duration::from_millis(40),
            // Not for ever: a writer may keep its file open, and a new link is never closed.
            Self::Open => Duration::from_secs(1),
        }
    }
}

fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.len() > 0)
}

/// Events that have not been looked into yet.
pub struct Burst {
    first_event: Instant,
    last_event: Instant,
    stages: BTreeMap<PathBuf, Stage>,
    /// The stage of the files that no event has named.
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

    /// Notes that anything may have happened to any file.
    pub fn add_doubt(&mut self) {
        self.last_event = Instant::now();
        self.stage_of_others = Stage::Unknown;
    }

    /// When to look at the files.
    pub fn deadline(&self) -> Instant {
        let quiet_at = self.last_event + self.stage().quiet_time();
        quiet_at.min(self.first_event + MAX_WAIT)
    }

    /// That of the file which is furthest from being saved.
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

    /// The burst of these events about a file that ends up holding `content`.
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
