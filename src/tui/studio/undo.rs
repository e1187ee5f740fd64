//! Undo and redo, which move back and forth through the user's earlier map requests.

use super::Studio;
use crate::tui::live_map::LiveMap;
use crate::tui::state::{History, Snapshot};

impl Studio {
    pub(super) fn snapshot(&self) -> Snapshot {
        let position = self.map.as_ref().map_or(0, LiveMap::position);
        Snapshot {
            request: self.loader.request.clone(),
            position: self.restored_position.unwrap_or(position),
        }
    }

    /// Performs an undo or a redo. `step` is `History::undo` or `History::redo`, and `verb` is its
    /// name in the status message.
    pub(super) fn travel(
        &mut self,
        verb: &str,
        step: fn(&mut History, Snapshot) -> Option<Snapshot>,
    ) {
        let present = self.snapshot();
        let Some(Snapshot { request, position }) = step(&mut self.history, present) else {
            return self.status.show(format!("nothing to {verb}"));
        };
        self.status.show(verb);
        self.brush.set_clash(None);
        match &mut self.map {
            Some(map) if !self.loader.is_loading() && map.request().has_same_run(&request) => {
                map.set_pins(request.pins.clone());
                map.seek(position);
                self.loader.take_back(request);
            }
            _ => {
                self.loader.restore(request);
                self.restored_position = Some(position);
            }
        }
    }

    /// Cancels a refused change: it restores the request of the map on screen, and removes the
    /// change from the undo history.
    pub(super) fn take_back(&mut self) {
        if let Some(map) = &self.map {
            self.history.forget_since(map.request());
            self.loader.take_back(map.request().clone());
        }
    }
}
