//! The undo and redo history, which stores the map request as it was before each change.

use std::collections::VecDeque;

use super::MapRequest;

/// The most undo steps that are kept. Older steps are dropped.
const MAX_SNAPSHOTS: usize = 1000;

/// One undo step: everything that is needed to show a map again as it was.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub request: MapRequest,
    /// The step that the map's run had reached, or `END` if the run was over.
    pub position: u64,
}

#[derive(Default)]
pub struct History {
    /// The snapshots that undo goes back to, oldest first.
    past: VecDeque<Snapshot>,
    future: Vec<Snapshot>,
    /// Whether the latest change belongs to a brush stroke that is still going on, so that the next
    /// change may join the same undo step.
    is_in_stroke: bool,
}

impl History {
    /// Records a change for undo, given the state `before` it. All the changes of one brush stroke
    /// are merged into one undo step.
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

    /// Drops the latest undo step if it leads back to `request`. This is used when a change was
    /// refused, so that there is nothing to undo.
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

    /// Drops the retouches (edits of a finished map) from every snapshot, because they are only
    /// valid for the input files as they were before the change.
    pub fn on_files_changed(&mut self) {
        for snapshot in self.past.iter_mut().chain(&mut self.future) {
            snapshot.request.pins.start_afresh();
        }
    }
}
