//! Undo and redo, as the requests that were replaced.

use std::collections::VecDeque;

use super::MapRequest;

/// Older ones are forgotten.
const MAX_SNAPSHOTS: usize = 1000;

/// All that it takes to show a map again.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub request: MapRequest,
    /// As `LiveMap::position`.
    pub position: u64,
}

#[derive(Default)]
pub struct History {
    /// The latest last.
    past: VecDeque<Snapshot>,
    future: Vec<Snapshot>,
    /// Whether the latest change is a stroke that the next may go on with.
    is_in_stroke: bool,
}

impl History {
    /// Takes note of a change, given what was `before` it. All the parts of a stroke are one.
    pub fn record(&mut self, before: Snapshot, is_stroke: bool) {
        self.future.clear();
        if !(is_stroke && self.is_in_stroke) {
            self.past.push_back(before);
        }
        if self.past.len() > MAX_SNAPSHOTS {
            self.past.pop_front();
        }
        self.is_in_stroke = is_stroke;
    }

    pub fn end_stroke(&mut self) {
        self.is_in_stroke = false;
    }

    pub fn undo(&mut self, present: Snapshot) -> Option<Snapshot> {
        self.end_stroke();
        let earlier = self.past.pop_back()?;
        self.future.push(present);
        Some(earlier)
    }

    pub fn redo(&mut self, present: Snapshot) -> Option<Snapshot> {
        let later = self.future.pop()?;
        self.past.push_back(present);
        Some(later)
    }

    /// Forgets the changes since `request`, which have come to nothing.
    pub fn forget_since(&mut self, request: &MapRequest) {
        if self
            .past
            .back()
            .is_some_and(|it| it.request.is_same(request))
        {
            self.past.pop_back();
            self.end_stroke();
        }
    }

    /// Retouches hold only for the files as they were.
    pub fn on_files_changed(&mut self) {
        for snapshot in self.past.iter_mut().chain(&mut self.future) {
            snapshot.request.pins.start_afresh();
        }
    }
}
